package dev.polyband.internal.kernel;

import java.util.function.IntToDoubleFunction;

/** Tables that are computed in double and kept as floats. */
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

    public static float[] of(int length, IntToDoubleFunction entry) {
        float[] table = new float[length];
        for (int i = 0; i < length; i++) {
            table[i] = (float) entry.applyAsDouble(i);
        }
        return table;
    }
}
