package dev.polyband.bench;

import dev.polyband.Band;
import dev.polyband.Bank;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A peer: a real bank's own filters, one a band, computed only at the samples that decimation keeps. */
final class DirectForm {
    private final float[][] reversedAnalysis;
    private final float[][] synthesis;
    private final int[] decimations;
    private final int kept;
    private final float[] history;
    private final float[] sums;

    /** Every decimation must divide the block. */
    DirectForm(Bank bank, int block) {
        decimations = bank.bands(1).stream().mapToInt(Band::decimation).toArray();
        reversedAnalysis = new float[decimations.length][];
        synthesis = new float[decimations.length][];
        int longest = 0;
        for (int k = 0; k < decimations.length; k++) {
            double[] h = bank.filters(k).analysis();
            double[] f = bank.filters(k).synthesis();
            reversedAnalysis[k] = rounded(IntStream.range(0, h.length)
                    .mapToDouble(n -> h[h.length - 1 - n])
                    .toArray());
            synthesis[k] = rounded(f);
            longest = Math.max(longest, Math.max(h.length, f.length));
        }
        kept = longest;
        history = new float[kept + block];
        sums = new float[kept + block];
    }

    void process(float[] input, float[] output) {
        System.arraycopy(input, 0, history, kept, input.length);
        for (int k = 0; k < decimations.length; k++) {
            float[] h = reversedAnalysis[k];
            float[] f = synthesis[k];
            for (int at = 0; at < input.length; at += decimations[k]) {
                float sample = 0;
                for (int n = 0, from = kept + at - h.length + 1; n < h.length; n++) {
                    sample += h[n] * history[from + n];
                }
                for (int n = 0; n < f.length; n++) {
                    sums[at + n] += sample * f[n];
                }
            }
        }
        System.arraycopy(sums, 0, output, 0, input.length);
        System.arraycopy(sums, input.length, sums, 0, kept);
        Arrays.fill(sums, kept, sums.length, 0);
        System.arraycopy(history, input.length, history, 0, kept);
    }

    private static float[] rounded(double[] taps) {
        float[] floats = new float[taps.length];
        for (int n = 0; n < taps.length; n++) {
            floats[n] = (float) taps[n];
        }
        return floats;
    }
}
