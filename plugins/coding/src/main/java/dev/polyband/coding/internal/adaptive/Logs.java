package dev.polyband.coding.internal.adaptive;

/** Logarithms for the encoder's estimates, read off a float's bits. They are within 0.09 of an octave. */
final class Logs {
    private static final int ONE = Float.floatToRawIntBits(1);
    private static final float OCTAVE = 1 << 23;

    private Logs() {}

    static float log2(float positive) {
        return (Float.floatToRawIntBits(positive) - ONE) / OCTAVE;
    }

    static float power(float positive, float exponent) {
        return Float.intBitsToFloat(ONE + (int) (exponent * (Float.floatToRawIntBits(positive) - ONE)));
    }

    /** Returns the sum of {@code log2(1 + weight·x²)} over some lines. */
    static float sum(float[] lines, int from, int to, float weight) {
        long sum = 0;
        for (int k = from; k < to; k++) {
            sum += Float.floatToRawIntBits(1 + weight * lines[k] * lines[k]) - ONE;
        }
        return sum / OCTAVE;
    }
}
