package dev.polyband.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Locale;

/** Finds the format and the audio in an AIFF or AIFC file. */
final class AiffParser {
    /** The tag of a channel layout that is given as a bitmap, whose bits are WAV's. */
    static final int BITMAP_LAYOUT = 1 << 16;

    private static final ByteOrder ORDER = ByteOrder.BIG_ENDIAN;

    private AiffParser() {}

    static Decoder parse(Input input) throws IOException {
        ByteBuffer start = input.take(12, ORDER);
        ByteBuffer format = null;
        long dataStart = -1;
        long dataBytes = 0;
        int mask = 0;
        for (int chunks = 0; format == null || dataStart < 0; chunks++) {
            ByteBuffer chunk = WavParser.nextChunk(input, ORDER, chunks);
            String id = Input.id(chunk, 0);
            long size = Integer.toUnsignedLong(chunk.getInt(4));
            long end = input.position() + size;
            if (id.equals("COMM") && size >= 18) {
                format = input.take((int) Math.min(size, 22), ORDER);
            } else if (id.equals("CHAN") && size >= 8) {
                ByteBuffer layout = input.take(8, ORDER);
                mask = layout.getInt(0) == BITMAP_LAYOUT
                        ? layout.getInt(4)
                        : layout.getInt(0) == (121 << 16 | 6) ? 0x3f : 0;
            } else if (id.equals("SSND")) {
                long offset = Integer.toUnsignedLong(input.take(8, ORDER).getInt(0));
                dataStart = input.position() + offset;
                dataBytes = size < 8 + offset || size == WavParser.ALL_ONES
                        ? PcmDecoder.UNKNOWN
                        : PcmDecoder.trueSize(size - 8 - offset, input);
            }
            if (format == null || !id.equals("SSND")) {
                WavParser.skipChunk(input, end, size);
            }
        }
        int channels = format.getShort(0);
        Packing packing = packing(
                Input.id(start, 8).equals("AIFC") && format.limit() == 22 ? Input.id(format, 18) : "NONE",
                (format.getShort(6) + 7) / 8);
        long stated = Integer.toUnsignedLong(format.getInt(2)) * channels * packing.bytes();
        // The rate is an 80-bit float.
        double rate = Math.scalb((double) (format.getLong(10) >>> 1), format.getShort(8) - 16_383 - 62);
        return new PcmDecoder(
                WavParser.at(dataStart, input),
                (int) Math.rint(rate),
                channels,
                mask,
                packing,
                dataBytes == PcmDecoder.UNKNOWN || stated <= 0 ? dataBytes : Math.min(dataBytes, stated));
    }

    private static Packing packing(String compression, int bytes) throws IOException {
        return switch (compression.toLowerCase(Locale.ROOT)) {
            case "none", "twos", "in24", "in32" -> new Packing(Packing.Kind.SIGNED, bytes, ORDER);
            case "sowt" -> new Packing(Packing.Kind.SIGNED, bytes, ByteOrder.LITTLE_ENDIAN);
            case "raw " -> new Packing(Packing.Kind.UNSIGNED, 1, ORDER);
            case "fl32" -> new Packing(Packing.Kind.FLOAT, 4, ORDER);
            case "fl64" -> new Packing(Packing.Kind.FLOAT, 8, ORDER);
            case "ulaw" -> new Packing(Packing.Kind.MU_LAW, 1, ORDER);
            case "alaw" -> new Packing(Packing.Kind.A_LAW, 1, ORDER);
            default ->
                throw new ForeignFormatException(
                        "a compressed AIFC file (" + compression.replaceAll("[^\\w ]", "?") + ")");
        };
    }
}
