package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.polyband.modulated.ModulatedBank;
import java.util.Random;
import java.util.stream.IntStream;

/** Seeded test signals, and comparisons. */
public final class Signals {
    private Signals() {}

    public static float[][] noise(int channels, int length, long seed) {
        Random random = new Random(seed);
        float[][] audio = new float[channels][length];
        for (float[] channel : audio) {
            for (int n = 0; n < length; n++) {
                channel[n] = random.nextFloat() - 0.5f;
            }
        }
        return audio;
    }

    public static float[] sine(double cyclesPerSample, int length) {
        float[] tone = new float[length];
        for (int n = 0; n < length; n++) {
            tone[n] = (float) Math.sin(2 * Math.PI * cyclesPerSample * n + 0.3);
        }
        return tone;
    }

    /** A bank of random, asymmetric taps; oversampling 1 is the cosine bank. */
    public static ModulatedBank randomBank(int bands, int oversampling, int length, int delay) {
        double[] taps = new Random(31L * length + delay).doubles(length, -1, 1).toArray();
        return oversampling == 1
                ? ModulatedBank.cosine(bands, taps, delay)
                : ModulatedBank.oversampled(bands, oversampling, taps, delay);
    }

    public static double worstDifference(float[] expected, float[] actual) {
        assertThat(actual).hasSameSizeAs(expected);
        return IntStream.range(0, expected.length)
                .mapToDouble(n -> Math.abs(actual[n] - expected[n]))
                .max()
                .orElse(0);
    }

    public static double snrDb(float[] reference, float[] test) {
        double signal = 0;
        double noise = 0;
        for (int n = 0; n < reference.length; n++) {
            signal += Math.pow(reference[n], 2);
            noise += Math.pow((double) test[n] - reference[n], 2);
        }
        return 10 * Math.log10(signal / noise);
    }

    /** Settings at 48 kHz. The vector kernel may be missing from a developer's machine, but never from CI's. */
    public static StreamSettings settings(int channels, Kernel kernel) {
        assumeTrue(kernel != Kernel.VECTOR || Kernel.whyNoVector().isEmpty() || System.getenv("CI") != null);
        return StreamSettings.of(48_000, channels).withKernel(kernel);
    }
}
