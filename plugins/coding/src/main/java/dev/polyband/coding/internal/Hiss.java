package dev.polyband.coding.internal;

/** The noise that stands in for values that were rounded to zero. A file always decodes to the same noise. */
public final class Hiss {
    /** The smallest size, as a share of the largest. Even sizes keep the energy of a few values near its mean. */
    private static final float FLAT = 0.5f;

    private int state;

    /** Starts a packet's own sequence. */
    public void restart(int packet) {
        state = 0x9e37_79b9 * (packet + 1);
    }

    /** Replaces the zeros in a range by noise of a root mean square. */
    public void fill(float[] values, int from, int to, float size) {
        if (size == 0) {
            return;
        }
        float scale = size / (float) Math.sqrt(FLAT * FLAT + FLAT * (1 - FLAT) + (1 - FLAT) * (1 - FLAT) / 3);
        for (int k = from; k < to; k++) {
            state = 1_664_525 * state + 1_013_904_223;
            float even = state * 0x1p-31f;
            float noise = scale * (Math.copySign(FLAT, even) + (1 - FLAT) * even);
            values[k] = values[k] == 0 ? noise : values[k];
        }
    }
}
