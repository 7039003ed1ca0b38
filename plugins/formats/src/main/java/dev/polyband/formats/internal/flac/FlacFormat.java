package dev.polyband.formats.internal.flac;

import dev.polyband.Encoding;
import dev.polyband.formats.internal.Ascii;
import dev.polyband.formats.internal.BuiltInFormat;
import dev.polyband.formats.internal.VorbisComments;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.Encoder;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalInt;

/** FLAC in its own container. */
public final class FlacFormat extends BuiltInFormat {
    public FlacFormat() {
        super("FLAC", Writing.LOSSLESS, "flac");
    }

    @Override
    public boolean recognizes(byte[] head) {
        return Ascii.has(head, 0, FlacMetadata.MAGIC);
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        return new FlacDecoder(FlacMetadata.read(source), new NativeFrames(source));
    }

    /** Few programs read more than 24 bits. */
    @Override
    public Encoding nearest(Encoding encoding) {
        return encoding.bits() > 24 ? Encoding.S24 : encoding;
    }

    @Override
    public Optional<byte[]> withoutMeasurements(Tags.Block block) {
        return Optional.of(
                block.name().equals(String.valueOf(FlacMetadata.COMMENTS))
                        ? VorbisComments.of(block.data(), 0)
                                .withoutMeasurements()
                                .bytes()
                        : block.data());
    }

    @Override
    public Encoder encoder(ByteSink sink, AudioInfo info, Tags tags, OptionalInt kilobitsPerSecond) throws IOException {
        return new FlacEncoder(sink, info, tags);
    }
}
