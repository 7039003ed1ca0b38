package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.internal.math.Partition;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.nonuniform.NonuniformBank;
import dev.polyband.nonuniform.Section;
import dev.polyband.testing.Needs;
import dev.polyband.tree.TreeBank;
import dev.polyband.tree.TwoChannelBank;
import java.util.List;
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
        Needs.that(kernel != Kernel.VECTOR || Kernel.whyNoVector().isEmpty(), "the vector kernel");
        return StreamSettings.of(48_000, channels).withKernel(kernel);
    }

    public static TreeBank allpassOctaves() {
        return TreeBank.octave(3, List.of(TwoChannelBank.allpass(new double[] {0.1, 0.8}, new double[] {0.4})));
    }

    /** Random filters of 37 taps, shifted where they must be. */
    public static NonuniformBank randomPartition(int... decimations) {
        Partition partition = new Partition(decimations);

        Random random = new Random(decimations.length);
        return NonuniformBank.of(IntStream.range(0, decimations.length)
                .mapToObj(k -> partition.shift(k) == 0
                        ? Section.filter(
                                decimations[k], random.doubles(37, -1, 1).toArray())
                        : Section.shifted(
                                decimations[k],
                                random.doubles(37, -1, 1).toArray(),
                                random.doubles(37, -1, 1).toArray()))
                .toList());
    }
}
