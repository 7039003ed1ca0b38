package dev.polyband.io.internal;

import dev.polyband.io.AudioInfo;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** One open audio file of some format. */
public interface Decoder extends Closeable {
    AudioInfo info();

    /** Returns the frames that the file says it holds, or -1. */
    long statedFrames();

    /** Reads at least one frame and at most {@code length}; or none, at the end. */
    int read(float[][] audio, int offset, int length) throws IOException;

    /** Describes each kind of damage met so far, as what follows the file's name. */
    default List<String> damage() {
        return List.of();
    }

    @Override
    default void close() throws IOException {}
}
