package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.io.Banks;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The operations on frames and inside bands, against their definitions on single samples. */
class InBandFilterTest {
    private static Subbands noise(Analyzer analyzer, Random random, int length) {
        float[][] audio = new float[2][length];
        for (int n = 0; n < length; n++) {
            audio[0][n] = (float) random.nextGaussian();
            audio[1][n] = (float) random.nextGaussian();
        }
        return analyzer.analyze(audio, 0, length);
    }

    @ParameterizedTest
    @CsvSource({"live, AUTO", "live, SCALAR", "cosine-32, AUTO", "mdft-64, AUTO", "octave, AUTO"})
    void framesAreReadMultipliedWrittenAndAdded(String preset, Kernel kernel) {
        Analyzer analyzer =
                Banks.preset(preset).analyzer(StreamSettings.of(48_000, 2).withKernel(kernel));
        Random random = new Random(1);
        noise(analyzer, random, 1001);
        Subbands block = noise(analyzer, random, 333);
        Subbands before = Blocks.spare(analyzer.layout());
        Subbands written = Blocks.spare(analyzer.layout());
        before.copyFrom(block);
        written.copyFrom(block);
        int count = block.bandCount();
        float[] gainRe = new float[count];
        float[] gainIm = new float[count];
        for (int k = 0; k < count; k++) {
            gainRe[k] = random.nextFloat();
            gainIm[k] = random.nextFloat();
        }
        block.multiply(gainRe, gainIm);
        float[] re = new float[count];
        float[] im = new float[count];
        int[] seen = new int[count];
        for (int frame = 0; frame < block.frames(); frame++) {
            block.read(1, frame, re, im);
            written.write(0, frame, re, im);
            for (int k = 0; k < count; k++) {
                seen[k] += block.hasSample(frame, k) ? 1 : 0;
            }
        }
        written.add(before);

        for (int k = 0; k < count; k++) {
            BandSamples x = before.samples(1, k);
            assertThat(seen[k]).isEqualTo(x.length());
            for (int i = 0; i < x.length(); i++) {
                float wantedRe = x.real(i) * gainRe[k] - x.imag(i) * gainIm[k];
                float wantedIm = block.band(k).complex() ? x.real(i) * gainIm[k] + x.imag(i) * gainRe[k] : 0;
                assertThat(written.samples(0, k).real(i))
                        .isEqualTo(wantedRe + before.samples(0, k).real(i));
                assertThat(written.samples(0, k).imag(i))
                        .isEqualTo(wantedIm + before.samples(0, k).imag(i));
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "live, AUTO, 1",
        "live, AUTO, 7",
        "live, AUTO, 17",
        "live, AUTO, 100",
        "live, SCALAR, 33",
        "octave, AUTO, 20"
    })
    void aBandFollowsItsDifferenceEquation(String preset, Kernel kernel, int taps) {
        Analyzer analyzer =
                Banks.preset(preset).analyzer(StreamSettings.of(48_000, 2).withKernel(kernel));
        Random random = new Random(taps);
        double complex = analyzer.layout().isOversampled() ? 1 : 0;
        double[] gRe = IntStream.range(0, taps + 3)
                .mapToDouble(i -> i < 3 ? 0 : random.nextGaussian())
                .toArray();
        double[] gIm = Arrays.stream(gRe)
                .map(g -> g == 0 ? 0 : complex * random.nextGaussian())
                .toArray();
        double[] aRe = {-0.5, 0.2};
        double[] aIm = {0.3 * complex, -0.1 * complex};
        InBandFilter filter = new InBandFilter(analyzer.layout(), 0)
                .recursive(2, aRe, aIm)
                .fir(2, gRe, gIm)
                .gain(3, 0.5, 0);
        double[][] x = new double[2][2000];
        double[][] y = new double[2][2000];
        for (int m = 0; m < 400; ) {
            Subbands block = noise(analyzer, random, 1 + random.nextInt(500));
            BandSamples samples = block.samples(1, 2);
            for (int i = 0; i < samples.length(); i++) {
                x[0][m + i] = samples.real(i);
                x[1][m + i] = samples.imag(i);
            }
            float other = block.samples(1, 3).length() > 0 ? block.samples(1, 3).real(0) : Float.NaN;
            filter.process(block);
            assertThat(Float.isNaN(other) || block.samples(1, 3).real(0) == other / 2)
                    .isTrue();
            for (int i = 0; i < samples.length(); i++, m++) {
                for (int t = 0; t < gRe.length && t <= m; t++) {
                    y[0][m] += gRe[t] * x[0][m - t] - gIm[t] * x[1][m - t];
                    y[1][m] += gRe[t] * x[1][m - t] + gIm[t] * x[0][m - t];
                }
                for (int t = 0; t < aRe.length && t < m; t++) {
                    y[0][m] -= aRe[t] * y[0][m - 1 - t] - aIm[t] * y[1][m - 1 - t];
                    y[1][m] -= aRe[t] * y[1][m - 1 - t] + aIm[t] * y[0][m - 1 - t];
                }
                assertThat((double) samples.real(i)).isCloseTo(y[0][m], within(1e-4));
                assertThat((double) samples.imag(i)).isCloseTo(y[1][m], within(1e-4));
            }
        }
    }

    @Test
    void badCoefficientsAreRefused() {
        InBandFilter real = new InBandFilter(
                Banks.preset("cosine-32").analyzer(StreamSettings.of(48_000, 1)).layout(), 0);
        assertThatThrownBy(() -> real.gain(1, 1, 1)).hasMessageContaining("is real");
        assertThatThrownBy(() -> real.fir(1, new double[2], new double[3])).hasMessageContaining("2 real parts");
        assertThatThrownBy(() -> real.recursive(1, new double[] {Double.NaN}, new double[1]))
                .hasMessageContaining("NaN");
    }
}
