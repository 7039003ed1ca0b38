package dev.polyband.level;

import dev.polyband.Tapers;

/**
 * Finds the peaks of a wave between its samples.
 *
 * <p>It interpolates four times over, as BS.1770 asks, with a sinc of 32 taps under a Kaiser window. A parabola through the
 * highest points then finds the peak between those, which they alone would miss by up to 0.7 dB. A tone reads within 0.05 dB up to
 * 0.41 of the rate. Above that, the filter fades out.
 */
final class TruePeak {
    /** The samples on each side of a gap that are needed to find its peak. */
    static final int REACH = 16;

    private static final double KAISER_BETA = 9;

    // By the distance from the gap. The filters of the first and third quarter mirror each other, so they are the sum
    // and the
    // difference of an even and an odd one.
    private static final float[] MIDDLE = new float[REACH];
    private static final float[] EVEN = new float[REACH];
    private static final float[] ODD = new float[REACH];

    /** The wave strays from the line between two samples by less than this times the largest second difference in reach. */
    private static final float MOST_STRAY = 0.5f;

    static {
        for (int k = 0; k < REACH; k++) {
            MIDDLE[k] = (float) tap(k + 0.5);
            EVEN[k] = (float) ((tap(k + 0.25) + tap(k + 0.75)) / 2);
            ODD[k] = (float) ((tap(k + 0.25) - tap(k + 0.75)) / 2);
        }
    }

    private TruePeak() {}

    private static double tap(double distance) {
        double window = Tapers.kaiser(KAISER_BETA, distance / REACH) / Tapers.kaiser(KAISER_BETA, 0);
        return window * StrictMath.sin(Math.PI * distance) / (Math.PI * distance);
    }

    /** Returns how far the wave may be from the straight line across any gap whose reach lies within a range. */
    static float mostStray(float[] x, int from, int to) {
        float bend = 0;
        for (int n = from + 1; n < to - 1; n++) {
            bend = larger(bend, Math.abs(x[n - 1] + x[n + 1] - 2 * x[n]));
        }
        return MOST_STRAY * bend;
    }

    /** Unlike {@link Math#max}, it passes over a second value that is NaN, and is quick. */
    static float larger(float first, float second) {
        return second > first ? second : first;
    }

    /** Returns the highest size of the wave from {@code x[at]} to the next sample. */
    static float after(float[] x, int at) {
        float middle = 0;
        float even = 0;
        float odd = 0;
        for (int k = 0; k < REACH; k++) {
            float before = x[at - k];
            float later = x[at + 1 + k];
            middle += MIDDLE[k] * (before + later);
            even += EVEN[k] * (before + later);
            odd += ODD[k] * (before - later);
        }
        float first = even + odd;
        float third = even - odd;
        float peak = larger(Math.abs(x[at]), Math.abs(x[at + 1]));
        peak = larger(peak, summit(x[at], first, middle));
        peak = larger(peak, summit(first, middle, third));
        return larger(peak, summit(middle, third, x[at + 1]));
    }

    /** Returns the size of the parabola's extreme, if that lies among the three points, and else of the one in the middle. */
    private static float summit(float left, float centre, float right) {
        float bend = 2 * centre - left - right;
        float slope = (right - left) / 2;
        return Math.abs(Math.abs(slope) < Math.abs(bend) ? centre + slope * (slope / (2 * bend)) : centre);
    }
}
