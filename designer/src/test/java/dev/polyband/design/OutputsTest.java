package dev.polyband.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Bank;
import dev.polyband.design.internal.CoefficientText;
import dev.polyband.io.Banks;
import dev.polyband.modulated.ModulatedBank;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(names = {"TAPS", "C"})
    void textExportsKeepEveryBit(Export format) throws IOException {
        ModulatedBank bank = (ModulatedBank) Banks.preset("cosine-32");
        Path file = folder.resolve("32 bands*.h");
        format.write(bank, file);
        assertThat(CoefficientText.parse(Files.readString(file))).isEqualTo(bank.prototype());
    }

    @Test
    void filtersPastTheLimitAreRefusedWithoutAFile() {
        Bank huge = ModulatedBank.cosine(4096, new double[65_536], 65_535);
        assertThatThrownBy(() -> Export.FILTERS.write(huge, folder.resolve("f.json")))
                .hasMessageContaining("limit");
        assertThat(folder).isEmptyDirectory();
    }

    @ParameterizedTest
    @ValueSource(strings = {"cosine-32", "default", "live"})
    void theReportIsOnePageWithEveryPlot(String preset) throws IOException {
        Path file = folder.resolve("report.html");
        Inspection.of(Banks.preset(preset)).writeReport(file, preset, 48_000);
        assertThat(Files.readString(file))
                .contains(
                        "<h2>Prototype</h2>",
                        "<h2>All bands</h2>",
                        "<h2>Distortion</h2>",
                        "<h2>Aliasing</h2>",
                        "<h2>Phase</h2>",
                        "<h2>Group delay</h2>")
                .doesNotContain("src=", "href=", "url(")
                .doesNotContainPattern(" d=\"[^\"]*(NaN|Infinity)")
                .hasSizeLessThan(2_000_000);
    }

    @Test
    void usersTextStaysText() throws IOException {
        Path file = folder.resolve("report.html");
        Bank bank = ((ModulatedBank) Banks.preset("live")).withRequest(Map.of("<b>", "<script>\u001b[2J"));
        Inspection.of(bank).writeReport(file, "<img> & co", 48_000);
        assertThat(Files.readString(file))
                .containsOnlyOnce("<script")
                .doesNotContain("<img", "<b>")
                .contains("&lt;img&gt; &amp; co");
        assertThat(Inspection.of(bank).toText(48_000)).doesNotContain("\u001b");
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, 1})
    void aUselessBankStillGetsValidOutput(double tap) throws IOException {
        Inspection inspection = Inspection.of(ModulatedBank.cosine(4, new double[] {tap}, 0));
        assertThat(inspection.warnings()).isNotEmpty();
        assertThat(inspection.toJson(48_000)).doesNotContain(": NaN", "Infinity");
        inspection.writeReport(folder.resolve("report.html"), "useless", 48_000);
    }
}
