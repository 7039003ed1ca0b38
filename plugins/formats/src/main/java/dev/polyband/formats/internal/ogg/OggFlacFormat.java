package dev.polyband.formats.internal.ogg;

import dev.polyband.formats.internal.BuiltInFormat;
import dev.polyband.formats.internal.flac.FlacDecoder;
import dev.polyband.formats.internal.flac.FlacFrame;
import dev.polyband.formats.internal.flac.FlacMetadata;
import dev.polyband.formats.internal.flac.FrameSource;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;

/** FLAC in Ogg, which is only read. Each packet is a block of metadata or a frame. */
public final class OggFlacFormat extends BuiltInFormat {
    private static final String MARK = "\177FLAC";

    public OggFlacFormat() {
        super("Ogg FLAC", Writing.NONE, "oga");
    }

    @Override
    public boolean recognizes(byte[] head) {
        return OggPage.opensWith(head, MARK);
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        OggReader ogg = new OggReader(source);
        ByteArrayOutputStream blocks = new ByteArrayOutputStream();
        OggReader.Packet packet = ogg.nextStream() ? ogg.next() : null;
        // The first packet has nine bytes of its own, and then FLAC's mark. Each block says whether it is the last.
        for (int from = 9, flagAt = 13; packet != null && packet.bytes().length > flagAt; from = 0, flagAt = 0) {
            blocks.write(packet.bytes(), from, packet.bytes().length - from);
            packet = packet.bytes()[flagAt] < 0 || blocks.size() > 1 << 27 ? null : ogg.next();
        }
        return new FlacDecoder(FlacMetadata.read(new ByteArrayInputStream(blocks.toByteArray())), new Packets(ogg));
    }

    private record Packets(OggReader ogg) implements FrameSource {
        @Override
        public boolean next(FlacFrame frame) throws IOException {
            for (OggReader.Packet packet; (packet = ogg.next()) != null; ) {
                if (frame.decode(packet.bytes()) > 0) {
                    return true;
                }
                if (packet.bytes().length > 0) {
                    ogg.countDamage();
                }
            }
            if (ogg.nextStream()) {
                throw new IOException("it is a chain of several Ogg streams; split it, or convert it with ffmpeg");
            }
            return false;
        }

        @Override
        public long bytesSkipped() {
            return ogg.bytesSkipped();
        }

        @Override
        public List<String> damage() {
            return ogg.damage();
        }
    }
}
