package dev.polyband.formats.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Reads bits, the highest first. Just past the end it reads zeros, and then throws {@link IndexOutOfBoundsException}. */
public final class BitReader {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    /** However a word lies on the bytes, this many of its bits are fresh. */
    private static final int WINDOW = 56;

    private final byte[] bytes;
    private int position;

    public BitReader(byte[] bytes, int firstByte) {
        this.bytes = Arrays.copyOf(bytes, bytes.length + Long.BYTES);
        position = 8 * firstByte;
    }

    private long window() {
        return (long) WORD.get(bytes, position >>> 3) << (position & 7);
    }

    /** Reads up to 31 bits. */
    public int get(int width) {
        long window = window();
        position += width;
        return (int) (window >>> 1 >>> (63 - width));
    }

    /** Reads up to 56 bits of two's complement. */
    public long signed(int width) {
        long window = window();
        position += width;
        return width == 0 ? 0 : window >> (64 - width);
    }

    /** Counts the zeros before the next one, and passes over both. */
    public int unary() {
        int from = position;
        int zeros;
        while ((zeros = Long.numberOfLeadingZeros(window())) >= WINDOW) {
            position += WINDOW;
        }
        position += zeros + 1;
        return position - from - 1;
    }

    /** Reads Rice codes into a range, and unfolds them: 0, 1, 2, 3 become 0, -1, 1, -2. */
    public void signedRice(long[] values, int from, int to, int lowBits) {
        for (int n = from; n < to; n++) {
            long window = window();
            int zeros = Long.numberOfLeadingZeros(window);
            int width = zeros + 1 + lowBits;
            long folded;
            if (width <= WINDOW) {
                // The one that ends the zeros is read with the low bits, and so counts as a zero itself.
                folded = ((zeros - 1L) << lowBits) + (window >>> -width);
                position += width;
            } else {
                folded = (long) unary() << lowBits | get(lowBits);
            }
            values[n] = folded >>> 1 ^ -(folded & 1);
        }
    }

    public void alignToByte() {
        position += -position & 7;
    }

    /** Returns the bits before the next one. */
    public int position() {
        return position;
    }
}
