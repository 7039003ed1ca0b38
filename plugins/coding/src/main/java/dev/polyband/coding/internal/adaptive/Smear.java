package dev.polyband.coding.internal.adaptive;

import java.util.Arrays;

/**
 * How many times louder one channel would get at the worst moment, if a block spread its sound evenly over its window. That is the
 * block's <em>smear</em>: about 1 in a steady sound, and thousands where a click stands in silence. The noise of rounding and
 * filling is spread in just that way, so it must stay that many times below the block's sound, whatever the masking model allows.
 *
 * <p>It is measured above each of a few frequencies, through causal filters, which show nothing ahead of an attack.
 */
final class Smear {
    /** Up to this, margin included, a smear is a steady sound's own flutter, and is not worth bits. */
    static final float HARMLESS = 6;

    /** Smears are overstated by this much, since the noises of two blocks add up where they overlap. */
    private static final double MARGIN = 1.8;

    private static final double[] EDGES_HZ = {1250, 2500, 5000, 10_000};

    /** A filter is cut off this far above its edge, which keeps louder sound below the edge from hiding a gap. */
    private static final double CUTOFF = 1.15;

    private static final double TOP_HZ = 20_000;

    /** A group above that is dropped, unless it is this many times too loud: the cut makes it ring throughout the window. */
    private static final float RINGING = 10;

    /** The envelopes have this many <em>ticks</em> a frame. */
    private static final int TICKS = 4 * Tiling.SLOTS;

    private static final double DECAY_SECONDS = 0.0028;

    /** The power that counts as silence: -80 dBFS. */
    private static final float QUIET = 1e-8f;

    /** A group counts as having at least this share of the power of the one below, which spares faint groups their bits. */
    private static final float FALL = 0.15f;

    /** Below this rate for each pair of channels, bursts are cheaper than what it takes to avoid them, and count less and less. */
    private static final double STRICT_KBPS = 64;

    private final Tiling tiling;
    private final Lapped lapped;
    private final float decay;
    private final float strictness;
    private final Band[] bands;

    /** By depth, how many groups can be heard. */
    private final int[] heard = new int[Tiling.DEEPEST + 1];

    /** The square of a block's window, by tick. */
    private final float[] window = new float[2 * TICKS];

    Smear(Tiling tiling, Lapped lapped, double pairKbps) {
        this.tiling = tiling;
        this.lapped = lapped;
        decay = (float) Math.exp(-tiling.frame / (TICKS * DECAY_SECONDS * tiling.rateHz));
        strictness = (float) (MARGIN * Math.pow(Math.min(1, pairKbps / STRICT_KBPS), 4));
        Arrays.setAll(heard, depth -> tiling.groupAt(depth, TOP_HZ) + 1);
        bands = Arrays.stream(EDGES_HZ)
                .filter(hz -> hz < 0.48 * tiling.rateHz)
                .mapToObj(Band::new)
                .toArray(Band[]::new);
    }

    /** Returns a group's guard, or 0 if all of its signal could be spread without harm. */
    static double binding(double signal, double guard) {
        return signal * guard > HARMLESS ? guard : 0;
    }

    /** Takes the newest of the four frames. */
    void advance(float[] audio) {
        for (Band band : bands) {
            band.advance(audio);
        }
    }

    /** Writes a block's smear for each of its groups. The other arguments are those of {@link Lapped#analyze}. */
    void ofBlock(int start, int depth, int left, int right, float[] out) {
        int head = left < 0 ? 0 : TICKS >> left;
        int tail = right < 0 ? 0 : TICKS >> right;
        int length = (TICKS >> depth) + (head + tail) / 2;
        Arrays.fill(window, 0, length, 1);
        for (int i = 0; i < head; i++) {
            window[i] = lapped.power(left, (i + 0.5f) / head);
        }
        for (int i = 0; i < tail; i++) {
            window[length - 1 - i] = lapped.power(right, (i + 0.5f) / tail);
        }
        Arrays.fill(out, 0);
        for (Band band : bands) {
            float smear = band.spread(start / (tiling.frame / TICKS) - head / 2, length) / (TICKS >> depth);
            Arrays.fill(out, band.firstGroups[depth], heard[depth], strictness * smear);
        }
    }

    /** Turns a block's smears into its <em>guards</em>: one over the noise in each group's lines that makes no burst. */
    void toGuards(float[] lines, int depth, float[] smears) {
        float power = 0;
        float top = smears[heard[depth] - 1];
        for (int g = 0; g < tiling.groups(depth); g++) {
            float own = tiling.power(lines, depth, g);
            if (g < heard[depth]) {
                power = Math.max(own, FALL * power);
                smears[g] /= power + 1e-12f;
            } else {
                float guard = top / (Math.max(own, power) + 1e-12f);
                smears[g] = own * guard > RINGING ? guard : 0;
            }
        }
    }

    /** All that lies above a frequency, by tick of the four frames. */
    private final class Band {
        final int[] firstGroups = new int[Tiling.DEEPEST + 1];
        private final HighPass filter;
        private final float[] powers = new float[4 * TICKS];

        /** One over the mean power just before each tick, and just after it. */
        private final float[] before = new float[4 * TICKS];

        private final float[] after = new float[4 * TICKS];
        private float envelope;

        Band(double hz) {
            filter = new HighPass(Math.min(0.41, CUTOFF * hz / tiling.rateHz));
            Arrays.setAll(firstGroups, depth -> tiling.groupAt(depth, hz));
        }

        void advance(float[] audio) {
            int size = tiling.frame / TICKS;
            System.arraycopy(powers, TICKS, powers, 0, 3 * TICKS);
            System.arraycopy(before, TICKS, before, 0, 3 * TICKS);
            for (int t = 3 * TICKS; t < 4 * TICKS; t++) {
                powers[t] = filter.power(audio, t * size, size);
                envelope = smooth(envelope, powers[t] + QUIET);
                before[t] = 1 / envelope;
            }
            float later = envelope;
            for (int t = 4 * TICKS - 1; t >= 0; t--) {
                later = smooth(later, powers[t] + QUIET);
                after[t] = 1 / later;
            }
        }

        /** Returns the sum of the powers under the window, times the highest ratio of the window to the sound, both smoothed alike. */
        float spread(int first, int length) {
            float sum = 0;
            float rising = 0;
            float falling = 0;
            float worst = 0;
            for (int i = 0, back = length - 1; i < length; i++, back--) {
                sum += window[i] * powers[first + i];
                rising = smooth(rising, window[i]);
                falling = smooth(falling, window[back]);
                worst = Math.max(worst, Math.max(rising * before[first + i], falling * after[first + back]));
            }
            return sum * worst;
        }

        private float smooth(float mean, float next) {
            return decay * mean + (1 - decay) * next;
        }
    }
}
