package dev.polyband.formats.internal;

import java.util.Arrays;

/** Gathers bits, the highest first. */
public final class BitWriter {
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
        for (count += width; count >= 8; count -= 8) {
            bytes[size++] = (byte) (pending >> (count - 8));
        }
        return this;
    }

    public void zeros(long width) {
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
