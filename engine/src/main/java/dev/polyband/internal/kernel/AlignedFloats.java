package dev.polyband.internal.kernel;

/**
 * Floats that start on a cache line, since a vector that spans two lines takes twice as long to load or store. The
 * garbage collector may move the array at any time, so the floats follow the line within it. For one thread at a time.
 */
public final class AlignedFloats {
    /** Calls of {@link #align} between two looks at the address. */
    private static final int PATIENCE = 200;

    /** Has the room of {@link Floats#roomy}. */
    public final float[] data;

    private final Object[] holder;
    private final int length;
    private int origin;
    private int wait;

    public AlignedFloats(int length) {
        this.length = length;
        data = Floats.roomy(length + HeapAddresses.LINE_FLOATS);
        holder = new Object[] {data};
        origin = HeapAddresses.firstOnLine(holder);
    }

    public static AlignedFloats copyOf(float[] values) {
        AlignedFloats copy = new AlignedFloats(values.length);
        System.arraycopy(values, 0, copy.data, copy.origin, values.length);
        return copy;
    }

    /** Returns the index of the first float, which holds until the next {@link #align}. */
    public int origin() {
        return origin;
    }

    /** Now and then, moves the floats back onto a line. Returns their {@link #origin}, and allocates nothing. */
    public int align() {
        return align(1);
    }

    /** Does the same, in place of so many calls. */
    public int align(int calls) {
        wait -= calls;
        if (wait < 0) {
            follow();
        }
        return origin;
    }

    /** Has no branch: one that is first taken after warm-up would send the kernel around it back to the interpreter. */
    private void follow() {
        int wanted = HeapAddresses.firstOnLine(holder);
        System.arraycopy(data, origin, data, wanted, length * Integer.signum(origin ^ wanted));
        origin = wanted;
        wait = PATIENCE;
    }
}
