package dev.polyband.spi;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;

/** Where a {@link FileFormat} writes. Polyband makes the file appear whole or not at all. */
public interface ByteSink {
    void append(ByteBuffer bytes) throws IOException;

    /** Tells whether what was written can be changed, which in a pipe it cannot. */
    boolean isSeekable();

    /** Replaces the first {@code length} bytes. More bytes than that move the rest of the file up. */
    void replaceStart(int length, ByteBuffer bytes) throws IOException;

    /**
     * Returns the ASCII text that marks a file as derived from another, or an empty one. Store it as the encoder's name, or where
     * players pass over it, within 64 kB of either end. Polyband fills in its digits when the file is complete. Without it, the
     * file counts as an original, which a later run does not replace unasked.
     */
    default String mark() {
        return "";
    }

    /** Makes an empty temporary file, for an outside program to write. It is deleted when the writer is closed. */
    Path scratchFile() throws IOException;
}
