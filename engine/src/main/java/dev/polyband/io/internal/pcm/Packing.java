package dev.polyband.io.internal.pcm;

import dev.polyband.Encoding;
import dev.polyband.internal.kernel.Floats;
import java.nio.ByteOrder;
import java.util.List;

/** How a file stores one uncompressed sample. */
record Packing(Kind kind, int bytes, ByteOrder order) {
    enum Kind {
        SIGNED,
        UNSIGNED,
        FLOAT,
        MU_LAW,
        A_LAW,
        /** ALSA's S24_LE, as arecord saves it: 24 bits at the bottom of four bytes. */
        LOW_24
    }

    Packing {
        if (kind == Kind.FLOAT ? bytes != 4 && bytes != 8 : bytes < 1 || bytes > 8) {
            throw new IllegalArgumentException("its header is damaged: it states samples of " + bytes + " bytes");
        }
    }

    /** Returns the nearest encoding that can be written. */
    Encoding encoding() {
        return switch (kind) {
            case FLOAT -> bytes == 4 ? Encoding.F32 : Encoding.F64;
            case MU_LAW, A_LAW -> Encoding.S16;
            case LOW_24 -> Encoding.S24;
            case SIGNED, UNSIGNED ->
                List.of(Encoding.U8, Encoding.S16, Encoding.S24, Encoding.S32).get(Math.min(4, bytes) - 1);
        };
    }

    /** Returns the value of each byte, for packings of one byte; the laws are those of G.711. */
    float[] table() {
        return Floats.of(256, code -> switch (kind) {
            case MU_LAW -> (code < 128 ? -1 : 1) * (((((~code & 15) << 3) + 132) << (~code >> 4 & 7)) - 132) / 32768.0;
            case A_LAW -> {
                int exponent = (code ^ 0x55) >> 4 & 7;
                int magnitude = (((code ^ 0x55) & 15) << 4) + 8;
                yield (code < 128 ? -1 : 1)
                        * (exponent == 0 ? magnitude : (magnitude + 256) << (exponent - 1))
                        / 32768.0;
            }
            case UNSIGNED -> (code - 128) / 128.0;
            default -> (byte) code / 128.0;
        });
    }
}
