package dev.polyband.formats.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Gathers bits, the highest first. */
public final class BitWriter {
    private static final VarHandle LONGS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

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
        for (int n = from; n < to; n++) {
            long high = values[n] >> lowBits;
            long code = 1L << lowBits | (values[n] & (1L << lowBits) - 1);
            if (high + lowBits < 48) {
                put(code, (int) high + lowBits + 1);
            } else {
                zeros(high);
                put(code, lowBits + 1);
            }
        }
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
