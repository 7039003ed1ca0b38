package dev.polyband.effects;

import dev.polyband.Band;
import dev.polyband.Scale;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.plugin.Settings;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Turns groups of bands down according to their level: what the compressor and the gate share.
 *
 * <p>A group's level is that of a sine with the power of its bands and their near neighbours. The neighbours count so
 * that a tone on a crossover is heard in full by both groups, and gets the gain that it would get anywhere else.
 */
abstract class Dynamics implements SubbandProcessor {
    /** Near 0 Hz a band holds a tone and its mirror image, which beat. */
    private static final double LOW_BAND_MS = 8;
    /** The power of a real band beats too, at up to half its rate. */
    private static final double REAL_BAND_SAMPLES = 6;

    private static final float MOST_POWER = 1e30f;

    /** The groups' reductions in dB: one set if the channels are linked, or else one a channel. */
    final double[][] reductions;

    /** The share of the way to its target that a reduction goes in a frame, at the start of an event and at its end. */
    final double attack;

    final double release;

    private final int[] edges;
    private final int[] heardFrom;
    private final int[] heardTo;
    private final float[] weights;
    private final float[] smoothing;
    /** The bands from here up need no smoothing. */
    private final int smoothed;

    private final float[][] powers;
    private final float[] values;
    private final float[] groupPowers;
    private final double[] groupLevels;
    private final boolean linked;
    private final double makeUpDb;

    Dynamics(Settings settings, SubbandLayout layout, double makeUpDb) {
        List<Band> bands = layout.bands();
        edges = settings.choice("scale", Scale.class).groupEdges(bands);
        linked = settings.isOn("link");
        this.makeUpDb = makeUpDb;
        attack = Levels.smoothing(settings.number("attack"), layout.frameRateHz());
        release = Levels.smoothing(settings.number("release"), layout.frameRateHz());
        int groups = edges.length - 1;
        heardFrom = new int[groups];
        heardTo = new int[groups];
        for (int g = 0; g < groups; g++) {
            heardFrom[g] = Math.max(0, edges[g] - overlap(bands.get(edges[g])));
            heardTo[g] = Math.min(bands.size(), edges[g + 1] + overlap(bands.get(edges[g + 1] - 1)));
        }
        weights = new float[bands.size()];
        smoothing = new float[bands.size()];
        for (int k = 0; k < weights.length; k++) {
            Band band = bands.get(k);
            weights[k] = (float) (band.widthHz() / band.noiseBandwidthHz());
            double ms = Math.max(
                    band.lowHz() < band.noiseBandwidthHz() * 0.9 ? LOW_BAND_MS : 0,
                    band.complex() ? 0 : 1000 * REAL_BAND_SAMPLES / band.rateHz());
            smoothing[k] = (float) Levels.smoothing(ms, layout.frameRateHz());
        }
        smoothed = IntStream.range(0, smoothing.length)
                        .filter(k -> smoothing[k] < 1)
                        .max()
                        .orElse(-1)
                + 1;
        powers = new float[layout.channels()][smoothed];
        values = new float[bands.size()];
        groupPowers = new float[groups];
        groupLevels = new double[groups];
        reductions = new double[linked ? 1 : layout.channels()][groups];
    }

    private static int overlap(Band band) {
        return (int) Math.ceil(band.noiseBandwidthHz() / band.widthHz() - 0.05);
    }

    /** Returns a group's next reduction in dB, given the last one and its level in dBFS. Called once a frame. */
    abstract double next(int set, int group, double reductionDb, double levelDb);

    @Override
    public final void process(Subbands block) {
        for (int frame = 0; frame < block.frames(); frame++) {
            for (int set = 0; set < reductions.length; set++) {
                turnDown(block, frame, set, linked ? powers.length : set + 1);
            }
        }
    }

    private void turnDown(Subbands block, int frame, int set, int endChannel) {
        Arrays.fill(groupPowers, 0);
        for (int channel = set; channel < endChannel; channel++) {
            listen(block, channel, frame);
        }
        follow(set);
        for (int channel = set; channel < endChannel; channel++) {
            block.scale(channel, frame, values);
        }
    }

    /** Turns the groups' powers into the bands' gains. Short loops let the processor work on several groups at once. */
    private void follow(int set) {
        double[] reduced = reductions[set];
        for (int g = 0; g < reduced.length; g++) {
            groupLevels[g] = Levels.powerDb(Math.min(groupPowers[g], MOST_POWER));
        }
        for (int g = 0; g < reduced.length; g++) {
            double reduction = next(set, g, reduced[g], groupLevels[g]);
            reduced[g] = reduction < 1e-9 ? 0 : reduction;
        }
        for (int g = 0; g < reduced.length; g++) {
            Arrays.fill(values, edges[g], edges[g + 1], Levels.quickAmplitude(makeUpDb - reduced[g]));
        }
    }

    private void listen(Subbands block, int channel, int frame) {
        float[] power = powers[channel];
        block.powers(channel, frame, values);
        // A floor keeps the decay from subnormal numbers without a branch, so that the loop is vectorised.
        for (int k = 0; k < power.length; k++) {
            power[k] = power[k] * (1 - smoothing[k]) + smoothing[k] * Math.min(values[k], MOST_POWER) + Levels.TINY;
            values[k] = power[k];
        }
        for (int g = 0; g < groupPowers.length; g++) {
            groupPowers[g] = Math.max(groupPowers[g], sum(weights, values, heardFrom[g], heardTo[g]));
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

    @Override
    public boolean takeOver(SubbandProcessor previous) {
        if (!(previous instanceof Dynamics old) || old.linked != linked || !Arrays.equals(old.edges, edges)) {
            return false;
        }
        for (int channel = 0; channel < powers.length; channel++) {
            System.arraycopy(old.powers[channel], 0, powers[channel], 0, smoothed);
        }
        for (int set = 0; set < reductions.length; set++) {
            System.arraycopy(old.reductions[set], 0, reductions[set], 0, groupPowers.length);
        }
        return true;
    }

    @Override
    public void reset() {
        for (float[] channel : powers) {
            Arrays.fill(channel, 0);
        }
        for (double[] set : reductions) {
            Arrays.fill(set, 0);
        }
    }
}
