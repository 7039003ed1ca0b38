package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.RangeCoder;

/**
 * Codes a whole number, given the size that is expected of it. The expected sizes fall into classes, four to the octave, and each
 * class has fixed chances: a size exceeds {@code i} with the chance {@code exp(−((i + 0.75)/s)^1.3)}, where {@code s} gives the
 * class's mean, and a small share follows a wider law, for the peak that nothing foretold.
 */
final class LineChances {
    static final int LARGEST = 1 << 24;

    /** The classes go from 1/64 up to 4. Beyond that the last four repeat, for the number without its low bits. */
    private static final int CLASSES = 32;

    private static final int LOWEST_CLASS = Float.floatToRawIntBits(1f / 64) >> 21;

    /** The size that stands for itself and all larger ones. */
    private static final int ESCAPE = 20;

    /** The symbols are 0, 1, −1, 2, −2 and so on. A row has one entry more. */
    private static final int ROW = 2 * ESCAPE + 2;

    private static final int[] SUMS = sums();

    private LineChances() {}

    private static int[] sums() {
        int[] sums = new int[(CLASSES + 4) * ROW];
        for (int c = 0; c < CLASSES + 4; c++) {
            double mean = Float.intBitsToFloat(((LOWEST_CLASS + (c < CLASSES ? c : c - 4)) << 21) + (1 << 20));
            double scale = scaleFor(c < CLASSES ? mean : mean - 0.45);
            int sum = RangeCoder.WHOLE;
            for (int symbol = ROW - 1; symbol > 0; symbol--) {
                sums[c * ROW + symbol] = sum;
                int size = symbol / 2;
                double chance = exceeds(size - 1, scale) - (size == ESCAPE ? 0 : exceeds(size, scale));
                sum -= Math.max(1, (int) (chance / 2 * RangeCoder.WHOLE));
            }
        }
        return sums;
    }

    private static double scaleFor(double mean) {
        double scale = 1;
        for (int round = 0; round < 12; round++) {
            double sum = 0;
            for (int size = 0; size < 2 * ESCAPE; size++) {
                sum += exceeds(size, scale);
            }
            scale *= StrictMath.pow(mean / sum, mean < 0.3 ? 0.25 : 0.6);
        }
        return scale;
    }

    private static double exceeds(int size, double scale) {
        double x = (size + 0.75) / scale;
        return size < 0 ? 1 : 0.97 * StrictMath.exp(-StrictMath.pow(x, 1.3)) + 0.03 * StrictMath.exp(-x / 2.5);
    }

    /** Writes a number, or reads one, and returns it. Whatever a damaged packet makes of the expected size, it has a class. */
    static int code(RangeCoder coder, int value, float expected) {
        int rank = Math.max(0, (Float.floatToIntBits(expected) >> 21) - LOWEST_CLASS);
        int shift = Math.min(22, Math.max(0, (rank - CLASSES + 4) >> 2));
        int size = Math.abs(value);
        int high = Math.min(ESCAPE, size >> shift);
        int row = shift == 0 ? rank : CLASSES + (rank & 3);
        int symbol = coder.symbol(SUMS, row * ROW, Math.max(0, 2 * high - (-value >>> 31)));
        high = (symbol + 1) >> 1;
        int sign = 2 * (symbol & 1) - 1;
        if (shift == 0 && high < ESCAPE) {
            return sign * high;
        }
        long all = high < ESCAPE ? high : (long) ESCAPE + coder.number(SUMS, 0, 0, (size >> shift) - ESCAPE);
        size = (int) Math.min(LARGEST, all << shift | coder.raw(size, shift));
        return size * (high > 0 || size == 0 ? sign : 1 - 2 * coder.raw(value >>> 31, 1));
    }
}
