package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/** The least value of each band in the last few steps. The window moves on by a sixth of its length at a time. */
final class RecentMinimum {
    private static final int PARTS = 6;
    private static final float NONE = 1e30f;

    /** The result. */
    final float[] least;

    private final float[][] parts;
    private final int stepsAPart;
    private int part;
    private int stepsInPart;

    RecentMinimum(int bands, int steps) {
        least = new float[bands];
        parts = new float[PARTS][bands];
        stepsAPart = Math.max(1, steps / PARTS);
        reset();
    }

    void add(float[] values) {
        if (stepsInPart >= stepsAPart) {
            stepsInPart = 0;
            part = (part + 1) % PARTS;
            Rows.copy(parts[part], values);
            Rows.copy(least, values);
            for (float[] earlier : parts) {
                Rows.lower(least, earlier, 1);
            }
        }
        stepsInPart++;
        Rows.lower(parts[part], values, 1);
        Rows.lower(least, values, 1);
    }

    /** Forgets any value below these. */
    void raise(float[] values, float factor) {
        Rows.raise(least, values, factor);
        for (float[] earlier : parts) {
            Rows.raise(earlier, values, factor);
        }
    }

    void copy(RecentMinimum other) {
        Rows.copy(least, other.least);
        for (int i = 0; i < PARTS; i++) {
            Rows.copy(parts[i], other.parts[i]);
        }
        part = other.part;
        stepsInPart = other.stepsInPart;
    }

    void reset() {
        Arrays.fill(least, NONE);
        for (float[] earlier : parts) {
            Arrays.fill(earlier, NONE);
        }
        part = 0;
        stepsInPart = 0;
    }
}
