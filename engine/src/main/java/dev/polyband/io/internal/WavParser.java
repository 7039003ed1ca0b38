package dev.polyband.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the format and the audio in a RIFF, RIFX or RF64 file. */
final class WavParser {
    static final int MAX_CHUNKS = 10_000;
    static final long ALL_ONES = 0xffff_ffffL;

    private WavParser() {}

    static Decoder parse(Input input) throws IOException {
        ByteBuffer start = input.take(12, ByteOrder.LITTLE_ENDIAN);
        ByteOrder order = Input.id(start, 0).equals("RIFX") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        long riffSize = Integer.toUnsignedLong(start.order(order).getInt(4));
        ByteBuffer format = null;
        long dataStart = -1;
        long dataBytes = 0;
        long largeSize = PcmDecoder.UNKNOWN;
        for (int chunks = 0; format == null || dataStart < 0; chunks++) {
            ByteBuffer chunk = nextChunk(input, order, chunks);
            String id = Input.id(chunk, 0);
            long size = Integer.toUnsignedLong(chunk.getInt(4));
            long end = input.position() + size;
            if (id.equals("fmt ") && size >= 16) {
                format = input.take((int) Math.min(size, 40), order);
            } else if (id.equals("ds64") && size >= 16) {
                long stated = input.take(16, order).getLong(8);
                largeSize = stated > 0 ? stated : PcmDecoder.UNKNOWN;
            } else if (id.equals("data")) {
                dataStart = input.position();
                boolean neverFilledIn = size == 0 && (riffSize + 8 <= dataStart || riffSize == ALL_ONES);
                dataBytes = size == ALL_ONES
                        ? largeSize
                        : neverFilledIn ? PcmDecoder.UNKNOWN : PcmDecoder.trueSize(size, input);
            }
            if (format == null || !id.equals("data")) {
                skipChunk(input, end, size);
            }
        }
        int channels = Short.toUnsignedInt(format.getShort(2));
        Input audio = at(dataStart, input);
        Packing packing = packing(format, channels, audio.peek((int) Math.min(dataBytes, 4096)));
        return new PcmDecoder(
                audio, format.getInt(4), channels, isExtensible(format) ? format.getInt(20) : 0, packing, dataBytes);
    }

    static ByteBuffer nextChunk(Input input, ByteOrder order, int before) throws IOException {
        if (before == MAX_CHUNKS) {
            throw new IOException("no audio among its first " + MAX_CHUNKS + " chunks; it is damaged");
        }
        return input.take(8, order);
    }

    /** Some writers leave out the byte that pads an odd size. Then the next chunk's name starts at once. */
    static void skipChunk(Input input, long end, long size) throws IOException {
        input.skipTo(end);
        byte[] next = input.peek(4);
        if (size % 2 == 1
                && next.length > 0
                && !new String(next, StandardCharsets.ISO_8859_1).matches("data|fmt |fact|LIST|SSND|COMM")) {
            input.skipTo(end + 1);
        }
    }

    /** Goes back only if the audio came before its format. */
    static Input at(long dataStart, Input input) throws IOException {
        Input from = input.position() <= dataStart ? input : input.again();
        from.skipTo(dataStart);
        return from;
    }

    private static boolean isExtensible(ByteBuffer format) {
        return Short.toUnsignedInt(format.getShort(0)) == WavHeader.EXTENSIBLE && format.limit() == 40;
    }

    private static Packing packing(ByteBuffer format, int channels, byte[] start) throws IOException {
        int tag = isExtensible(format) ? format.getInt(24) & 0xffff : Short.toUnsignedInt(format.getShort(0));
        int frameBytes = Short.toUnsignedInt(format.getShort(12));
        int bits = Short.toUnsignedInt(format.getShort(14));
        boolean padded = (isExtensible(format) ? format.getShort(18) : bits) == 24
                && frameBytes == 4 * channels
                && format.order() == ByteOrder.LITTLE_ENDIAN;
        Packing.Kind kind =
                switch (tag) {
                    case WavHeader.PCM ->
                        padded && liesLow(start, !isExtensible(format))
                                ? Packing.Kind.LOW_24
                                : bits <= 8 ? Packing.Kind.UNSIGNED : Packing.Kind.SIGNED;
                    case WavHeader.FLOAT -> Packing.Kind.FLOAT;
                    case 6 -> Packing.Kind.A_LAW;
                    case 7 -> Packing.Kind.MU_LAW;
                    default ->
                        throw new ForeignFormatException("a compressed WAV file ("
                                + (tag == 2 || tag == 17 ? "ADPCM" : tag == 85 ? "MP3" : "codec " + tag) + ")");
                };
        int bytes = tag == 6 || tag == 7 ? 1 : padded ? 4 : (bits + 7) / 8;
        if (frameBytes != channels * bytes) {
            throw new IOException("its header is inconsistent: " + channels + " channels of " + bits
                    + " bits in frames of " + frameBytes + " bytes");
        }
        return new Packing(kind, bytes, format.order());
    }

    /** Writers disagree on which end of four bytes 24 bits belong at, so the first samples decide where they can. */
    private static boolean liesLow(byte[] start, boolean usually) {
        IntPredicate topIsUsed = i -> start[4 * i + 3] != 0 && start[4 * i + 3] != start[4 * i + 2] >> 7;
        IntPredicate isUnextendedNegative = i -> start[4 * i] != 0 && start[4 * i + 3] == 0 && start[4 * i + 2] < 0;
        return IntStream.range(0, start.length / 4).noneMatch(topIsUsed)
                && (usually || IntStream.range(0, start.length / 4).anyMatch(isUnextendedNegative));
    }
}
