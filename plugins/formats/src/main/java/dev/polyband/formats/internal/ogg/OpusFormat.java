package dev.polyband.formats.internal.ogg;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.Encoder;
import dev.polyband.spi.ForeignFormatException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Opus in Ogg (RFC 7845). Its pages, length and tags are checked here, and {@code ffmpeg} codes its audio. */
public final class OpusFormat extends OggFormat {

    public OpusFormat() {
        super("Opus", "OpusHead", "OpusTags", 2, "opus");
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        if (source.size().isEmpty()) {
            throw new ForeignFormatException(name());
        }
        OggReader ogg = new OggReader(source);
        Tags tags = Tags.NONE;
        long frames = 0;
        int streams = 0;
        for (; ogg.nextStream(); streams++) {
            OggReader.Packet head = ogg.next();
            OggReader.Packet comments = ogg.next();
            if (head == null || comments == null || head.bytes().length < 19) {
                throw new IOException("its Opus header is cut short or damaged");
            }
            Tags own = readTags(comments.bytes());
            tags = streams == 0 ? own : chain(tags, own);
            int preSkip =
                    ByteBuffer.wrap(head.bytes()).order(ByteOrder.LITTLE_ENDIAN).getChar(10);
            frames += Math.max(0, length(ogg) - preSkip);
        }
        throw new ForeignFormatException(name(), new ForeignFormatException.Findings(tags, frames, ogg.damage()));
    }

    /** Returns the samples from a stream's start, which need not be position 0, to its last stated position. */
    private static long length(OggReader ogg) throws IOException {
        long counted = 0;
        long start = -1;
        long end = 0;
        for (OggReader.Packet packet; (packet = ogg.next()) != null; ) {
            counted += samples(packet.bytes());
            if (packet.granule() >= 0) {
                start = start < 0 ? Math.max(0, packet.granule() - counted) : start;
                end = packet.granule();
            }
        }
        return Math.min(counted, end - Math.max(0, start));
    }

    /** Reads a packet's duration from its table of contents (RFC 6716, 3.1). */
    private static int samples(byte[] packet) {
        if (packet.length == 0) {
            return 0;
        }
        int configuration = packet[0] >> 3 & 31;
        int each = configuration < 12
                ? Math.max(480, 960 * (configuration % 4))
                : configuration < 16 ? 480 << configuration % 2 : 120 << configuration % 4;
        int code = packet[0] & 3;
        return each * (code == 0 ? 1 : code < 3 ? 2 : packet.length > 1 ? packet[1] & 63 : 0);
    }

    @Override
    public Encoder encoder(ByteSink sink, AudioInfo info, Tags tags, OptionalInt kilobitsPerSecond) throws IOException {
        List<String> options = new ArrayList<>(List.of("-c:a", "libopus", "-f", "opus"));
        options.addAll(List.of("-b:a", kilobitsPerSecond.orElse(96 * info.channels()) + "k"));
        options.addAll(info.channels() > 2 ? List.of("-mapping_family", info.channels() > 8 ? "255" : "1") : List.of());
        return transcoder(sink, info, tags, 48_000, options);
    }
}
