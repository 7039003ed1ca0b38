package dev.polyband.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonParser;
import dev.polyband.BandSamples;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.design.modulated.CosineForm;
import dev.polyband.design.modulated.ModulatedDesign;
import dev.polyband.design.twochannel.Lattice;
import dev.polyband.design.twochannel.Lifting;
import dev.polyband.design.twochannel.LinearPhaseLattice;
import dev.polyband.design.twochannel.TwoChannelDesign;
import dev.polyband.design.twochannel.Wavelets;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.io.Banks;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The forms that stay exact when their coefficients, or their signals, are rounded. */
class FormsTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"haar, 1", "cdf53, 5", "cdf97, 3", "db4, 4", "sym5, 2"})
    void integerLiftingGivesWholeNumbersAndReturnsEveryBit(String wavelet, int levels) throws IOException {
        TwoChannelBank linear = Wavelets.named(wavelet);
        Bank bank = Banks.fromJson(
                Banks.toJson(TreeBank.octave(levels, List.of(Lifting.of(linear).integerBank()))));
        Random random = new Random(levels);
        float[] audio = Floats.of(3000, n -> (n < 500 ? 32_767 : random.nextInt(65_536) - 32_768) / 32_768.0);
        StreamSettings settings = StreamSettings.of(48_000, 1).withMaxBlock(audio.length);

        Subbands bands = bank.analyzer(settings).analyze(new float[][] {audio}, 0, audio.length);
        Subbands unrounded = TreeBank.octave(levels, List.of(linear))
                .analyzer(settings)
                .analyze(new float[][] {audio}, 0, audio.length);
        for (int k = 0; k <= levels; k++) {
            BandSamples band = bands.samples(0, k);
            for (int m = 0; m < band.length(); m++) {
                assertThat(32_768 * band.real(m) % 1).isEqualTo(0, within(0f));
                assertThat(Math.abs(band.real(m)))
                        .isCloseTo(Math.abs(unrounded.samples(0, k).real(m)), within(2e-3f));
            }
        }
        assertThat(new Engine(bank, settings.withMaxBlock(37)).render(audio)[0]).containsExactly(audio, within(0f));
    }

    @Test
    void aRoundedLinearPhaseLatticeStaysExactAndSymmetric() {
        TwoChannelBank bank = TwoChannelDesign.of(TwoChannelDesign.Type.BIORTHOGONAL)
                .length(12)
                .maxRipple(0.2)
                .perfect()
                .design();
        TwoChannelBank rounded = LinearPhaseLattice.of(bank).quantized(8).bank();

        double[] lowpass = rounded.filters(0).analysis();
        assertThat(lowpass)
                .isEqualTo(Polynomials.reverse(lowpass))
                .isNotEqualTo(bank.filters(0).analysis());
        assertThat(lowpass).containsExactly(bank.filters(0).analysis(), within(0.05));
        assertThat(Impulses.through(rounded, 2).distortion()).isLessThan(1e-6);
    }

    @ParameterizedTest
    @CsvSource({"4, 32, 31, true", "5, 30, 29, true", "4, 32, 31, false", "4, 32, 15, false", "4, 32, 19, false"})
    void aRoundedCosineFormStaysExact(int bands, int length, int delay, boolean lattice) throws IOException {
        ModulatedBank bank = ModulatedDesign.cosine(bands)
                .length(length)
                .delay(delay)
                .perfect()
                .design();
        ModulatedBank rounded = (lattice ? CosineForm.lattice(bank) : CosineForm.lifting(bank))
                .quantized(10)
                .bank();

        assertThat(rounded.prototype()).isNotEqualTo(bank.prototype()).containsExactly(bank.prototype(), within(0.01));
        Impulses figures = Impulses.through(rounded, bands);
        assertThat(Math.max(figures.distortion(), figures.totalAlias())).isLessThan(2e-6);
        assertThat(exported(rounded).get(0).getAsJsonObject().getAsJsonArray(lattice ? "lattice1" : "liftingGains1"))
                .isNotEmpty()
                .allMatch(value -> 1024 * value.getAsDouble() % 1 == 0);
    }

    @Test
    void twoPrototypesKeepTheirLimitsWhenTheyRun() throws IOException {
        Bank designed = ModulatedDesign.cosine(4)
                .length(64)
                .synthesisLength(40)
                .maxDistortion(1e-3)
                .maxAlias(1e-3)
                .design();
        Bank bank = Banks.fromJson(Banks.toJson(designed));
        Impulses figures = Impulses.through(bank, 4);

        assertThat(bank.filters(1).synthesis()).hasSize(40);
        assertThat(bank.delaySamples()).isEqualTo(39);
        assertThat(figures.distortion())
                .isLessThan(1e-3)
                .isCloseTo(Inspection.of(bank).distortion(), within(1e-5));
        assertThat(figures.alias())
                .isLessThan(1e-3)
                .isCloseTo(Inspection.of(bank).alias(), within(1e-5));
    }

    @Test
    void aTreeExportsItsSectionsInPlaceOfItsFilters() throws IOException {
        TreeBank tree = TwoChannelDesign.of(TwoChannelDesign.Type.ALLPASS).designTree(8, 8, 8, 8, 8, 8, 8, 8);
        Export.C.write(tree, folder.resolve("tree.h"));

        assertThat(folder.resolve("tree.h"))
                .content()
                .contains("tree_level1_second[")
                .hasSizeLessThan(3000);
        assertThat(exported(tree)
                        .get(0)
                        .getAsJsonObject()
                        .getAsJsonArray("first")
                        .get(0)
                        .getAsDouble())
                .isEqualTo(Objects.requireNonNull(tree.level(0).coefficients().get("first"))[0]);
    }

    @Test
    void coefficientsThatNoLongerGiveTheFiltersAreNotExported() {
        Bank edited = Wavelets.named("db2")
                .withRequest(Lattice.of(Wavelets.named("db3")).bank().request());

        assertThatThrownBy(() -> exported(edited)).hasMessageContaining("lattice does not give this bank's filters");
    }

    private JsonArray exported(Bank bank) throws IOException {
        Path file = folder.resolve("structure.json");
        Export.STRUCTURE.write(bank, file);
        return JsonParser.parseString(Files.readString(file)).getAsJsonObject().getAsJsonArray("levels");
    }
}
