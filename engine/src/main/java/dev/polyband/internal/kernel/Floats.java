package dev.polyband.internal.kernel;

import java.util.function.IntToDoubleFunction;

/** Makes and mends arrays of floats. */
public final class Floats {
    private static final int SPARE = 512;

    private Floats() {}

    /**
     * Returns an array with room to spare, for vector loops. C2 may check the bounds of a pass that it then drops, one past
     * the last. If that check fails even once, it compiles every later bounds check of the Vector API the slow way.
     */
    public static float[] roomy(int length) {
        return new float[length + SPARE];
    }

    /** Zeroes the values of a range that fail {@link Kernels#isSound}, and returns their number. */
    public static int scrub(float[] values, int at, int length) {
        int count = 0;
        for (int i = at; i < at + length; i++) {
            if (!(Math.abs(values[i]) <= Kernels.LARGEST_SOUND)) {
                values[i] = 0;
                count++;
            }
        }
        return count;
    }

    /** Returns a table that is computed in double. */
    public static float[] of(int length, IntToDoubleFunction entry) {
        float[] table = new float[length];
        for (int i = 0; i < length; i++) {
            table[i] = (float) entry.applyAsDouble(i);
        }
        return table;
    }
}
