package dev.polyband.formats.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Gathers bits, the highest first. */
public final class BitWriter {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private static final int MOST_WIDTH = 48;

    private byte[] bytes = new byte[64];
    private int size;
    private long pending;
    private int count;

    /** Appends the low bits of a value: up to 48. */
    public BitWriter put(long value, int width) {
        if (size + Long.BYTES > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * bytes.length);
        }
        pending = pending << width | (value & (1L << width) - 1);
        count += width;
        // Eight bytes go out at once. The next call writes over those that were not yet whole.
        LONGS.set(bytes, size, pending << -count);
        size += count >> 3;
        count &= 7;
        return this;
    }

    /** Appends a range of values as Rice codes: each one's high part in unary, and then its low bits. */
    public void putRice(long[] values, int from, int to, int lowBits) {
        long one = 1L << lowBits;
        int n = putShortRice(values, from, to, lowBits);
        while (n < to) {
            zeros(values[n] >> lowBits);
            put(one | (values[n] & one - 1), lowBits + 1);
            n = putShortRice(values, n + 1, to, lowBits);
        }
    }

    /** Does as {@link #put} does, with the state in registers. Returns the place of the first code that is too long for that. */
    private int putShortRice(long[] values, int from, int to, int lowBits) {
        int most = size + Long.BYTES + MOST_WIDTH / 8 * (to - from);
        byte[] out = most > bytes.length ? Arrays.copyOf(bytes, 2 * most) : bytes;
        long one = 1L << lowBits;
        long bits = pending;
        int held = count;
        int at = size;
        int n = from;
        for (; n < to; n++) {
            long width = (values[n] >> lowBits) + lowBits + 1;
            if (width > MOST_WIDTH) {
                break;
            }
            bits = bits << width | one | (values[n] & one - 1);
            held += (int) width;
            LONGS.set(out, at, bits << -held);
            at += held >> 3;
            held &= 7;
        }
        bytes = out;
        pending = bits;
        count = held;
        size = at;
        return n;
    }

    private void zeros(long width) {
        for (long left = width; left > 0; left -= 32) {
            put(0, (int) Math.min(32, left));
        }
    }

    /** Pads to a whole byte, and returns everything so far. */
    public byte[] bytes() {
        put(0, -count & 7);
        return Arrays.copyOf(bytes, size);
    }

    /** Pads to a whole byte, and appends the CRC of everything so far. */
    public void putCrc(Crc crc) {
        put(0, -count & 7);
        put(crc.update(0, bytes, 0, size), crc.width());
    }
}
