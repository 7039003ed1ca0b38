package dev.polyband.io.internal.pcm;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.ForeignFormatException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;

/** Finds the format, the audio and the tags in an AIFF or AIFC file. */
final class AiffReader extends ChunkReader {
    private static final ByteOrder ORDER = ByteOrder.BIG_ENDIAN;

    private double rate;

    private AiffReader(ByteSource source) {
        super(source, ORDER);
    }

    static Decoder open(ByteSource source) throws IOException {
        boolean aifc = id(take(source, 12, ORDER), 8).equals("AIFC");
        AiffReader reader = new AiffReader(source);
        reader.readHeader();
        ByteBuffer format = reader.format();
        // The rate is an 80-bit float.
        reader.rate = Math.scalb((double) (format.getLong(10) >>> 1), format.getShort(8) - 16_383 - 62);
        Packing packing =
                reader.packing(aifc && format.limit() == 22 ? id(format, 18) : "NONE", (format.getShort(6) + 7) / 8);
        AudioInfo info =
                new AudioInfo((int) Math.rint(reader.rate), format.getShort(0), packing.encoding(), reader.layout());
        long counted = Integer.toUnsignedLong(format.getInt(2)) * info.channels() * packing.bytes();
        long bytes = reader.audioBytes;
        if (counted > bytes) {
            reader.damage.add("is cut short: it counts more frames than it holds");
        }
        // A count that is a little lower leaves out a block's filling; one that is much lower was never brought up to
        // date.
        boolean trusted = counted > 0 && counted <= bytes && bytes - counted < 4096;
        return new PcmDecoder(source, reader, info, packing, trusted ? counted : bytes);
    }

    @Override
    boolean structure(String id, long size) throws IOException {
        switch (id) {
            case "COMM" -> stated = size < 18 ? stated : take(source, (int) Math.min(size, 22), ORDER);
            case "SSND" -> {
                long offset = Integer.toUnsignedLong(take(source, 8, ORDER).getInt(0));
                audioStart = source.position() + offset;
                boolean neverFilledIn = size == 8 && !isAtChunk() && source.peek(1).length > 0;
                audioBytes = size < 8 + offset || size == ALL_ONES || neverFilledIn
                        ? PcmDecoder.UNKNOWN
                        : PcmDecoder.trueSize(size - 8 - offset, source);
            }
            default -> {
                return false;
            }
        }
        return true;
    }

    private int layout() {
        return blocks.stream()
                .filter(block -> block.name().equals("CHAN"))
                .mapToInt(block -> AppleLayouts.mask(block.data()).orElse(0))
                .findFirst()
                .orElse(0);
    }

    @Override
    Tags chunkTags() {
        return AiffTags.read(blocks, Math.rint(rate));
    }

    @Override
    public List<String> remarks() {
        return Math.abs(rate - Math.rint(rate)) < 0.001
                ? List.of()
                : List.of(String.format(Locale.ROOT, "has a rate of %.3f Hz, which was rounded", rate));
    }

    private Packing packing(String compression, int bytes) throws IOException {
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
                        "a compressed AIFC file (" + compression.replaceAll("[^\\w ]", "?") + ")",
                        new ForeignFormatException.Findings(tags(), -1, damage()));
        };
    }
}
