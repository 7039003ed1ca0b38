package dev.polyband.spi;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** One audio file, being read by one thread at a time. Whatever it cannot read, it names in {@link #damage} or throws for. */
public interface Decoder extends Closeable {
    AudioInfo info();

    /** Returns the samples a channel that the file says it holds, or -1. The caller warns if fewer are read. */
    default long statedFrames() {
        return -1;
    }

    /** Reads finite samples into one array a channel: from 1 to {@code length} into each, or none at the end. */
    int read(float[][] audio, int offset, int length) throws IOException;

    /** Returns the tags met so far. From a source that has a size, they should all be there before the first read. */
    default Tags tags() {
        return Tags.NONE;
    }

    /**
     * Describes each way met so far in which audio was lost or may be wrong, as words that follow the file's name: "fails
     * its checksum". A file with any is never replaced in place.
     */
    default List<String> damage() {
        return List.of();
    }

    /** Describes likewise what the user should know, although no audio was lost. */
    default List<String> remarks() {
        return List.of();
    }

    @Override
    default void close() throws IOException {}
}
