package dev.polyband.modulated;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Analyzer;
import dev.polyband.BandFilters;
import dev.polyband.Kernel;
import dev.polyband.Signals;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DefiningEquationTest {
    /** Worst error over the signal's peak. A float has 6e-8; long sums and Bluestein's two FFTs lose a few bits. */
    private static final double TOLERANCE = 2e-6;

    static Stream<Arguments> shapes() {
        List<Arguments> shapes = new ArrayList<>();
        Random random = new Random(7);
        for (int bands : new int[] {2, 3, 5, 6, 8, 12, 16, 24, 31, 32, 48, 64, 100, 128, 211, 256, 512, 514, 525}) {
            for (int oversampling : bands % 2 == 0 ? new int[] {1, 2, 4} : new int[] {1, 2}) {
                for (int parity = 0; parity < 2; parity++) {
                    int length = 2 + random.nextInt((bands > 100 ? 5 : 12) * bands);
                    shapes.add(Arguments.of(bands, oversampling, length, 2 * random.nextInt(length - 1) + parity));
                }
            }
        }
        shapes.add(Arguments.of(32, 1, 512, 511));
        shapes.add(Arguments.of(32, 1, 512, 512));
        shapes.add(Arguments.of(32, 2, 512, 511));
        // Long filters, and rows that wrap on a vector's edge, just beside one, and not at all.
        for (int bands : new int[] {8, 20, 32, 40, 48, 64, 80, 96, 112}) {
            for (int offset : new int[] {0, 2, bands, 2 * bands - 2}) {
                shapes.add(Arguments.of(bands, 1, (offset == 0 ? 16 : 38) * bands, 16 * bands - 1 + offset));
            }
        }
        shapes.add(Arguments.of(4, 1, 1, 0));
        shapes.add(Arguments.of(4096, 1, 701, 333));
        shapes.add(Arguments.of(4096, 2, 701, 333));
        shapes.add(Arguments.of(4095, 1, 701, 334));
        return shapes.stream();
    }

    @ParameterizedTest(name = "{0} bands, oversampling {1}, {2} taps, delay {3}")
    @MethodSource("shapes")
    void subbandsAndOutputEqualTheDirectSums(int bands, int oversampling, int length, int delay) {
        ModulatedBank bank = Signals.randomBank(bands, oversampling, length, delay);
        DirectBank direct = new DirectBank(bands, oversampling, bank.prototype(), delay);
        int samples = length + 6 * bands + 1;
        float[][] input = Signals.noise(2, samples, bands);
        double[][][] expectedBands = direct.analyze(input[1]);
        double[] expectedOutput = direct.synthesize(expectedBands, samples);

        for (Kernel kernel : List.of(Kernel.SCALAR, Kernel.VECTOR)) {
            StreamSettings settings = Signals.settings(2, kernel).withMaxBlock(samples);
            Analyzer analyzer = bank.analyzer(settings);
            assertThat(analyzer.kernel()).isEqualTo(kernel);
            Subbands block = analyzer.analyze(input, 0, samples);
            float[][] output = new float[2][samples];
            bank.synthesizer(settings).synthesize(block, output, 0);

            assertThat(block.frames()).isEqualTo(expectedBands[0][0].length);
            Errors bandErrors = new Errors();
            for (int k = 0; k < bands; k++) {
                for (int m = 0; m < block.frames(); m++) {
                    bandErrors.add(expectedBands[k][0][m], block.samples(1, k).real(m));
                    bandErrors.add(expectedBands[k][1][m], block.samples(1, k).imag(m));
                }
            }
            assertThat(bandErrors.relative()).as("%s subbands", kernel).isLessThan(TOLERANCE);
            assertThat(relativeError(expectedOutput, output[1]))
                    .as("%s output", kernel)
                    .isLessThan(TOLERANCE);
        }
    }

    @ParameterizedTest
    @CsvSource({"12, 1, VECTOR", "12, 2, SCALAR", "256, 1, VECTOR", "256, 4, VECTOR", "31, 2, VECTOR"})
    void synthesisAloneEqualsTheDirectSum(int bands, int oversampling, Kernel kernel) {
        ModulatedBank bank = Signals.randomBank(bands, oversampling, 5 * bands + 3, 3 * bands + 1);
        int samples = 11 * bands;
        Random random = new Random(3);
        double[][][] v = new double[bands][2][samples / bank.decimation()];
        Synthesizer synthesizer = bank.synthesizer(Signals.settings(1, kernel));
        float[][] output = new float[1][samples];
        for (int at = 0, frame = 0; at < samples; ) {
            Subbands block = synthesizer.nextBlock(Math.min(samples - at, random.nextInt(3 * bands)));
            for (int m = 0; m < block.frames(); m++, frame++) {
                for (int k = frame % 2; k < bands; k += 2) { // The others must be silent.
                    v[k][0][frame] = random.nextFloat();
                    v[k][1][frame] = oversampling > 1 ? random.nextFloat() : 0;
                    block.samples(0, k).set(m, (float) v[k][0][frame], (float) v[k][1][frame]);
                }
            }
            synthesizer.synthesize(block, output, at);
            at += block.audioLength();
        }
        DirectBank direct = new DirectBank(bands, oversampling, bank.prototype(), bank.delaySamples());
        assertThat(relativeError(direct.synthesize(v, samples), output[0])).isLessThan(TOLERANCE);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void statedFiltersAreThoseOfTheFormula(int oversampling) {
        ModulatedBank bank = Signals.randomBank(6, oversampling, 41, 28);
        DirectBank direct = new DirectBank(6, oversampling, bank.prototype(), 28);
        for (int k = 0; k < 6; k++) {
            BandFilters filters = bank.filters(k);
            assertThat(filters.analysis()).containsExactly(direct.filter(k, 1)[0], within(1e-12));
            assertThat(filters.analysisImag()).containsExactly(direct.filter(k, 1)[1], within(1e-12));
            assertThat(filters.synthesis()).containsExactly(direct.filter(k, -1)[0], within(1e-12));
            assertThat(filters.synthesisImag()).containsExactly(direct.filter(k, -1)[1], within(1e-12));
        }
    }

    private static double relativeError(double[] expected, float[] actual) {
        Errors errors = new Errors();
        for (int n = 0; n < expected.length; n++) {
            errors.add(expected[n], actual[n]);
        }
        return errors.relative();
    }

    private static final class Errors {
        private double worst;
        private double peak;

        void add(double expected, float actual) {
            worst = Math.max(worst, Math.abs(expected - actual));
            peak = Math.max(peak, Math.abs(expected));
        }

        double relative() {
            return worst / peak;
        }
    }
}
