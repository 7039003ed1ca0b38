package dev.polyband.internal.stream;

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
     * @param overhang how far past the end a kernel's spare lanes may reach
     *
     */
    public History(int keep, int mostAppended, int overhang) {
        this.keep = keep;
        // The spare room makes moves rare enough to cost under one copy a value.
        capacity = 3 * keep + 2 * mostAppended;
        data = new float[capacity + overhang];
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
