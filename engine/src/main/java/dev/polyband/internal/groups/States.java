package dev.polyband.internal.groups;

import dev.polyband.internal.kernel.AlignedFloats;
import java.util.Arrays;

/** What some recursive filters remember of one channel. */
final class States {
    /** A state below this is set to zero, this often, since decay would otherwise end in slow subnormal numbers. */
    private static final float TINY = 1e-11f;

    private static final int FLUSH_FRAMES = 64;

    final float[] data;

    private final AlignedFloats store;
    private final int length;
    private int frames;

    States(int length) {
        this.length = length;
        store = new AlignedFloats(length);
        data = store.data;
    }

    /** Starts a frame, and returns where the states lie in it. */
    int next() {
        int origin = store.align();
        if (++frames == FLUSH_FRAMES) {
            frames = 0;
            for (int i = origin; i < origin + length; i++) {
                data[i] = Math.abs(data[i]) > TINY ? data[i] : 0;
            }
        }
        return origin;
    }

    void copy(States other) {
        System.arraycopy(other.data, other.store.origin(), data, store.origin(), length);
        frames = other.frames;
    }

    void reset() {
        Arrays.fill(data, 0);
        frames = 0;
    }
}
