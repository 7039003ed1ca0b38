package dev.polyband.formats.internal;

import java.io.ByteArrayOutputStream;

/** Gathers bits, the highest first. */
final class Bits {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private long pending;
    private int count;

    /** Appends the low bits of a value: up to 48. */
    Bits put(long value, int width) {
        pending = pending << width | (value & (1L << width) - 1);
        for (count += width; count >= 8; count -= 8) {
            bytes.write((int) (pending >> (count - 8)));
        }
        return this;
    }

    void zeros(long width) {
        for (long left = width; left > 0; left -= 32) {
            put(0, (int) Math.min(32, left));
        }
    }

    /** Pads to a whole byte, and returns everything so far. */
    byte[] bytes() {
        put(0, -count & 7);
        return bytes.toByteArray();
    }

    /** Pads to a whole byte, and appends the CRC of everything so far. */
    void putCrc(int polynomial, int width) {
        int crc = 0;
        for (byte b : bytes()) {
            crc ^= (b & 0xff) << (width - 8);
            for (int i = 0; i < 8; i++) {
                crc = crc << 1 ^ ((crc >> (width - 1) & 1) * polynomial);
            }
        }
        put(crc, width);
    }
}
