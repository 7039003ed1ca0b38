package dev.polyband.internal.stream;

import dev.polyband.internal.kernel.AlignedFloats;
import java.util.Arrays;

/**
 * The recent past of a signal in one unbroken run, so that kernels need no modulo. New values are appended, and when
 * the array is used up the part still needed moves back to its start.
 */
public final class History {
    private static final int LINE = 16;

    public final float[] data;

    private final AlignedFloats store;
    private final int keep;
    private final int start;
    private final int capacity;
    private int end;

    /**
     * Sizes are in floats.
     *
     * @param keep how far back readers look
     * @param mostAppended the longest run appended at once
     */
    public History(int keep, int mostAppended) {
        this(keep, mostAppended, 0);
    }

    /** Makes cache lines start {@code lag} floats before the signal does. */
    public History(int keep, int mostAppended, int lag) {
        this.keep = keep;
        start = keep + Math.floorMod(lag - keep, LINE);
        // The spare room makes moves rare enough to cost under one copy a value.
        capacity = 3 * keep + 2 * mostAppended + LINE;
        store = new AlignedFloats(capacity);
        data = store.data;
        end = start;
    }

    /** Makes room for {@code count} new values and returns where they go. Earlier answers no longer hold. */
    public int append(int count) {
        int origin = store.align();
        if (end + count > capacity) {
            int dropped = (end - keep) & -LINE;
            end -= dropped;
            System.arraycopy(data, origin + dropped, data, origin, end);
        }
        end += count;
        return origin + end - count;
    }

    public void reset() {
        Arrays.fill(data, 0);
        end = start;
    }
}
