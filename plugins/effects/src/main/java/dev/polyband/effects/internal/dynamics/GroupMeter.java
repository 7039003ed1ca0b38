package dev.polyband.effects.internal.dynamics;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Measures the power of groups of bands in each channel, frame by frame. A full-scale sine has 1.
 *
 * <p>A group may also hear the neighbouring bands that overlap it. A tone on a crossover is then heard in full by both
 * groups.
 */
final class GroupMeter {
    static final float MOST_POWER = 1e30f;

    /** Near 0 Hz a band holds a tone and its mirror image, which beat. */
    static final double LOW_BAND_MS = 8;

    /** The power of a real band beats too, at up to half its rate. */
    private static final double REAL_BAND_SAMPLES = 6;

    private final int[] heardFrom;
    private final int[] heardTo;
    private final float[] weights;
    private final float[] smoothing;

    /** By channel, up to the last band that needs smoothing. */
    private final float[][] powers;

    private final float[] values;

    /** {@code edges} holds the first band of each group, and then the band count. Only the bands that are {@code heard} count. */
    GroupMeter(SubbandLayout layout, int[] edges, boolean hearsNeighbours, double lowBandMs, IntPredicate heard) {
        List<Band> bands = layout.bands();
        int groups = edges.length - 1;
        heardFrom = new int[groups];
        heardTo = new int[groups];
        for (int g = 0; g < groups; g++) {
            heardFrom[g] = Math.max(0, edges[g] - (hearsNeighbours ? overlap(bands.get(edges[g])) : 0));
            heardTo[g] =
                    Math.min(bands.size(), edges[g + 1] + (hearsNeighbours ? overlap(bands.get(edges[g + 1] - 1)) : 0));
        }
        weights = new float[bands.size()];
        smoothing = new float[bands.size()];
        for (int k = 0; k < weights.length; k++) {
            Band band = bands.get(k);
            weights[k] = heard.test(k) ? (float) (band.widthHz() / band.noiseBandwidthHz()) : 0;
            double ms = Math.max(
                    band.lowHz() < band.noiseBandwidthHz() * 0.9 ? lowBandMs : 0,
                    band.complex() ? 0 : 1000 * REAL_BAND_SAMPLES / band.rateHz());
            smoothing[k] = (float) Levels.smoothing(ms, layout.frameRateHz());
        }
        int smoothed = IntStream.range(0, smoothing.length)
                        .filter(k -> smoothing[k] < 1)
                        .max()
                        .orElse(-1)
                + 1;
        powers = new float[layout.channels()][smoothed];
        values = new float[bands.size()];
    }

    private static int overlap(Band band) {
        return (int) Math.ceil(band.noiseBandwidthHz() / band.widthHz() - 0.05);
    }

    /** Raises each group's place in {@code loudest} to its power in one frame. Call it once for each frame of a channel. */
    void listen(Subbands block, int channel, int frame, float[] loudest) {
        float[] power = powers[channel];
        block.powers(channel, frame, values);
        // A floor keeps the decay from subnormal numbers without a branch, so that the loop is vectorised.
        for (int k = 0; k < power.length; k++) {
            power[k] = power[k] * (1 - smoothing[k]) + smoothing[k] * Math.min(values[k], MOST_POWER) + Levels.TINY;
            values[k] = power[k];
        }
        for (int g = 0; g < loudest.length; g++) {
            loudest[g] = Math.max(loudest[g], sum(weights, values, heardFrom[g], heardTo[g]));
        }
    }

    /** Four sums side by side, to hide the latency of addition. */
    private static float sum(float[] w, float[] x, int from, int to) {
        float a = 0;
        float b = 0;
        float c = 0;
        float d = 0;
        int k = from;
        for (; k + 4 <= to; k += 4) {
            a += w[k] * x[k];
            b += w[k + 1] * x[k + 1];
            c += w[k + 2] * x[k + 2];
            d += w[k + 3] * x[k + 3];
        }
        for (; k < to; k++) {
            a += w[k] * x[k];
        }
        return a + b + (c + d);
    }

    /** Goes on from another meter on the same bank. */
    void takeOver(GroupMeter old) {
        for (int channel = 0; channel < powers.length; channel++) {
            float[] theirs = old.powers[channel % old.powers.length];
            System.arraycopy(theirs, 0, powers[channel], 0, Math.min(theirs.length, powers[channel].length));
        }
    }

    void reset() {
        for (float[] channel : powers) {
            Arrays.fill(channel, 0);
        }
    }
}
