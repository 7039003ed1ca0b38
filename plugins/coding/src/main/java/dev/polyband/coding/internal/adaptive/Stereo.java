package dev.polyband.coding.internal.adaptive;

import java.util.Arrays;

/**
 * Rotates each group of a pair of channels so that the first takes most of the sound. An angle of 0 keeps left and right, a
 * quarter of the half turn gives sum and difference, and the others serve sources that are panned.
 */
final class Stereo {
    static final int ANGLE_BITS = 5;

    /** In half a turn. */
    static final int ANGLES = 1 << ANGLE_BITS;

    private static final float[] COS = new float[ANGLES];
    private static final float[] SIN = new float[ANGLES];

    /** What a new angle must save. */
    private static final double CHANGE_BITS = 8;

    static {
        for (int a = 0; a < ANGLES; a++) {
            COS[a] = (float) Math.cos(Math.PI * a / ANGLES);
            SIN[a] = (float) Math.sin(Math.PI * a / ANGLES);
        }
    }

    private final Tiling tiling;
    private final int pair;

    /** By finest group. */
    private final int[] latest;

    Stereo(Tiling tiling, int pair) {
        this.tiling = tiling;
        this.pair = pair;
        latest = new int[tiling.groups(0)];
        Arrays.fill(latest, ANGLES / 4);
    }

    /** Rotates some lines by an angle, or with a direction of −1, back. */
    static void rotate(float[] first, float[] second, int from, int to, int angle, int direction) {
        float cos = COS[angle];
        float sin = direction * SIN[angle];
        for (int k = from; k < to; k++) {
            float x = first[k];
            first[k] = cos * x + sin * second[k];
            second[k] = cos * second[k] - sin * x;
        }
    }

    /** Chooses a block's angles, and rotates its lines, its weights and its guards, which are by channel and group. */
    void turn(PendingBlock block, float[][] weights, double level) {
        float[] left = block.lines[2 * pair];
        float[] right = block.lines[2 * pair + 1];
        float[][] guards = block.guards;
        int[] edges = tiling.edges[block.depth];
        int[] span = tiling.spans[block.depth];
        for (int g = 0; g + 1 < edges.length; g++) {
            Moments moments = Moments.of(left, right, edges[g], edges[g + 1]);
            Harm ofLeft = new Harm(weights[2 * pair][g] / level, guards[2 * pair][g]);
            Harm ofRight = new Harm(weights[2 * pair + 1][g] / level, guards[2 * pair + 1][g]);
            int angle = latest[span[g]];
            double least = moments.bits(angle, ofLeft, ofRight) - CHANGE_BITS;
            for (int other : new int[] {moments.principalAngle(), 0}) {
                double bits = moments.bits(other, ofLeft, ofRight);
                angle = bits < least ? other : angle;
                least = Math.min(least, bits);
            }
            angle = moments.isNarrowerAt(angle) ? moments.principalAngle() : angle;
            Arrays.fill(latest, span[g], span[g + 1], angle);
            block.angles[pair][g] = angle;
            rotate(left, right, edges[g], edges[g + 1], angle, 1);
            mix(angle, weights, g);
            mix(angle, guards, g);
        }
    }

    private void mix(int angle, float[][] values, int group) {
        float left = values[2 * pair][group];
        float right = values[2 * pair + 1][group];
        values[2 * pair][group] = (float) mix(angle, left, right);
        values[2 * pair + 1][group] = (float) mix(angle, right, left);
    }

    /** Noise in a rotated channel reaches each ear with the square of a sine or a cosine. */
    private static double mix(int angle, double own, double other) {
        return COS[angle] * COS[angle] * own + SIN[angle] * SIN[angle] * other;
    }

    /** One over the noise that a channel may have, by its threshold and by its {@link Smear}. */
    private record Harm(double weight, double guard) {
        /** Returns how far a signal stands above its noise, once this channel is rotated towards another. */
        double ratio(double signal, int angle, Harm other) {
            return signal
                    * Math.max(mix(angle, weight, other.weight), Smear.binding(signal, mix(angle, guard, other.guard)));
        }
    }

    /** The mean squares and the mean product of some lines. */
    private record Moments(int count, double left, double right, double product) {
        static Moments of(float[] first, float[] second, int from, int to) {
            float left = 0;
            float right = 0;
            float product = 0;
            for (int k = from; k < to; k++) {
                left += first[k] * first[k];
                right += second[k] * second[k];
                product += first[k] * second[k];
            }
            double count = to - from;
            return new Moments(to - from, left / count, right / count, product / count);
        }

        int principalAngle() {
            return (int) Math.round(Math.atan2(2 * product, left - right) / (2 * Math.PI) * ANGLES) & ANGLES - 1;
        }

        private double first(int angle) {
            return Math.max(0, mix(angle, left, right) + 2 * COS[angle] * SIN[angle] * product);
        }

        double bits(int angle, Harm ofLeft, Harm ofRight) {
            double first = first(angle);
            double second = Math.max(0, left + right - first);
            return count
                    * Math.log((1 + ofLeft.ratio(first, angle, ofRight)) * (1 + ofRight.ratio(second, angle, ofLeft)))
                    / Math.log(4);
        }

        /**
         * Tells whether the sound comes from one direction, and an angle misses it widely. That costs no bits if the group is only
         * filled with noise, but the noise would then come from all round.
         */
        boolean isNarrowerAt(int angle) {
            double total = left + right;
            double least = (total - Math.sqrt((left - right) * (left - right) + 4 * product * product)) / 2;
            return count >= 32 && Math.min(first(angle), total - first(angle)) > 2 * least + 0.03 * total;
        }
    }
}
