package dev.polyband.effects.internal.dynamics;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns groups of bands in one block up or down, according to their level in another block or the same one. */
final class GroupGains {
    private final int[] edges;
    private final double[] highsHz;
    private final GroupMeter meter;
    private final GainLaw law;
    private final int channels;
    private final int heardChannels;

    /** How much of its group's change each band takes; null where all take all of it. */
    private final float @Nullable [] shares;

    /** What a band's gain is with no change: 1, or 0 where the block is to become the change alone. */
    private final float rest;

    /** One set of groups if the channels are linked, or else one a channel. */
    private final double[][] reductions;

    /** The groups' powers, for each set that hears other channels than the rest do. */
    private final float[][] powers;

    // With look-ahead, the loudest power in this stretch of that length and in the one before, so that a group is not
    // let
    // go before its sound has come out.
    private final int aheadFrames;
    private final float[][] peaks;
    private final float[][] peaksBefore;
    private int framesIntoStretch;

    private final double[] levels;
    private final float[] gains;

    /**
     * What all the parts of one effect have in common.
     *
     * @param hearsAll whether it listens outside its range too
     * @param range each band's share of the range, as far as no crossover makes its ends
     */
    record Common(
            SubbandLayout layout,
            SubbandLayout heard,
            boolean hearsAll,
            IntToDoubleFunction range,
            double mix,
            boolean linked,
            int aheadFrames,
            IntFunction<GainLaw> laws) {}

    GroupGains(Common common, int[] edges, double lowBandMs, float rest) {
        float[] shares = new float[common.layout.bands().size()];
        for (int k = 0; k < shares.length; k++) { // On other banks, the chain applies the range and the mix.
            shares[k] = common.layout.isOversampled() ? (float) (common.mix * common.range.applyAsDouble(k)) : 1;
        }
        this.edges = edges;
        this.rest = rest;
        this.shares = rest == 1 && IntStream.range(0, shares.length).allMatch(k -> shares[k] == 1) ? null : shares;
        int groups = edges.length - 1;
        highsHz = common.layout.bands().stream().mapToDouble(Band::highHz).toArray();
        meter = new GroupMeter(
                common.heard,
                edges,
                true,
                lowBandMs,
                k -> common.hearsAll || !common.layout.isOversampled() || common.range.applyAsDouble(k) > 0);
        channels = common.layout.channels();
        heardChannels = common.heard.channels();
        int sets = common.linked || channels != heardChannels ? 1 : channels;
        law = common.laws.apply(sets * groups);
        reductions = new double[sets][groups];
        powers = new float[sets][groups];
        aheadFrames = common.aheadFrames;
        peaks = new float[sets][groups];
        peaksBefore = new float[sets][groups];
        levels = new double[groups];
        gains = new float[shares.length];
        reset();
    }

    void process(Subbands heard, Subbands block) {
        int sets = reductions.length;
        for (int frame = 0; frame < block.frames(); frame++) {
            for (int set = 0; set < sets; set++) {
                Arrays.fill(powers[set], 0);
                for (int channel = set; channel < heardChannels; channel += sets) {
                    meter.listen(heard, channel, frame, powers[set]);
                }
                if (aheadFrames > 0) {
                    hold(powers[set], peaks[set], peaksBefore[set]);
                }
                follow(set);
                for (int channel = set; channel < channels; channel += sets) {
                    block.scale(channel, frame, gains);
                }
            }
            framesIntoStretch = framesIntoStretch + 1 < aheadFrames ? framesIntoStretch + 1 : 0;
        }
    }

    private void hold(float[] power, float[] peak, float[] peakBefore) {
        if (framesIntoStretch == 0) {
            System.arraycopy(peak, 0, peakBefore, 0, peak.length);
            Arrays.fill(peak, 0);
        }
        for (int g = 0; g < power.length; g++) {
            peak[g] = Math.max(peak[g], power[g]);
            power[g] = Math.max(peak[g], peakBefore[g]);
        }
    }

    /** Turns the groups' powers into the bands' gains. Short loops let the processor work on several groups at once. */
    private void follow(int set) {
        double[] reduced = reductions[set];
        float[] power = powers[set];
        for (int g = 0; g < reduced.length; g++) {
            levels[g] = Levels.powerDb(Math.min(power[g], GroupMeter.MOST_POWER));
        }
        for (int g = 0; g < reduced.length; g++) {
            double reduction = law.next(set * reduced.length + g, reduced[g], levels[g]);
            reduced[g] = Math.abs(reduction) < 1e-9 ? 0 : reduction;
        }
        double makeUpDb = law.makeUpDb();
        for (int g = 0; g < reduced.length; g++) {
            Arrays.fill(gains, edges[g], edges[g + 1], Levels.quickAmplitude(makeUpDb - reduced[g]));
        }
        float[] wet = shares;
        for (int k = 0; wet != null && k < gains.length; k++) {
            gains[k] = wet[k] * gains[k] + (rest - wet[k]);
        }
    }

    /** Returns the first channel's present gain at a frequency, less 1. Any thread may ask. */
    double change(double hz) {
        int band = band(hz);
        double gain = Levels.amplitude(law.makeUpDb() - reductions[0][group(band)]);
        return (shares == null ? 1 : shares[band]) * (gain - 1);
    }

    /** Returns the first channel's present reduction at a frequency. */
    double reductionDb(double hz) {
        return reductions[0][group(band(hz))];
    }

    private int band(double hz) {
        int found = Arrays.binarySearch(highsHz, hz);
        return Math.min(highsHz.length - 1, found < 0 ? -found - 1 : found);
    }

    private int group(int band) {
        int found = Arrays.binarySearch(edges, band);
        return found < 0 ? -found - 2 : found;
    }

    /** Starts each group where an effect with other groups had got to. {@code hz} stands for a lone group's frequency. */
    void startFrom(GainReducer old, double hz) {
        for (int g = 0; g < levels.length; g++) {
            double reduction = old.reductionDb(levels.length == 1 ? hz : highsHz[(edges[g] + edges[g + 1] - 1) / 2]);
            for (double[] set : reductions) {
                set[g] = reduction;
            }
        }
    }

    /** Tells whether it has the same groups as another. */
    boolean isLike(GroupGains other) {
        return other.reductions.length == reductions.length && Arrays.equals(other.edges, edges);
    }

    void takeOver(GroupGains old) {
        meter.takeOver(old.meter);
        law.takeOver(old.law);
        framesIntoStretch = old.framesIntoStretch;
        for (int set = 0; set < reductions.length; set++) {
            System.arraycopy(old.reductions[set], 0, reductions[set], 0, levels.length);
            System.arraycopy(old.peaks[set], 0, peaks[set], 0, levels.length);
            System.arraycopy(old.peaksBefore[set], 0, peaksBefore[set], 0, levels.length);
        }
    }

    void reset() {
        meter.reset();
        framesIntoStretch = 0;
        double start = law.reset();
        for (int set = 0; set < reductions.length; set++) {
            Arrays.fill(reductions[set], start);
            Arrays.fill(peaks[set], 0);
            Arrays.fill(peaksBefore[set], 0);
        }
    }
}
