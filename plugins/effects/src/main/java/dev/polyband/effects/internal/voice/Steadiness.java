package dev.polyband.effects.internal.voice;

import java.util.ArrayList;
import java.util.List;

/**
 * Times how long the spectrum has kept its shape, in groups of bands up to 8 kHz. Speech changes shape many times a
 * second, and noise does not. The level may rise meanwhile, as it does in a fade-in.
 */
final class Steadiness extends Part<Grid> {
    private static final double SMOOTH_SECONDS = 0.02;
    /** The limits on the shape's mean change and on the level's fall, as natural logarithms of power. */
    private static final float MOST_CHANGE = 0.33f;

    private static final float MOST_FALL = 0.5f;
    private static final double SHAPE_SECONDS = 0.15;
    private static final double GROUP_HZ = 530;
    /** The ratio of powers that counts as louder, and the share of the groups that must reach it. */
    private static final float ABOVE = 1.8f;

    private static final float MOST_GROUPS = 0.8f;

    private final int[] edges;
    private final float[] heard;
    private final float[] logs;
    private final float[] shape;
    private final float smoothing = grid.share(SMOOTH_SECONDS);
    private final float shapeShare = grid.share(SHAPE_SECONDS);
    private float level;
    private int steps;

    Steadiness(Grid grid) {
        super(grid);
        List<Integer> starts = new ArrayList<>(List.of(0));
        int top = Math.max(2, grid.bandsBelow(Math.min(7600, 0.95 * grid.topHz)));
        for (int k = 1; k <= Math.min(top, grid.size); k++) {
            double lowHz = grid.bands.get(starts.get(starts.size() - 1)).lowHz();
            if (grid.bands.get(k - 1).highHz() - lowHz >= Math.max(GROUP_HZ, 0.2 * lowHz)) {
                starts.add(k);
            }
        }
        edges = starts.stream().mapToInt(Integer::intValue).toArray();
        heard = row(edges.length - 1, Rows.SILENCE);
        logs = new float[heard.length];
        shape = row(heard.length, 0);
    }

    /** Takes a step's powers, and returns the number of steps for which the shape has held. */
    int add(float[] power, boolean voiced) {
        float mean = 0;
        for (int g = 0; g < heard.length; g++) {
            heard[g] += smoothing * (Rows.sum(power, edges[g], edges[g + 1]) - heard[g]);
            logs[g] = Logarithm.of(heard[g]);
            mean += logs[g];
        }
        mean /= heard.length;
        float change = 0;
        for (int g = 0; g < heard.length; g++) {
            change += Math.abs(logs[g] - mean - shape[g]);
        }
        change /= heard.length;
        // A shape needs a few groups to be told by.
        boolean holds = heard.length >= 4 && !voiced && change < MOST_CHANGE && mean > level - MOST_FALL;
        steps = holds ? Math.min(steps + 1, 1 << 20) : 0;
        float share = Math.max(shapeShare, 1f / (steps + 1));
        for (int g = 0; g < heard.length; g++) {
            shape[g] += share * (logs[g] - mean - shape[g]);
        }
        level += share * (mean - level);
        return steps;
    }

    /** Tells whether nearly every group is clearly louder than this estimate of the noise. */
    boolean exceeds(float[] noise) {
        int count = 0;
        for (int g = 0; g < heard.length; g++) {
            count += heard[g] > ABOVE * Rows.sum(noise, edges[g], edges[g + 1]) ? 1 : 0;
        }
        return count >= MOST_GROUPS * heard.length;
    }

    void reset() {
        resetRows();
        level = 0;
        steps = 0;
    }
}
