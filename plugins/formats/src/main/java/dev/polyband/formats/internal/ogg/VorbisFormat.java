package dev.polyband.formats.internal.ogg;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import dev.polyband.spi.Encoder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Reads Ogg Vorbis, and writes it through {@code ffmpeg}. */
public final class VorbisFormat extends OggFormat {

    public VorbisFormat() {
        super("Ogg Vorbis", "\1vorbis", "\3vorbis", 3, "ogg", "oga");
    }

    @Override
    public Decoder decoder(ByteSource source) throws IOException {
        return new VorbisDecoder(source, this);
    }

    @Override
    public Encoder encoder(ByteSink sink, AudioInfo info, Tags tags, OptionalInt kilobitsPerSecond) throws IOException {
        List<String> options = new ArrayList<>(List.of("-c:a", "libvorbis", "-f", "ogg"));
        options.addAll(
                kilobitsPerSecond.isPresent()
                        ? List.of("-b:a", kilobitsPerSecond.getAsInt() + "k")
                        : List.of("-q:a", "7"));
        return transcoder(sink, info, tags, Math.min(192_000, info.sampleRateHz()), options);
    }
}
