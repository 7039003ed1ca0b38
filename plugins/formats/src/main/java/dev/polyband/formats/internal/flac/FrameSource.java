package dev.polyband.formats.internal.flac;

import java.io.IOException;
import java.util.List;

/** A container's FLAC frames. */
public interface FrameSource {
    /** Decodes the next sound frame, and tells whether there was one. */
    boolean next(FlacFrame frame) throws IOException;

    /** Returns the bytes so far that were no sound frame. */
    long bytesSkipped();

    /** Describes what is wrong with the container. */
    List<String> damage();
}
