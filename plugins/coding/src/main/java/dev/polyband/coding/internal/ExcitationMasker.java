package dev.polyband.coding.internal;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The masking model of the adaptive codec. It works on <em>parts</em> of the spectrum, 0.4 Bark wide or else one bin. Their
 * powers pass the outer ear, spread to their neighbours and linger, which gives the ear's excitation; the threshold follows that.
 */
public final class ExcitationMasker {
    private static final double PART_BARK = 0.4;
    private static final double FULL_SCALE_DB_SPL = 92;

    /** The parts' shares add up as this power of their energies, so that many small ones mask more than one large one. */
    private static final double ADDITION = 0.4;

    /** The slopes of the spreading, for each Bark. */
    private static final double DOWNWARD_DB = 27;

    private static final double UPWARD_DB = 16;
    private static final double DECAY_SECONDS = 0.01;

    /** The threshold grows as this power of the excitation. */
    private static final double GROWTH = 0.8;

    /** How far the threshold lies below the excitation. It lies 2 dB lower at 5 Bark, and falls from 12 Bark on. */
    private static final double OFFSET_DB = 6;

    /** The excitation at which the threshold is the same whatever its growth. */
    private static final double TYPICAL = 1e5;

    private final int[] edges;

    /** What turns a part's power into that of one Bark in the ear, where 1 is 0 dB SPL. */
    private final double[] gains;

    private final double[] quiet;
    private final double[] upward;
    private final double[] downward;
    private final double[] norms;
    private final double[] shares;
    private final double[] compressed;
    private final double[] spread;
    private final double[] before;
    private final double decay;

    public ExcitationMasker(int bins, double binHz, double hopSeconds) {
        edges = IntStream.rangeClosed(0, bins)
                .filter(k -> k == 0
                        || k == bins
                        || (int) (Ear.bark(k * binHz) / PART_BARK) != (int) (Ear.bark((k - 1) * binHz) / PART_BARK))
                .toArray();
        int parts = edges.length - 1;
        gains = new double[parts];
        quiet = new double[parts];
        upward = new double[parts];
        downward = new double[parts];
        shares = new double[parts];
        for (int p = 0; p < parts; p++) {
            double hz = Math.max(50, binHz * (edges[p] + edges[p + 1] - 1) / 2);
            double barks = Ear.bark(edges[p + 1] * binHz) - Ear.bark(edges[p] * binHz);
            double ear = 2 * Ear.power(FULL_SCALE_DB_SPL + Ear.gainDb(hz));
            gains[p] = ear / (4 * barks);
            quiet[p] = Ear.power(Ear.noiseDbSpl(hz));
            upward[p] = Ear.power(-ADDITION * (UPWARD_DB + 230 / hz) * barks);
            downward[p] = Ear.power(-ADDITION * DOWNWARD_DB * barks);
            double z = Ear.bark(hz);
            double middle = Math.max(0, 1 - Math.abs(z - 5) / 5);
            shares[p] = Ear.power(-OFFSET_DB - 2 * middle - 0.25 * Math.max(0, z - 12)) / ear * binHz / 100;
        }
        compressed = new double[parts];
        spread = new double[parts];
        before = new double[parts];
        Arrays.fill(compressed, 1);
        spread();
        norms = spread.clone();
        decay = Math.exp(-hopSeconds / DECAY_SECONDS);
    }

    /** Takes the next spectrum, and writes the noise that would just be hidden in each bin. Allocates nothing. */
    public void thresholds(float[] powers, float[] hidden) {
        for (int p = 0; p < gains.length; p++) {
            float sum = 0;
            for (int k = edges[p]; k < edges[p + 1]; k++) {
                sum += powers[k];
            }
            compressed[p] = Math.pow(gains[p] * Math.min(sum, 1e30f) + quiet[p], ADDITION);
        }
        spread();
        for (int p = 0; p < gains.length; p++) {
            double now = Math.pow(spread[p] / norms[p], 1 / ADDITION);
            before[p] = decay * before[p] + (1 - decay) * now;
            double threshold = shares[p] * TYPICAL * Math.pow(Math.max(now, before[p]) / TYPICAL, GROWTH);
            Arrays.fill(hidden, edges[p], edges[p + 1], (float) threshold);
        }
    }

    private void spread() {
        double carried = 0;
        for (int p = 0; p < spread.length; p++) {
            spread[p] = carried + compressed[p];
            carried = upward[p] * spread[p];
        }
        carried = 0;
        for (int p = spread.length - 1; p >= 0; p--) {
            spread[p] += carried;
            carried = downward[p] * (carried + compressed[p]);
        }
    }

    public void reset() {
        Arrays.fill(before, 0);
    }
}
