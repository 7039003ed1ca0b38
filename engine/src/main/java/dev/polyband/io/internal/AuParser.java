package dev.polyband.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Reads the header of a Sun AU file. */
final class AuParser {
    private static final ByteOrder ORDER = ByteOrder.BIG_ENDIAN;

    private AuParser() {}

    static Decoder parse(Input input) throws IOException {
        long start = input.position();
        ByteBuffer header = input.take(24, ORDER);
        int code = header.getInt(12);
        Packing packing =
                switch (code) {
                    case 1 -> new Packing(Packing.Kind.MU_LAW, 1, ORDER);
                    case 2, 3, 4, 5 -> new Packing(Packing.Kind.SIGNED, code - 1, ORDER);
                    case 6, 7 -> new Packing(Packing.Kind.FLOAT, 4 * (code - 5), ORDER);
                    case 27 -> new Packing(Packing.Kind.A_LAW, 1, ORDER);
                    default -> throw new ForeignFormatException("a compressed AU file (codec " + code + ")");
                };
        input.skipTo(start + Integer.toUnsignedLong(header.getInt(4)));
        long size = Integer.toUnsignedLong(header.getInt(8));
        return new PcmDecoder(
                input,
                header.getInt(16),
                header.getInt(20),
                0,
                packing,
                size == WavParser.ALL_ONES || size == 0 ? PcmDecoder.UNKNOWN : size);
    }
}
