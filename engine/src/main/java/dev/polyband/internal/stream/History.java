package dev.polyband.internal.stream;

import dev.polyband.internal.kernel.Floats;
import java.util.Arrays;

/**
 * The recent past of a signal in one unbroken run, so that kernels need no modulo. New values are appended, and when
 * the array is used up the part still needed moves back to its start.
 */
public final class History {
    public final float[] data;
    private final int keep;
    private final int capacity;
    private int end;

    /**
     * Sizes are in floats.
     *
     * @param keep how far back readers look
     * @param mostAppended the longest run appended at once
     *
     *
     */
    public History(int keep, int mostAppended) {
        this.keep = keep;
        // The spare room makes moves rare enough to cost under one copy a value.
        capacity = 3 * keep + 2 * mostAppended;
        data = Floats.roomy(capacity);
        end = keep;
    }

    /** Makes room for {@code count} new values and returns where they go. */
    public int append(int count) {
        if (end + count > capacity) {
            System.arraycopy(data, end - keep, data, 0, keep);
            end = keep;
        }
        end += count;
        return end - count;
    }

    public void reset() {
        Arrays.fill(data, 0);
        end = keep;
    }
}
