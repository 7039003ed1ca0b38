package dev.polyband.spi;

import java.io.IOException;
import java.io.InputStream;
import java.util.OptionalLong;

/**
 * The bytes of a file or a pipe, as Polyband hands them to a {@link FileFormat}. ID3 and APE tags around the file are
 * already taken off, as far as a pipe allows.
 */
@SuppressWarnings("InputStreamSlowMultibyteRead") // Its implementation has one.
public abstract class ByteSource extends InputStream {
    protected ByteSource() {}

    /** Returns the place of the next byte. */
    public abstract long position();

    /** Returns the place where the bytes end, which a pipe does not know. */
    public abstract OptionalLong size();

    /** Returns the next bytes, and leaves them to be read. There are fewer only at the end. */
    public abstract byte[] peek(int count) throws IOException;

    /** Moves to a place, or to the end if that comes first. A pipe can go back only within its first megabyte. */
    public abstract void seek(long position) throws IOException;

    /** Passes over an ID3, APE or Lyrics3 tag, if one starts here. Joined files and pipes have them among the audio. */
    public abstract boolean skipTag() throws IOException;
}
