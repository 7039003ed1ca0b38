package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * Arithmetic on rows of equal length. The JIT compiler vectorises a loop only if it is short, has no branch, and gives
 * every array the same index, so the loops of this package are many and small.
 */
final class Rows {
    /** Added to powers, so that none decays into slow subnormal numbers and none divides by zero: -160 dB. */
    static final float SILENCE = 1e-16f;

    private Rows() {}

    /** Returns the share of a step that an average with this time constant covers in one update. */
    static float share(double seconds, double stepSeconds) {
        return (float) -Math.expm1(-stepSeconds / seconds);
    }

    /** Returns a time as a number of steps, at least one. */
    static int steps(double seconds, double stepSeconds) {
        return (int) Math.max(1, Math.round(seconds / stepSeconds));
    }

    /** Moves an average towards new values by a share of the way. */
    static void follow(float[] average, float[] values, float share) {
        for (int k = 0; k < average.length; k++) {
            average[k] += share * (values[k] - average[k]);
        }
    }

    static void add(float[] sum, float[] values, float factor) {
        for (int k = 0; k < sum.length; k++) {
            sum[k] += factor * values[k];
        }
    }

    static void scale(float[] result, float[] values, float factor) {
        for (int k = 0; k < result.length; k++) {
            result[k] = factor * values[k];
        }
    }

    static void multiply(float[] result, float[] a, float[] b) {
        for (int k = 0; k < result.length; k++) {
            result[k] = a[k] * b[k];
        }
    }

    static void divide(float[] result, float[] a, float[] b) {
        for (int k = 0; k < result.length; k++) {
            result[k] = a[k] / b[k];
        }
    }

    /** Lowers each value to at most {@code factor} times its limit. */
    static void lower(float[] values, float[] limits, float factor) {
        for (int k = 0; k < values.length; k++) {
            values[k] = Math.min(values[k], factor * limits[k]);
        }
    }

    /** Raises each value to at least {@code factor} times its limit. */
    static void raise(float[] values, float[] limits, float factor) {
        for (int k = 0; k < values.length; k++) {
            values[k] = Math.max(values[k], factor * limits[k]);
        }
    }

    static void clamp(float[] values, float least, float most) {
        for (int k = 0; k < values.length; k++) {
            values[k] = Math.min(Math.max(values[k], least), most);
        }
    }

    /** Tells whether powers hold next to nothing beyond {@link #SILENCE}. */
    static boolean isSilent(float[] powers) {
        return sum(powers) < 2 * SILENCE * powers.length;
    }

    static boolean anyAbove(float[] values, float limit) {
        for (float value : values) {
            if (value > limit) {
                return true;
            }
        }
        return false;
    }

    static float sum(float[] values) {
        return sum(values, 0, values.length);
    }

    /** Sums in four chains, since one would wait for each addition. */
    static float sum(float[] values, int from, int to) {
        float a = 0;
        float b = 0;
        float c = 0;
        float d = 0;
        int k = from;
        for (; k + 3 < to; k += 4) {
            a += values[k];
            b += values[k + 1];
            c += values[k + 2];
            d += values[k + 3];
        }
        for (; k < to; k++) {
            a += values[k];
        }
        return a + b + c + d;
    }

    /** Returns the sum of the square roots, in which a few loud bands count for less. It overwrites {@code scratch}. */
    static float sumOfRoots(float[] values, float[] scratch) {
        for (int k = 0; k < scratch.length; k++) {
            scratch[k] = (float) Math.sqrt(values[k]);
        }
        return sum(scratch);
    }

    /** Copies as much as both rows hold. */
    static void copy(float[] target, float[] source) {
        System.arraycopy(source, 0, target, 0, Math.min(target.length, source.length));
    }

    static void clear(float[] values) {
        Arrays.fill(values, 0);
    }

    /** Moves each row of an array one place on, and returns the last, which is now the first. */
    static <T> T rotate(T[] rows) {
        T last = rows[rows.length - 1];
        System.arraycopy(rows, 0, rows, 1, rows.length - 1);
        rows[0] = last;
        return last;
    }

    /** Fills a long row with repeats of a short one. */
    static void repeat(float[] target, float[] source) {
        for (int at = 0; at < target.length; at += source.length) {
            System.arraycopy(source, 0, target, at, source.length);
        }
    }

    /** Adds up the short rows of which a long one consists. It overwrites {@code scratch}, which is a short one. */
    static void fold(float[] sum, float[] source, float[] scratch) {
        copy(sum, source);
        for (int at = sum.length; at < source.length; at += sum.length) {
            System.arraycopy(source, at, scratch, 0, sum.length);
            add(sum, scratch, 1);
        }
    }
}
