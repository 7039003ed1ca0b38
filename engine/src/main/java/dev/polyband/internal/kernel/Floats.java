package dev.polyband.internal.kernel;

import java.util.function.IntToDoubleFunction;

/** Tables that are computed in double and kept as floats. */
public final class Floats {
    private Floats() {}

    public static float[] of(int length, IntToDoubleFunction entry) {
        float[] table = new float[length];
        for (int i = 0; i < length; i++) { table[i] = (float) entry.applyAsDouble(i); }
        return table;
    }
}
