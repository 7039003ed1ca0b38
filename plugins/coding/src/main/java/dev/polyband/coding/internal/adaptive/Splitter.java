package dev.polyband.coding.internal.adaptive;

import java.util.Arrays;

/**
 * Chooses a frame's blocks. It estimates the bits of a block, and of its halves, at the noise that each may have, and keeps the
 * cheaper. Long blocks win on steady tones, which they gather in few lines. Short ones win at attacks.
 */
final class Splitter {
    /** The bits that a block spends on each group, whatever its lines. */
    private static final float GROUP_BITS = 1.5f;

    /** A line is taken to cost {@code log2(1 + SCALE·x²/noise)/2} bits. */
    private static final float SCALE = 0.2f;

    /** Halves must win by this much, since they also shorten their neighbours' overlaps. */
    private static final float BIAS = 1.04f;

    /** Halves that cost this share of the whole, or more, are not split further, unless they hold attacks. */
    private static final float HOPELESS = 0.99f;

    private final Tiling tiling;
    private final Lapped lapped;
    private final float[][] audio;
    private final Sensitivity[] sensitivities;
    private final Smear[] smears;
    private final float[][] mixes;
    private final float[] lines;
    private final float[][] weights;
    private final float[][] smeared;
    private int start;
    private float scale;

    /** Whether a block that was just judged would make a burst. */
    private boolean bursts;

    Splitter(Tiling tiling, Lapped lapped, float[][] audio, Sensitivity[] sensitivities, Smear[] smears) {
        this.tiling = tiling;
        this.lapped = lapped;
        this.audio = audio;
        this.sensitivities = sensitivities;
        this.smears = smears;
        mixes = new float[(audio.length + 1) / 2][audio[0].length];
        lines = new float[tiling.frame];
        weights = new float[2][tiling.groups(0)];
        smeared = new float[2][tiling.groups(0)];
    }

    /** Returns the depth at each slot of the newest frame, whose noise is to be {@code level} times the threshold. */
    int[] split(int frameStart, double level) {
        start = frameStart;
        mix(frameStart);
        scale = (float) (SCALE / level);
        int[] depths = new int[Tiling.SLOTS];
        best(0, 0, bits(0, 0), depths);
        return depths;
    }

    private float best(int slot, int depth, float whole, int[] depths) {
        int slots = Tiling.SLOTS >> depth;
        if (depth < Tiling.DEEPEST) {
            bursts = false;
            float first = bits(slot, depth + 1);
            float second = bits(slot + slots / 2, depth + 1);
            if (bursts || first + second < HOPELESS * whole) {
                float halves = best(slot, depth + 1, first, depths) + best(slot + slots / 2, depth + 1, second, depths);
                if (BIAS * halves < whole) {
                    return BIAS * halves;
                }
            }
        }
        Arrays.fill(depths, slot, slot + slots, depth);
        return whole;
    }

    /** A pair is judged by its sum alone, or by its difference where that is the louder, which halves the work. */
    private void mix(int frameStart) {
        int from = frameStart - tiling.frame / 2;
        for (int m = 0; m < mixes.length; m++) {
            float[] left = audio[2 * m];
            float[] right = audio[partner(m)];
            float product = 0;
            for (int n = frameStart; n < frameStart + tiling.frame; n += 8) {
                product += (left[n + 1] - left[n]) * (right[n + 1] - right[n]);
            }
            float scale = (float) (left == right ? 0.5 : Math.sqrt(0.5));
            float other = product < 0 ? -scale : scale;
            float[] mix = mixes[m];
            for (int n = from; n < from + 2 * tiling.frame; n++) {
                mix[n] = scale * left[n] + other * right[n];
            }
        }
    }

    /** The last of an odd number of channels is its own partner. */
    private int partner(int mix) {
        return Math.min(2 * mix + 1, audio.length - 1);
    }

    private float bits(int slot, int depth) {
        float bits = 0;
        int[] edges = tiling.edges[depth];
        int from = start + slot * tiling.size(Tiling.DEEPEST);
        for (int m = 0; m < mixes.length; m++) {
            lapped.analyze(mixes[m], from, depth, depth, depth, lines);
            sensitivities[2 * m].ofBlock(2 * Tiling.SLOTS + slot, depth, depth, depth, weights[0]);
            sensitivities[partner(m)].ofBlock(2 * Tiling.SLOTS + slot, depth, depth, depth, weights[1]);
            // An attack next door gets a short block, and thereby shortens the overlap.
            smears[2 * m].ofBlock(from, depth, Tiling.DEEPEST, Tiling.DEEPEST, smeared[0]);
            smears[partner(m)].ofBlock(from, depth, Tiling.DEEPEST, Tiling.DEEPEST, smeared[1]);
            for (int g = 0; g + 1 < edges.length; g++) {
                float own = Logs.sum(lines, edges[g], edges[g + 1], scale * (weights[0][g] + weights[1][g]) / 2) / 2;
                float smear = Math.max(smeared[0][g], smeared[1][g]);
                if (smear > Smear.HARMLESS) {
                    bursts = true;
                    own = Math.max(own, (float) (edges[g + 1] - edges[g]) * Logs.log2(smear) / 2);
                }
                bits += own + (own < GROUP_BITS ? own : GROUP_BITS);
            }
        }
        return bits;
    }
}
