package dev.polyband.design.modulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.design.DesignException;
import dev.polyband.design.Inspection;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrototypeImportTest {
    private static final ModulatedBank ORIGINAL =
            ModulatedDesign.cosine(8).length(96).design();

    @Test
    void findsTheScaleSignsBandsAndCenter() {
        double[] h = ORIGINAL.prototype();
        double[] published = new double[h.length + 2];
        for (int n = 2; n < published.length; n++) {
            published[n] = -32768 * h[n - 2] * (n / 16 % 2 == 0 ? 1 : -1);
        }
        ModulatedBank bank = PrototypeImport.of(published).cosine();
        assertThat(bank.bandCount()).isEqualTo(8);
        assertThat(bank.delaySamples()).isEqualTo(95 + 4);
        assertThat(Arrays.copyOfRange(bank.prototype(), 2, 98)).containsExactly(h, within(1e-4));
    }

    @ParameterizedTest
    @CsvSource({"8, 96, 47", "12, 150, 100", "3, 48, 47", "16, 32, 31", "32, 256, 127"})
    void findsTheShapeOfOtherDesigns(int bands, int length, int delay) {
        double[] taps = ModulatedDesign.cosine(bands)
                .length(length)
                .delay(delay)
                .design()
                .prototype();
        ModulatedBank bank = PrototypeImport.of(taps).oversampled(2);
        assertThat(List.of(bank.bandCount(), bank.delaySamples())).containsExactly(bands, delay);
    }

    @Test
    void aWrongBandCountIsRefusedAndAPoorOneWarnedOf() {
        assertThatThrownBy(
                        () -> PrototypeImport.of(ORIGINAL.prototype()).bands(32).cosine())
                .hasMessageContaining("about 8, not 32");
        assertThat(Inspection.of(PrototypeImport.of(ORIGINAL.prototype())
                                .bands(9)
                                .cosine())
                        .warnings())
                .anyMatch(line -> line.contains("dB SNR"));
        assertThatThrownBy(
                        () -> PrototypeImport.of(ORIGINAL.filters(5).analysis()).cosine())
                .isInstanceOf(DesignException.class);
    }

    /** The figures are those measured when the tables were collected. */
    @ParameterizedTest
    @CsvSource({
        "mpeg1-analysis-window-C, 32, 512, 84.4",
        "mpeg1-prototype-lowpass, 32, 512, 84.4",
        "sbc-prototype-lowpass, 8, 80, 66.1"
    })
    void standardsTablesRun(String name, int bands, int delay, double snrDb) throws IOException {
        Path file = Needs.shared("data/prototypes/" + name + ".txt");
        ModulatedBank bank = PrototypeImport.read(file).cosine();
        assertThat(List.of(bank.bandCount(), bank.delaySamples())).containsExactly(bands, delay);
        assertThat(ModulatedDesignTest.runningSnrDb(bank)).isCloseTo(snrDb, within(0.3));
    }
}
