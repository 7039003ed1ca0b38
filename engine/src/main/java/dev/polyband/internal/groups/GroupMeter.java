package dev.polyband.internal.groups;

import dev.polyband.Band;
import dev.polyband.Subbands;
import dev.polyband.internal.kernel.CellLoops;
import dev.polyband.internal.kernel.Floats;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Measures the groups' powers, frame by frame. A group hears as far as its gain reaches, so a tone on an edge is heard in full on
 * both sides. Its power is the sum of whole bands and, at a fine edge, of what some {@link Ear}s hear inside others.
 */
public final class GroupMeter {
    private static final float MOST_POWER = 1e30f;
    private static final float LEAST_POWER = 1e-25f;

    /** How far a group hears past a fine edge, in blurs. */
    private static final double MARGIN = 0.8;

    /** A band that carries less of any tone in a group is left out. */
    private static final double LEAST_SHARE = 0.02;

    private static final double LOWEST_HZ = 8;

    /** Near 0 Hz a whole band holds a tone and its mirror image, which beat. */
    private static final double LOW_BAND_SECONDS = 0.008;

    /** The power of a real band beats too, at up to half its rate. */
    private static final double REAL_BAND_SAMPLES = 6;

    private final Groups groups;

    // By group: the bands that it hears whole.
    private final int[] wholeFrom;
    private final int[] wholeTo;

    // By band. The smoothing ends with the last band that needs it.
    private final float[] bandWeights;
    private final float[] smoothing;
    private final float[] values;
    private final float[] real;
    private final float[] imag;

    private final Resonators ears;
    private final float[] earWeights;
    private final int[] earGroups;

    // By channel.
    private final float[][] smoothed;
    private final Resonators.Memory[] memories;

    public GroupMeter(Groups groups, CellLoops loops, int channels) {
        this.groups = groups;
        List<Band> bands = groups.bands;
        wholeFrom = new int[groups.count()];
        wholeTo = new int[groups.count()];
        List<Ear> found = new ArrayList<>();
        for (int group = 0; group < groups.count(); group++) {
            if (groups.edgeHz(group) < groups.topHz) {
                plan(group, found);
            }
        }
        bandWeights = Floats.of(
                bands.size(), k -> bands.get(k).widthHz() / bands.get(k).noiseBandwidthHz());
        found.sort(Comparator.comparingInt(Ear::band)); // So that one group's sum need not wait for itself.
        ears = new Resonators(loops, found.stream().mapToInt(Ear::band).toArray());
        earWeights = ears.array();
        earGroups = found.stream().mapToInt(Ear::group).toArray();
        double gain = Math.sqrt(bandWeights[bands.size() / 2]) / groups.middle().fullScale();
        for (int i = 0; i < found.size(); i++) {
            found.get(i).install(ears, i, earWeights, groups.layout.frameRateHz(), gain);
        }
        int beating = IntStream.range(0, bands.size())
                        .filter(k -> beatSeconds(bands.get(k)) > 0)
                        .max()
                        .orElse(-1)
                + 1;
        smoothing =
                Floats.of(beating, k -> -Math.expm1(-1 / (beatSeconds(bands.get(k)) * groups.layout.frameRateHz())));
        values = new float[bands.size()];
        real = new float[bands.size()];
        imag = new float[bands.size()];
        smoothed = new float[channels][smoothing.length];
        memories = new Resonators.Memory[channels];
        Arrays.setAll(memories, channel -> ears.new Memory());
    }

    private static double beatSeconds(Band band) {
        return Math.max(
                band.lowHz() < band.noiseBandwidthHz() * 0.9 ? LOW_BAND_SECONDS : 0,
                band.complex() ? 0 : REAL_BAND_SAMPLES / band.rateHz());
    }

    /** Finds the bands that a group hears whole, and adds its ears. */
    private void plan(int group, List<Ear> found) {
        int count = groups.bands.size();
        int from = Math.max(0, groups.firstBand(group) - 1);
        int to = Math.min(count, groups.firstBand(group + 1) + 1);
        wholeFrom[group] = from;
        wholeTo[group] = to;
        boolean cutAbove = groups.isFine(group + 1);
        boolean cutBelow = groups.isFine(group) || groups.isLow(group) || (cutAbove && from == 0);
        if (!cutBelow && !cutAbove) {
            return;
        }
        double widthHz = groups.middle().widthHz();
        double lowestHz = groups.isFine(group)
                ? groups.edgeHz(group) - MARGIN * groups.blurHz(group)
                : (groups.firstBand(group) - 0.9) * widthHz;
        double lowHz = cutBelow ? Math.max(LOWEST_HZ, lowestHz) : Double.NEGATIVE_INFINITY;
        double highHz = cutAbove
                ? Math.min(groups.topHz, groups.edgeHz(group + 1) + MARGIN * groups.blurHz(group + 1))
                : Double.POSITIVE_INFINITY;
        double reachHz = Math.min(groups.reachHz(LEAST_SHARE), 0.4 * groups.layout.frameRateHz());
        wholeTo[group] = 0;
        // Bands below 0 Hz and above half the rate are the mirror images of the others.
        for (int image = cutBelow ? -count : from; image < (cutAbove ? 2 * count : to); image++) {
            double centerHz = (image + 0.5) * widthHz;
            int band = image < 0 ? -1 - image : Math.min(image, 2 * count - 1 - image);
            if (centerHz - reachHz >= lowHz && centerHz + reachHz <= highHz) {
                wholeFrom[group] = wholeTo[group] == 0 ? band : wholeFrom[group];
                wholeTo[group] = band + 1;
            } else if (centerHz + reachHz > lowHz && centerHz - reachHz < highHz) {
                double first = Math.max(Math.max(LOWEST_HZ, lowHz), centerHz - 1.15 * reachHz);
                addEars(new Ear(group, band, band != image, first, Math.min(highHz, centerHz + 1.15 * reachHz)), found);
            }
        }
    }

    /** Splits an ear that is too wide to have steep skirts. */
    private static void addEars(Ear wide, List<Ear> found) {
        double low = wide.lowHz() + Ear.OFFSET_HZ;
        double ratio = (wide.highHz() + Ear.OFFSET_HZ) / low;
        int parts = (int) Math.ceil(Math.log(ratio) / Math.log(Ear.WIDEST));
        for (int part = 0; part < parts; part++) {
            found.add(new Ear(
                    wide.group(),
                    wide.band(),
                    wide.mirrored(),
                    low * Math.pow(ratio, (double) part / parts) - Ear.OFFSET_HZ,
                    low * Math.pow(ratio, (part + 1.0) / parts) - Ear.OFFSET_HZ));
        }
    }

    public void measure(Subbands block, int channel, int frame, float[] powers) {
        if (earGroups.length > 0) {
            block.read(channel, frame, real, imag);
            memories[channel].step(real, imag, earWeights);
        }
        block.powers(channel, frame, values);
        float[] mean = smoothed[channel];
        // A floor keeps the decay from subnormal numbers without a branch, so that the loop is vectorised.
        for (int k = 0; k < mean.length; k++) {
            mean[k] = mean[k] * (1 - smoothing[k]) + smoothing[k] * Math.min(values[k], MOST_POWER) + LEAST_POWER;
            values[k] = mean[k];
        }
        for (int group = 0; group < powers.length; group++) {
            powers[group] = sum(bandWeights, values, wholeFrom[group], wholeTo[group]);
        }
        float[] states = memories[channel].states;
        for (int ear = 0; ear < earGroups.length; ear++) {
            float re = states[ears.places[ear]];
            float im = states[ears.places[ear] + ears.imag];
            powers[earGroups[ear]] += re * re + im * im;
        }
        for (int group = 0; group < powers.length; group++) {
            powers[group] = powers[group] < MOST_POWER ? powers[group] : MOST_POWER;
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

    /** Goes on from a meter of like groups. */
    public void copy(GroupMeter old) {
        for (int channel = 0; channel < memories.length; channel++) {
            System.arraycopy(old.smoothed[channel], 0, smoothed[channel], 0, smoothing.length);
            memories[channel].copy(old.memories[channel]);
        }
    }

    public void reset() {
        for (int channel = 0; channel < memories.length; channel++) {
            Arrays.fill(smoothed[channel], 0);
            memories[channel].reset();
        }
    }
}
