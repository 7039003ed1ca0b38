package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.Spectrum;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * How much noise hurts in one channel, which is one over the threshold, for each slot and finest group of the latest three frames.
 *
 * <p>The masking model sees four spectra a frame, too few to show an attack. So within each spectrum's time, the threshold is
 * made to follow the envelope of each octave, which comes from the shortest blocks. It falls ahead of an attack, and a block that
 * would spread noise there becomes dear.
 */
final class Sensitivity {
    private static final int HOPS = 4;
    private static final int HOP_SLOTS = Tiling.SLOTS / HOPS;

    /** The slots by which a spectrum's window reaches past its hop, on either side. */
    private static final int MARGIN = HOP_SLOTS / 2;

    private static final int OCTAVES = 6;

    /** An envelope below this power, which is near that of 16-bit rounding, counts as flat. */
    private static final float QUIET = 1e-9f;

    private static final double DECAY_SECONDS = 0.01;

    /** The power of the envelope that the threshold follows, and the same in the lowest octave, where the envelope is rough. */
    private static final float FOLLOW = 0.58f;

    private static final float FOLLOW_IN_BASS = 0.5f;

    /** A peak of the envelope counts as at most this many times its mean. */
    private static final float CAP = 2;

    /** The share of an overlap over which a block's noise is taken to reach. */
    private static final float REACH = 0.33f;

    private final Tiling tiling;
    private final Lapped lapped;
    private final Spectrum spectrum;
    private final BiConsumer<float[], float[]> masker;
    private final float[] hidden;
    private final float[] lines;
    private final int[] octaves;
    private final float decay;

    /** By octave and slot, from a margin before the newest frame to a margin after it. */
    private final float[][] envelopes = new float[OCTAVES][Tiling.SLOTS + 2 * MARGIN];

    /** By slot and group. */
    private final float[][] weights;

    /** The same, summed over all earlier slots. */
    private final double[][] sums;

    Sensitivity(Tiling tiling, Lapped lapped, CodecParts parts) {
        this.tiling = tiling;
        this.lapped = lapped;
        int hop = tiling.frame / HOPS;
        spectrum = new Spectrum(tiling.rateHz, 2 * hop);
        masker = parts.masker(spectrum.bins, spectrum.binHz, (double) hop / tiling.rateHz);
        hidden = new float[spectrum.bins];
        lines = new float[tiling.size(Tiling.DEEPEST)];
        octaves = IntStream.range(0, tiling.groups(0))
                .map(g -> (tiling.edges[0][g] + tiling.edges[0][g + 1]) / 2)
                .map(line -> 32 - Integer.numberOfLeadingZeros((line << (OCTAVES - 1)) / tiling.frame))
                .toArray();
        decay = (float) Math.exp(-lines.length / (DECAY_SECONDS * tiling.rateHz));
        weights = new float[3 * Tiling.SLOTS][tiling.groups(0)];
        sums = new double[3 * Tiling.SLOTS + 1][tiling.groups(0)];
    }

    /** Takes the next frame, which has at least half a frame of audio on either side. */
    void advance(float[] audio, int start) {
        for (int slot = 0; slot < 2 * Tiling.SLOTS; slot++) {
            float[] spare = weights[slot];
            weights[slot] = weights[slot + Tiling.SLOTS];
            weights[slot + Tiling.SLOTS] = spare;
        }
        followEnvelopes(audio, start);
        float[] steady = new float[octaves.length];
        for (int hop = 0; hop < HOPS; hop++) {
            masker.accept(spectrum.around(audio, start + (2 * hop + 1) * tiling.frame / (2 * HOPS)), hidden);
            for (int g = 0; g < steady.length; g++) {
                double level = Spectrum.level(hidden, spectrum.binHz, tiling.hz(0, g), tiling.hz(0, g + 1));
                steady[g] = level > 0 ? (float) (1 / (hidden.length * Math.min(level, 1e25))) : 1e20f;
            }
            shape(hop, steady);
        }
        for (int slot = 0; slot < weights.length; slot++) {
            for (int g = 0; g < steady.length; g++) {
                sums[slot + 1][g] = sums[slot][g] + weights[slot][g];
            }
        }
    }

    private void followEnvelopes(float[] audio, int start) {
        for (float[] envelope : envelopes) {
            System.arraycopy(envelope, Tiling.SLOTS, envelope, 0, 2 * MARGIN);
        }
        for (int slot = 2 * MARGIN; slot < Tiling.SLOTS + 2 * MARGIN; slot++) {
            int deepest = Tiling.DEEPEST;
            lapped.analyze(audio, start + (slot - MARGIN) * lines.length, deepest, deepest, deepest, lines);
            for (int octave = 0, k = 0; octave < OCTAVES; octave++) {
                int end = lines.length >> (OCTAVES - 1 - octave);
                float energy = QUIET * (end - k);
                for (; k < end; k++) {
                    energy += lines[k] * lines[k];
                }
                envelopes[octave][slot] = decay * envelopes[octave][slot - 1] + energy + 1e-20f;
            }
        }
    }

    /** Spreads one spectrum's weights over its slots. */
    private void shape(int hop, float[] steady) {
        float[][] factors = new float[HOP_SLOTS][OCTAVES];
        for (int octave = 0; octave < OCTAVES; octave++) {
            float[] envelope = envelopes[octave];
            float seen = 0;
            for (int i = 0; i < 2 * HOP_SLOTS; i++) {
                seen += envelope[hop * HOP_SLOTS + i] * (Math.min(i, 2 * HOP_SLOTS - 1 - i) + 0.5f);
            }
            seen /= HOP_SLOTS * HOP_SLOTS;
            for (int i = 0; i < HOP_SLOTS; i++) {
                float ratio = Math.max(1 / CAP, seen / (envelope[MARGIN + hop * HOP_SLOTS + i] + 1e-20f));
                factors[i][octave] = Logs.power(Math.min(1e6f, ratio), octave == 0 ? FOLLOW_IN_BASS : FOLLOW);
            }
        }
        for (int i = 0; i < HOP_SLOTS; i++) {
            float[] own = weights[2 * Tiling.SLOTS + hop * HOP_SLOTS + i];
            for (int g = 0; g < own.length; g++) {
                own[g] = steady[g] * factors[i][octaves[g]];
            }
        }
    }

    /**
     * Writes the mean weight that the noise of a block meets, for each of its groups.
     *
     * @param slot where the block starts, counted from the start of the oldest frame
     * @param left the depth of the overlap before the block, and {@code right} of that after it; negative for none
     */
    void ofBlock(int slot, int depth, int left, int right, float[] out) {
        int end = slot + (Tiling.SLOTS >> depth);
        int wideStart = slot - reach(left);
        int wideEnd = Math.min(weights.length, end + reach(right));
        double inner = 0.5 / (end - slot);
        double outer = 0.5 / (wideEnd - wideStart);
        int[] span = tiling.spans[depth];
        int[] finest = tiling.edges[0];
        for (int g = 0; g + 1 < span.length; g++) {
            double sum = 0;
            for (int f = span[g]; f < span[g + 1]; f++) {
                sum += (finest[f + 1] - finest[f])
                        * (inner * (sums[end][f] - sums[slot][f]) + outer * (sums[wideEnd][f] - sums[wideStart][f]));
            }
            out[g] = (float) Math.max(1e-30, sum / (finest[span[g + 1]] - finest[span[g]]));
        }
    }

    /** Returns the slots that a block's noise reaches into an overlap. */
    private int reach(int overlap) {
        return overlap < 0 ? 0 : (int) (REACH * (Tiling.SLOTS >> overlap) + 0.5f);
    }
}
