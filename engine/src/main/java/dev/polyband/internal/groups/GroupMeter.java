package dev.polyband.internal.groups;

import dev.polyband.Band;
import dev.polyband.Subbands;
import dev.polyband.internal.kernel.CellLoops;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.stream.Block;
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
    private static final double MARGIN = 0.75;

    /** A band that carries less of any tone in a group is left out. */
    private static final double LEAST_SHARE = 0.02;

    private static final double LOWEST_HZ = 8;

    /** Near 0 Hz a whole band holds a tone and its mirror image, which beat. */
    private static final double LOW_BAND_SECONDS = 0.008;

    /** The power of a real band beats too, at up to half its rate. */
    private static final double REAL_BAND_SAMPLES = 6;

    private final Groups groups;

    /** Of the bands that groups hear whole. */
    private final CellLoops.Sum[] sums;

    // By band. The smoothing ends with the last band that needs it, and the padded values fill whole lanes.
    private final float[] smoothing;
    private final float[] values;
    private final float[] padded;

    private final CellLoops loops;
    private final CellLoops.Ears ears;
    private final int[] earGroups;

    // By channel.
    private final float[][] smoothed;
    private final States[] memories;

    public GroupMeter(Groups groups, CellLoops loops, int channels) {
        this.groups = groups;
        this.loops = loops;
        List<Band> bands = groups.bands;
        List<Ear> found = new ArrayList<>();
        int[][] wholes = IntStream.range(0, groups.count())
                .mapToObj(group -> groups.edgeHz(group) < groups.topHz ? plan(group, found) : new int[0])
                .toArray(int[][]::new);
        float[] bandWeights = Floats.of(
                bands.size(), k -> bands.get(k).widthHz() / bands.get(k).noiseBandwidthHz());
        found.sort(Comparator.comparingInt(Ear::band)); // So that one group's sum need not wait for itself.
        earGroups = found.stream().mapToInt(Ear::group).toArray();
        double gain = Math.sqrt(bandWeights[bands.size() / 2]) / groups.middle().fullScale();
        ears = Ear.together(found, loops, groups.layout.frameRateHz(), gain);
        sums = IntStream.range(0, wholes.length)
                .filter(group -> wholes[group].length > 0)
                .mapToObj(group -> sum(group, wholes[group], bandWeights))
                .toArray(CellLoops.Sum[]::new);
        int beating = Arrays.stream(wholes)
                        .flatMapToInt(Arrays::stream)
                        .filter(k -> beatSeconds(bands.get(k)) > 0)
                        .max()
                        .orElse(-1)
                + 1;
        smoothing =
                Floats.of(beating, k -> -Math.expm1(-1 / (beatSeconds(bands.get(k)) * groups.layout.frameRateHz())));
        values = new float[bands.size()];
        padded = values.length % loops.lanes() == 0 ? values : new float[loops.floats(values.length) / 2];
        smoothed = new float[channels][smoothing.length];
        memories = new States[channels];
        Arrays.setAll(memories, channel -> new States(ears.poles().length));
    }

    private static double beatSeconds(Band band) {
        return Math.max(
                band.lowHz() < band.noiseBandwidthHz() * 0.9 ? LOW_BAND_SECONDS : 0,
                band.complex() ? 0 : REAL_BAND_SAMPLES / band.rateHz());
    }

    private CellLoops.Sum sum(int group, int[] bands, float[] bandWeights) {
        int first = bands[0] / loops.lanes() * loops.lanes();
        float[] weights = new float[loops.floats(bands[bands.length - 1] + 1 - first) / 2];
        for (int band : bands) {
            weights[band - first] = bandWeights[band];
        }
        return new CellLoops.Sum(first, weights, group);
    }

    /** Returns the bands that a group hears whole, and adds its ears. */
    private int[] plan(int group, List<Ear> found) {
        int count = groups.bands.size();
        int from = Math.max(0, groups.firstBand(group) - 1);
        int to = Math.min(count, groups.firstBand(group + 1) + 1);
        boolean cutAbove = groups.isFine(group + 1);
        boolean cutBelow = groups.isFine(group) || groups.isLow(group) || (cutAbove && from == 0);
        if (!cutBelow && !cutAbove) {
            return IntStream.range(from, to).toArray();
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
        IntStream.Builder whole = IntStream.builder();
        // Bands below 0 Hz and above half the rate are the mirror images of the others.
        for (int image = cutBelow ? -count : from; image < (cutAbove ? 2 * count : to); image++) {
            double centerHz = (image + 0.5) * widthHz;
            int band = image < 0 ? -1 - image : Math.min(image, 2 * count - 1 - image);
            if (centerHz - reachHz >= lowHz && centerHz + reachHz <= highHz) {
                whole.add(band);
            } else if (centerHz + reachHz > lowHz && centerHz - reachHz < highHz) {
                double first = Math.max(Math.max(LOWEST_HZ, lowHz), centerHz - 1.15 * reachHz);
                addEars(new Ear(group, band, band != image, first, Math.min(highHz, centerHz + 1.15 * reachHz)), found);
            }
        }
        return whole.build().sorted().toArray();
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

    public void measure(Subbands subbands, int channel, int frame, float[] powers) {
        subbands.powers(channel, frame, values);
        if (earGroups.length > 0) {
            Block block = Block.of(subbands);
            int at = block.origin(channel) + frame * groups.stride;
            loops.hear(
                    ears,
                    block.rows(channel),
                    at,
                    at + groups.stride / 2,
                    memories[channel].data,
                    memories[channel].next());
        }
        float[] mean = smoothed[channel];
        // A floor keeps the decay from subnormal numbers without a branch, so that the loop is vectorised.
        for (int k = 0; k < mean.length; k++) {
            mean[k] = mean[k] * (1 - smoothing[k]) + smoothing[k] * Math.min(values[k], MOST_POWER) + LEAST_POWER;
            values[k] = mean[k];
        }
        Arrays.fill(powers, 0);
        if (padded != values) {
            System.arraycopy(values, 0, padded, 0, values.length);
        }
        loops.addUp(sums, padded, powers);
        float[] heard = ears.powers();
        for (int ear = 0; ear < earGroups.length; ear++) {
            powers[earGroups[ear]] += heard[ear];
        }
        for (int group = 0; group < powers.length; group++) {
            powers[group] = powers[group] < MOST_POWER ? powers[group] : MOST_POWER;
        }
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
