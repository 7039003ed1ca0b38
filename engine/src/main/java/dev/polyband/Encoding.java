package dev.polyband;

/** How a file or a device stores one sample. Full scale is ±1 in all of them. */
public enum Encoding {
    /** 8-bit unsigned integer. */
    U8(8),
    /** 16-bit signed integer. */
    S16(16),
    /** 24-bit signed integer. */
    S24(24),
    /** 32-bit signed integer. */
    S32(32),
    /** 32-bit float, which keeps values beyond full scale. */
    F32(32),
    /** 64-bit float. The stream itself has 32 bits. */
    F64(64);

    private final int bits;

    Encoding(int bits) {
        this.bits = bits;
    }

    public int bits() {
        return bits;
    }

    public boolean isFloat() {
        return this == F32 || this == F64;
    }
}
