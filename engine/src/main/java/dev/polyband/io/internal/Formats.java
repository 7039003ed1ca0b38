package dev.polyband.io.internal;

import dev.polyband.io.AudioInfo;
import java.io.IOException;
import java.util.Optional;

/** Formats outside the engine, which {@link ServiceLoader} finds. */
public interface Formats {
    /** Returns the decoder for a format that {@link Signature} names, if this has one. */
    Optional<Decoder> decoder(String format, Input input) throws IOException;

    /** Returns the encoder for a file name's extension, if this has one. */
    Optional<Encoder> encoder(String extension, Output output, AudioInfo info) throws IOException;
}
