package dev.polyband.spi;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/**
 * One format of audio file. Name the class as a service of this interface, and every reader, writer and command takes the
 * format. An instance has no state, and serves any thread. docs/plugins.md tells how.
 */
public interface FileFormat {
    /** Returns the name that messages use, such as {@code FLAC}. */
    String name();

    /** Returns the extensions of its files, in lower case and without the dot. Folders are searched for them. */
    List<String> extensions();

    /**
     * Tells whether a file that starts with these bytes is of this format. They are the first 256 after any ID3 tag. If no
     * format knows those, each is asked again with up to 32 kB.
     */
    boolean recognizes(byte[] head);

    /**
     * Reads the header of a recognised file. The caller closes the source.
     *
     * @throws ForeignFormatException to leave this file to {@code ffmpeg}
     * @throws IOException with a message that can follow "cannot read FILE: "
     */
    Decoder decoder(ByteSource source) throws IOException;

    /** Tells whether it has an {@link #encoder}. */
    default boolean isWritable() {
        return false;
    }

    /** Tells whether its encoder discards detail to meet a bit rate. */
    default boolean isLossy() {
        return false;
    }

    /** Returns the encoding in which to write audio of the given one, where the user names none. A lossy encoder gets 24 bits. */
    default Encoding nearest(Encoding encoding) {
        return isLossy() ? Encoding.S24 : encoding;
    }

    /**
     * Returns one of this format's blocks of tags without what it states of the audio's loudness, peaks or checksum, since an
     * effect has changed the audio. It returns nothing if that is all that the block holds.
     */
    default Optional<byte[]> withoutMeasurements(Tags.Block block) {
        return Optional.of(block.data());
    }

    /**
     * Starts a file. The caller closes the sink.
     *
     * @param tags what to store beside the audio. If they came from this format they have {@link Tags#blocks}, and those
     *     are what to write
     * @param kilobitsPerSecond present only for a lossy format, and only if the user chose a rate
     * @throws IllegalArgumentException if the format cannot hold such audio
     */
    default Encoder encoder(ByteSink sink, AudioInfo info, Tags tags, OptionalInt kilobitsPerSecond)
            throws IOException {
        throw new IOException(name() + " can only be read");
    }
}
