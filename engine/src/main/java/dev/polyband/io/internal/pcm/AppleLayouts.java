package dev.polyband.io.internal.pcm;

import java.nio.ByteBuffer;
import java.util.OptionalInt;

/** Core Audio's speaker layouts, as AIFF's {@code CHAN} chunk states them. */
final class AppleLayouts {
    /** The tag of a layout that is given as a bitmap, whose bits are WAV's. */
    private static final int BITMAP = 1 << 16;

    private static final int DESCRIPTION_BYTES = 20;
    private static final int LAST_SPEAKER = 18;

    private AppleLayouts() {}

    /** Returns WAV's mask for a chunk, or nothing if its channels are in an order that no mask can state. */
    static OptionalInt mask(byte[] chunk) {
        ByteBuffer layout = ByteBuffer.wrap(chunk);
        int mask = chunk.length < 12
                ? 0
                : switch (layout.getInt(0) >>> 16) {
                    case 0 -> described(layout);
                    case 1 -> layout.getInt(4);
                    case 100, 101, 102, 147 -> 0; // Mono, stereo, headphones, and channels of no position.
                    case 108 -> 0x33;
                    case 113 -> 0x7;
                    case 115 -> 0x107;
                    case 117 -> 0x37;
                    case 121 -> 0x3f;
                    case 125 -> 0x70f;
                    case 126 -> 0x6cf;
                    case 128 -> 0x63f;
                    case 131 -> 0x103;
                    case 132 -> 0x603;
                    case 133 -> 0xb;
                    case 134 -> 0x10b;
                    case 135 -> 0x60b;
                    case 136 -> 0xf;
                    case 137 -> 0x10f;
                    default -> -1;
                };
        return mask == -1 ? OptionalInt.empty() : OptionalInt.of(mask);
    }

    static byte[] chunk(int mask) {
        return ByteBuffer.allocate(12).putInt(BITMAP).putInt(mask).array();
    }

    /** Label n is the mask's bit n - 1. */
    private static int described(ByteBuffer layout) {
        int mask = 0;
        for (int at = 12; at + DESCRIPTION_BYTES <= layout.limit(); at += DESCRIPTION_BYTES) {
            int label = layout.getInt(at);
            if (label < 1 || label > LAST_SPEAKER || 1 << (label - 1) <= mask) {
                return -1;
            }
            mask |= 1 << (label - 1);
        }
        return mask;
    }
}
