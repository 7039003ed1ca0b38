package dev.polyband.io.internal.pcm;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.ForeignFormatException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Finds the format, the audio and the tags in a RIFF, RIFX or RF64 file. */
final class WavReader extends ChunkReader {
    private static final int AMBISONIC = 0x11d3_0721;

    private long largeSize = PcmDecoder.UNKNOWN;

    private WavReader(ByteSource source, ByteOrder order) {
        super(source, order);
    }

    static Decoder open(ByteSource source) throws IOException {
        boolean big = id(take(source, 12, ByteOrder.BIG_ENDIAN), 0).equals("RIFX");
        WavReader reader = new WavReader(source, big ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        reader.readHeader();
        ByteBuffer format = reader.format();
        int channels = Short.toUnsignedInt(format.getShort(2));
        Packing packing = reader.packing(format, channels, source.peek((int) Math.min(reader.audioBytes, 4096)));
        if (isExtensible(format) && format.getInt(28) == AMBISONIC) {
            reader.unread.unread("the mark of Ambisonic B-format");
        }
        AudioInfo info = new AudioInfo(
                format.getInt(4), channels, packing.encoding(), isExtensible(format) ? format.getInt(20) : 0);
        return new PcmDecoder(source, reader, info, packing, reader.audioBytes);
    }

    @Override
    boolean structure(String id, long size) throws IOException {
        switch (id) {
            case "fmt " -> stated = size < 16 ? stated : take(source, (int) Math.min(size, 40), order);
            case "ds64" -> {
                long large = size < 16 ? 0 : take(source, 16, order).getLong(8);
                largeSize = large > 0 && large < 1L << 62 ? large : PcmDecoder.UNKNOWN;
            }
            case "data" -> {
                audioStart = source.position();
                boolean neverFilledIn = size == 0 && !isAtChunk() && source.peek(1).length > 0;
                audioBytes = size == ALL_ONES
                        ? largeSize
                        : neverFilledIn ? PcmDecoder.UNKNOWN : PcmDecoder.trueSize(size, source);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    @Override
    Tags chunkTags() {
        return WavTags.read(blocks, order, format().getInt(4));
    }

    private ForeignFormatException compressed(int tag) {
        if (audioBytes != PcmDecoder.UNKNOWN
                && audioStart + audioBytes > source.size().orElse(Long.MAX_VALUE)) {
            damage.add("is cut short");
        }
        String codec = tag == 2 || tag == 17 ? "ADPCM" : tag == 85 ? "MP3" : "codec " + tag;
        return new ForeignFormatException(
                "a compressed WAV file (" + codec + ")", new ForeignFormatException.Findings(tags(), -1, damage));
    }

    private static boolean isExtensible(ByteBuffer format) {
        return Short.toUnsignedInt(format.getShort(0)) == WavHeader.EXTENSIBLE && format.limit() == 40;
    }

    private Packing packing(ByteBuffer format, int channels, byte[] start) throws IOException {
        // Big-endian writers disagree on whether the subformat's number has two bytes or four.
        int tag = 0xffff & (isExtensible(format) ? format.getShort(24) | format.getShort(26) : format.getShort(0));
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
                    default -> throw compressed(tag);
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
