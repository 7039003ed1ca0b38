package dev.polyband.spi;

import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** One audio file, being written by one thread at a time. */
public interface Encoder extends Closeable {
    /**
     * Appends whole frames, each one sample of every channel, interleaved and little-endian as WAV stores them, in the
     * file's encoding. They are the first {@code length} bytes of the array, which may be changed but not kept.
     */
    void write(byte[] samples, int length) throws IOException;

    /** Makes what was written so far a whole file, and goes on. Recordings need that. */
    default void checkpoint() throws IOException {
        throw new IOException("this format cannot be saved as it grows; use WAV, AIFF or FLAC");
    }

    /** Completes the file. */
    void finish() throws IOException;

    /** Describes each way in which the file is not what was asked for, as words that follow its name. */
    default List<String> remarks() {
        return List.of();
    }

    /** Frees what it holds, whether or not the file was finished. */
    @Override
    default void close() throws IOException {}
}
