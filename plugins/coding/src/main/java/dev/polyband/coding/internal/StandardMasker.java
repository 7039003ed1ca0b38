package dev.polyband.coding.internal;

import dev.polyband.Scale;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The standard masking model. It works on <em>parts</em> of the spectrum, a third of a Bark wide or else one bin. */
public final class StandardMasker {
    private static final double PART_BARK = 1 / 3.0;
    private static final double FULL_SCALE_DB_SPL = 96;
    private static final double HIGHEST_QUIET_DB_SPL = 70;
    private static final double NOISE_OFFSET_DB = 5.5;

    /** A peak is tonal if it is 7 dB above the bins just outside its main lobe. */
    private static final float TONAL_RATIO = 5;

    private static final double DECAY_SECONDS = 0.015;

    /** Against pre-echo, a threshold may rise only this much in 20 ms. */
    private static final double RISE_DB = 15;

    private final int[] edges;
    private final float[][] spreading;
    private final float[] tonalShare;
    private final float[] quiet;
    private final float[] spread;
    private final float[] before;
    private final float decay;
    private final float rise;

    public StandardMasker(int bins, double binHz, double hopSeconds) {
        IntToDoubleFunction bark = k -> Scale.BARK.position(k * binHz);
        edges = IntStream.rangeClosed(0, bins)
                .filter(k -> k == 0
                        || k == bins
                        || (int) (bark.applyAsDouble(k) / PART_BARK) != (int) (bark.applyAsDouble(k - 1) / PART_BARK))
                .toArray();
        int parts = edges.length - 1;
        double[] hz = IntStream.range(0, parts)
                .mapToDouble(p -> Math.max(20, binHz * (edges[p] + edges[p + 1] - 1) / 2))
                .toArray();
        double[] z = Arrays.stream(hz).map(Scale.BARK::position).toArray();
        // Even noise is to leave its own density, less the offset, however many bins a Bark has.
        double[] gains = IntStream.range(0, parts)
                .mapToDouble(q -> IntStream.range(0, parts)
                        .mapToDouble(p -> (edges[p + 1] - edges[p]) * spread(z[q] - z[p]))
                        .sum())
                .toArray();
        spreading = new float[parts][parts];
        tonalShare = new float[parts];
        quiet = new float[parts];
        for (int p = 0; p < parts; p++) {
            for (int q = 0; q < parts; q++) {
                spreading[p][q] = (float) (spread(z[q] - z[p]) / gains[q] * Ear.power(-NOISE_OFFSET_DB));
            }
            tonalShare[p] = (float) Ear.power(NOISE_OFFSET_DB - Math.min(25, 14.5 + z[p]));
            quiet[p] = (float) (Ear.power(Math.min(HIGHEST_QUIET_DB_SPL, Ear.quietDbSpl(hz[p])) - FULL_SCALE_DB_SPL)
                    / 2
                    * Math.min(1, binHz / criticalHz(hz[p])));
        }
        spread = new float[parts];
        before = new float[parts];
        decay = (float) Math.exp(-hopSeconds / DECAY_SECONDS);
        rise = (float) Ear.power(Math.min(100, RISE_DB * hopSeconds / 0.02));
        reset();
    }

    /** Schroeder's function of the distance above the masker, in Bark. Its far tail is cut off before it is subnormal. */
    private static double spread(double distance) {
        double x = distance + 0.474;
        return Ear.power(Math.max(-150, 15.81 + 7.5 * x - 17.5 * Math.sqrt(1 + x * x)));
    }

    /** Zwicker's critical bandwidth. */
    private static double criticalHz(double hz) {
        return 25 + 75 * Math.pow(1 + 1.4e-6 * hz * hz, 0.69);
    }

    /** Takes the next spectrum, and writes the noise that would just be hidden in each bin. Allocates nothing. */
    public void thresholds(float[] powers, float[] hidden) {
        System.arraycopy(powers, 0, hidden, 0, powers.length);
        for (int p = 0; p < spread.length; p++) {
            for (int k = Math.max(1, edges[p]); k < Math.min(edges[p + 1], powers.length - 3); k++) {
                if (isTonal(powers, k)) {
                    for (int near = k - 1; near <= k + 1; near++) {
                        hidden[near] = tonalShare[p] * powers[near];
                    }
                }
            }
        }
        Arrays.fill(spread, 0);
        for (int p = 0; p < spread.length; p++) {
            float masker = 1e-18f;
            for (int k = edges[p]; k < edges[p + 1]; k++) {
                masker += hidden[k];
            }
            addScaled(spread, Math.min(masker, 1e25f), spreading[p]);
        }
        for (int p = 0; p < spread.length; p++) {
            float masked = Math.max(
                    decay * before[p], before[p] < 0 ? spread[p] : Math.min(spread[p], rise * (before[p] + quiet[p])));
            before[p] = masked;
            Arrays.fill(hidden, edges[p], edges[p + 1], masked + quiet[p]);
        }
    }

    private static boolean isTonal(float[] powers, int k) {
        float limit = powers[k] / TONAL_RATIO;
        return powers[k + 2] < limit
                && powers[k + 3] < limit
                && powers[k] >= powers[k + 1]
                && powers[k] > powers[k - 1]
                && (k < 3 || (powers[k - 2] < limit && powers[k - 3] < limit));
    }

    private static void addScaled(float[] sums, float factor, float[] values) {
        for (int i = 0; i < sums.length; i++) {
            sums[i] += factor * values[i];
        }
    }

    public void reset() {
        Arrays.fill(before, -1);
    }
}
