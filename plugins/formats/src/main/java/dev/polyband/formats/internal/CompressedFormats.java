package dev.polyband.formats.internal;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.internal.Decoder;
import dev.polyband.io.internal.Encoder;
import dev.polyband.io.internal.Formats;
import dev.polyband.io.internal.Input;
import dev.polyband.io.internal.Output;
import java.io.IOException;
import java.util.Optional;

/** The formats of this module. */
public final class CompressedFormats implements Formats {
    public CompressedFormats() {}

    @Override
    public Optional<Decoder> decoder(String format, Input input) throws IOException {
        try {
            return Optional.ofNullable(
                    switch (format) {
                        case "FLAC" -> new FlacDecoder(input);
                        case "MP3" -> new Mp3Decoder(input);
                        case "Ogg Vorbis" -> new VorbisDecoder(input);
                        default -> null;
                    });
        } catch (IllegalArgumentException e) {
            throw new IOException(e.getMessage(), e);
        } catch (RuntimeException e) {
            throw new IOException("its " + format + " header is damaged", e);
        }
    }

    @Override
    public Optional<Encoder> encoder(String extension, Output output, AudioInfo info) throws IOException {
        return extension.equals("flac") ? Optional.of(new FlacEncoder(output, info)) : Optional.empty();
    }
}
