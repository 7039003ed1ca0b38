package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.Coding;
import dev.polyband.coding.internal.Groups;
import dev.polyband.coding.internal.Payload;
import dev.polyband.coding.internal.RangeCoder;
import java.util.List;

/** Rounds the blocks of a packet at one level of noise, and codes them. */
final class PacketWriter {
    /** 2^-26, finer than any float near full scale. */
    private static final int FINEST_STEP = 28;

    /** How far a step and a level of noise lean towards the ones that are cheapest to code, in their own units. */
    private static final float STEP_LEAN = 0.3f;

    private static final float NOISE_LEAN = 0.25f;

    /** A line below this many steps is not worth its bits if its nearest neighbours are all zero. */
    private static final float LONE_STEPS = 0.7f;

    private static final int NEIGHBOURS = 3;

    /** A group with some lines left is filled up to this share of its energy; in the bass, where noise is heard best, to less. */
    private static final double KEPT = 0.75;

    private static final double KEPT_IN_BASS = 0.6;
    private static final double BASS_HZ = 2000;

    /** Its zeros also get at least this share of their own mean size, so that the valleys between partials do not fall silent. */
    private static final double VALLEYS = 0.5;

    private final Tiling tiling;
    private final int channels;
    private final CodecParts parts;

    /** What a user's inverse makes of the lines, in whole steps, of which only a true zero is 0. */
    private final int[] heard;

    PacketWriter(Tiling tiling, int channels, CodecParts parts) {
        this.tiling = tiling;
        this.channels = channels;
        this.parts = parts;
        heard = new int[tiling.frame];
    }

    Payload write(List<PendingBlock> blocks, double level) {
        return write(blocks, level, level);
    }

    /** Gives each half of the blocks a level of its own. */
    Payload write(List<PendingBlock> blocks, double early, double late) {
        RangeCoder.Writer coder = new RangeCoder.Writer();
        Groups groups = parts.groups();
        Syntax syntax = new Syntax(tiling, channels, coder);
        for (int i = 0; i < blocks.size(); i++) {
            PendingBlock block = blocks.get(i);
            double level = i < blocks.size() / 2 ? early : late;
            syntax.depth(block.depth);
            syntax.block(block.angles, new Syntax.Side() {
                @Override
                public void choose(Group group, Contour steps, Contour noises, int[] values) {
                    float[] lines = block.lines[group.channel];
                    double signal = block.signals[group.channel][group.index];
                    double noise = Math.min(
                            parts.noise(signal, block.thresholds[group.channel][group.index], level),
                            block.ceiling(group.channel, group.index, level));
                    double energy = signal * (group.to - group.from);
                    group.step = steps.choose(group.fromFinest, group.toFinest, step(noise, energy), STEP_LEAN);
                    group.coded = Math.sqrt(energy) > group.stepSize() / 4
                            && (groups == null ? round(lines, group, values) : round(groups, block, group, values));
                    double hz = tiling.hz(block.depth, group.index);
                    group.noisy = parts.fillsNoise() && Coding.deservesFill(hz, signal, noise);
                    if (group.coded) {
                        double kept = energy * (hz < BASS_HZ ? KEPT_IN_BASS : KEPT);
                        group.fill = group.noisy ? fill(lines, group, groups == null ? values : heard, kept) : 0;
                    } else {
                        group.noise = noises.choose(
                                group.fromFinest,
                                group.toFinest,
                                Group.levelOf(block.filling(group.channel, group.index)),
                                NOISE_LEAN);
                    }
                }
            });
        }
        return coder.finish();
    }

    /** Returns the step, not rounded, that makes a noise. It must also be large enough for the largest line to have a number. */
    private static float step(double noise, double energy) {
        double squared = Math.max(12 * noise, 16 * energy / LineChances.LARGEST / LineChances.LARGEST);
        return Math.max(FINEST_STEP, Group.levelOf(squared) / 2);
    }

    /** Tells whether any line is left. */
    private boolean round(float[] lines, Group group, int[] values) {
        float scale = 1 / group.stepSize();
        for (int k = group.from; k < group.to; k++) {
            values[k] = Math.max(-LineChances.LARGEST, Math.min(LineChances.LARGEST, parts.quantize(scale * lines[k])));
        }
        int any = 0;
        for (int k = group.from; k < group.to; k++) {
            // The product is above 0 only for a small line that is not zero, which spares the loop a branch that is
            // hard to foresee.
            if ((float) Math.abs(values[k]) * (LONE_STEPS - Math.abs(scale * lines[k])) > 0
                    && isLone(values, k, group)) {
                values[k] = 0;
            }
            any |= values[k];
        }
        return any != 0;
    }

    /** The same by a user's quantiser, whose symbols need not be numbers of steps. */
    private boolean round(Groups groups, PendingBlock block, Group group, int[] values) {
        Groups.Place place = group.place(tiling, block.depth);
        float scale = 1 / place.step();
        float[] steps = new float[place.length()];
        for (int i = 0; i < steps.length; i++) {
            steps[i] = scale * block.lines[group.channel][group.from + i];
        }
        int[] symbols =
                groups.quantize(place, steps, (double) block.thresholds[group.channel][group.index] * scale * scale);
        System.arraycopy(symbols, 0, values, group.from, symbols.length);
        group.bits = groups.bits(place, symbols);
        float[] restored = groups.restore(place, symbols);
        int any = 0;
        for (int i = 0; i < restored.length; i++) {
            heard[group.from + i] = restored[i] == 0 ? 0 : Math.max(1, Math.round(Math.abs(restored[i])));
            any |= heard[group.from + i];
        }
        return any != 0;
    }

    private static boolean isLone(int[] values, int k, Group group) {
        int others = 0;
        for (int i = Math.max(group.from, k - NEIGHBOURS); i < Math.min(group.to, k + NEIGHBOURS + 1); i++) {
            others |= i == k ? 0 : values[i];
        }
        return others == 0;
    }

    /** Returns the fill that brings a group up to an energy. */
    private static int fill(float[] lines, Group group, int[] values, double wantedEnergy) {
        float energy = 0;
        float lost = 0;
        int zeros = 0;
        for (int k = group.from; k < group.to; k++) {
            int zero = 1 - ((values[k] | -values[k]) >>> 31);
            energy += (float) values[k] * (float) values[k];
            lost += (float) zero * Math.abs(lines[k]);
            zeros += zero;
        }
        double step = group.stepSize();
        double lacking = Math.max(0, wantedEnergy / step / step - energy);
        double share = zeros == 0 ? 0 : Math.max(Math.sqrt(lacking / zeros), VALLEYS * lost / zeros / step);
        int fill = 0;
        while (fill + 1 < Group.FILLS.length && 2 * share > Group.FILLS[fill] + Group.FILLS[fill + 1]) {
            fill++;
        }
        return fill;
    }
}
