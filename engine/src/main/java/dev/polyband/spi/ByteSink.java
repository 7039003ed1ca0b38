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

    /** Makes an empty temporary file, for an outside program to write. It is deleted when the writer is closed. */
    Path scratchFile() throws IOException;
}
