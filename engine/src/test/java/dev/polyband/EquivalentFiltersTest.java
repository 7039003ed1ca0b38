package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.internal.kernel.Floats;
import dev.polyband.modulated.MdftBank;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.nonuniform.Section;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Every family's stream against plain convolution with its filters, and those against their equations. */
class EquivalentFiltersTest {
    private static double[] random(int length) {
        return new Random(length).doubles(length, -1, 1).toArray();
    }

    static Stream<Arguments> banks() {
        TwoChannelBank fir = TwoChannelBank.fir(random(9), random(6), 5);
        TwoChannelBank rational =
                TwoChannelBank.rational(random(8), random(7), new double[] {1, 0.5, 0.2}, new double[] {1, -0.3}, 3);
        TwoChannelBank lifting = TwoChannelBank.lifting(new double[] {1, 0.4, -0.1}, random(6), 13);
        TwoChannelBank anticausal = TwoChannelBank.allpassPerfect(new double[] {0.1, 0.7}, new double[] {0.4}, 21);
        Stream<Bank> mdft = Stream.of(new int[][] {
                    {2, 9, 8},
                    {3, 20, 11},
                    {4, 32, 31},
                    {6, 40, 30},
                    {32, 200, 199},
                    {32, 200, 150},
                    {24, 400, 331},
                    {48, 500, 499},
                    {128, 600, 599},
                    {300, 700, 699}
                })
                .map(shape -> MdftBank.of(Signals.randomBank(shape[0], 1, shape[1], shape[2])));
        Stream<Bank> others = Stream.of(
                fir,
                rational,
                lifting,
                anticausal,
                Signals.allpassOctaves(),
                TreeBank.of(new int[] {4, 8, 16, 16, 4, 8, 8}, List.of(fir, lifting, rational, anticausal)),
                Signals.randomPartition(2, 6, 3),
                Signals.randomPartition(4, 3, 6, 4),
                Signals.randomPartition(7, 2, 42, 3),
                NonuniformBank.of(List.of(
                        Section.cosine(16, 4, random(100)),
                        Section.filter(4, random(60)),
                        Section.cosine(6, 3, random(30)))));
        return Stream.concat(mdft, others)
                .flatMap(bank -> Stream.of(Arguments.of(bank, Kernel.VECTOR), Arguments.of(bank, Kernel.SCALAR)));
    }

    @ParameterizedTest
    @MethodSource("banks")
    void bandsAndOutputAreThoseOfTheFilters(Bank bank, Kernel kernel) {
        int length = 1500;
        float[] x = Signals.noise(1, length, 1)[0];
        StreamSettings settings = Signals.settings(1, kernel);
        Subbands block = bank.analyzer(settings).analyze(new float[][] {x}, 0, length);
        float[] y = new float[length];
        bank.synthesizer(settings).synthesize(block, new float[][] {y}, 0);

        double[] expected = new double[length];
        double error = 0;
        double energy = 0;
        for (int k = 0; k < bank.bandCount(); k++) {
            BandFilters filters = bank.filters(k);
            double[][] h = {filters.analysis(), filters.analysisImag(), filters.synthesis(), filters.synthesisImag()};
            Band band = block.band(k);
            assertThat(block.samples(0, k).length()).isEqualTo((length - 1) / band.decimation() + 1);
            for (int m = 0, t = 0; t < length; m++, t += band.decimation()) {
                double re = 0;
                double im = 0;
                for (int n = 0; n < h[0].length && n <= t; n++) {
                    re += h[0][n] * x[t - n];
                    im += h[1][n] * x[t - n];
                }
                double kept = re * Math.cos(filters.shift() * t) - im * Math.sin(filters.shift() * t);
                error += Math.pow(block.samples(0, k).real(m) - kept, 2)
                        + Math.pow(block.samples(0, k).imag(m) - (band.complex() ? im : 0), 2);
                energy += kept * kept;
                re = kept * Math.cos(filters.shift() * t);
                im = band.complex() ? im : -kept * Math.sin(filters.shift() * t);
                for (int n = 0; n < h[2].length && t + n < length; n++) {
                    expected[t + n] += re * h[2][n] - im * h[3][n];
                }
            }
        }
        assertThat(10 * Math.log10(energy / error)).isGreaterThan(120);
        assertThat(Signals.snrDb(Floats.of(length, n -> expected[n]), y)).isGreaterThan(120);
    }

    /** Saramäki and Bregović's equation 61 and figure 31. */
    @ParameterizedTest
    @CsvSource({"8, 32, 31", "6, 25, 24", "64, 256, 191"})
    void theMdftOfAComplexSignalKeepsAlternateParts(int size, int taps, int delay) {
        ModulatedBank cosine = Signals.randomBank(size / 2, 1, taps, delay);
        double[] h = cosine.prototype();
        float[][] x = Signals.noise(2, 10 * size, 2);
        Subbands block = MdftBank.forComplexInput(cosine)
                .analyzer(StreamSettings.of(48_000, 2))
                .analyze(x, 0, 10 * size);

        for (int k = 1 - size / 2; k < size / 2; k++) {
            double[] parts = new double[2];
            for (int part = 0; part < 2; part++) {
                int t = 9 * size - Math.floorMod(k + part, 2) * size / 2;
                for (int n = 0; n < taps; n++) {
                    double angle = 2 * Math.PI * k * (n - delay / 2.0) / size - part * Math.PI / 2;
                    parts[part] +=
                            Math.sqrt(2) * h[n] * (x[0][t - n] * Math.cos(angle) - x[1][t - n] * Math.sin(angle));
                }
            }
            BandSamples band = block.samples(k < 0 ? 1 : 0, Math.abs(k));
            assertThat((double) band.real(9)).isCloseTo(parts[0], within(1e-5));
            assertThat((double) (k == 0 ? block.samples(1, 0).real(9) : band.imag(9)))
                    .isCloseTo(parts[1], within(1e-5));
        }
    }

    @Tag("slow")
    @Test
    void aShiftedBandIsTheSameAfterAnHour() {
        Engine engine = new Engine(Signals.randomPartition(6, 3, 2), StreamSettings.of(48_000, 1));
        float[][] second = Signals.noise(1, 48_000, 3);
        float[][] early = new float[1][48_000];
        float[][] late = new float[1][48_000];
        for (int i = 0; i <= 3600; i++) {
            engine.process(second, i == 1 ? early : late, 0, 48_000);
        }
        assertThat(Arrays.equals(early[0], late[0])).isTrue();
    }

    @Test
    void recursiveStateDecaysToZeroAndNeverThroughSubnormals() {
        float[] audio = Arrays.copyOf(Signals.noise(1, 100, 4)[0], 20_000);
        new Engine(Signals.allpassOctaves(), StreamSettings.of(48_000, 1)).process(audio);
        assertThat(IntStream.range(0, audio.length)
                        .filter(n -> audio[n] != 0 && (n > 19_000 || Math.abs(audio[n]) < Float.MIN_NORMAL)))
                .isEmpty();
    }
}
