package dev.polyband.effects.internal.voice;

/** The least value of each band in the last few steps. The window moves on by a sixth of its length at a time. */
final class RecentMinimum extends Part<Grid> {
    private static final int PARTS = 6;
    private static final float NONE = 1e30f;

    /** The result. */
    final float[] least = row(grid.size, NONE);

    private final float[][] parts = rows(PARTS, grid.size, NONE);
    private final int stepsAPart;
    private int part;
    private int stepsInPart;

    RecentMinimum(Grid grid, double seconds) {
        super(grid);
        stepsAPart = Math.max(1, grid.steps(seconds) / PARTS);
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
        copyRows(other);
        part = other.part;
        stepsInPart = other.stepsInPart;
    }

    void reset() {
        resetRows();
        stepsInPart = 0;
    }
}
