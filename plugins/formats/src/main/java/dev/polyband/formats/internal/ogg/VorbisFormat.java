package dev.polyband.formats.internal.ogg;

import dev.polyband.formats.internal.Transcoder;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.Encoder;
import dev.polyband.spi.FileFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Reads Ogg Vorbis, and writes it through {@code ffmpeg}. */
public final class VorbisFormat implements FileFormat {
    private static final String MARK = "\1vorbis";

    public VorbisFormat() {}

    @Override
    public String name() {
        return "Ogg Vorbis";
    }

    @Override
    public List<String> extensions() {
        return List.of("ogg", "oga");
    }

    @Override
    public boolean recognizes(byte[] head) {
        return OggPage.opensWith(head, MARK);
    }

    @Override
    public boolean isWritable() {
        return true;
    }

    @Override
    public boolean isLossy() {
        return true;
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        return new VorbisDecoder(source);
    }

    @Override
    public Optional<byte[]> withoutMeasurements(Tags.Block block) {
        return Optional.of(OggTags.VORBIS.withoutMeasurements(block.data()));
    }

    @Override
    public Encoder encoder(ByteSink sink, AudioInfo info, Tags tags, OptionalInt kilobitsPerSecond) throws IOException {
        List<String> options = new ArrayList<>(List.of("-c:a", "libvorbis", "-f", "ogg"));
        options.addAll(
                kilobitsPerSecond.isPresent()
                        ? List.of("-b:a", kilobitsPerSecond.getAsInt() + "k")
                        : List.of("-q:a", "7"));
        int rate = Math.min(192_000, info.sampleRateHz());
        return new Transcoder(
                sink,
                info,
                tags,
                new Transcoder.Target(name(), rate, OggTags.mask(info.channels()), options),
                (coded, kept, seconds) -> OggTags.VORBIS.copy(coded, kept, sink));
    }
}
