package dev.polyband.io.internal;

import dev.polyband.internal.stream.PcmCodec;
import java.io.IOException;

/** One audio file of some format, being written. */
public interface Encoder {
    void write(float[][] audio, int offset, int length) throws IOException;

    /** Makes what was written a whole file. Unless it is the last time, writing goes on. */
    void finish(boolean last) throws IOException;

    /** Returns the codec that counted the clipped samples. */
    PcmCodec codec();
}
