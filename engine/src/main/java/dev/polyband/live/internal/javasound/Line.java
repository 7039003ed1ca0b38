package dev.polyband.live.internal.javasound;

import java.io.IOException;

/** One direction of a device, moving one block at a time. One thread uses it. */
interface Line {
    /** Returns the size that the device really gave its buffer. */
    int bufferFrames();

    /**
     * Returns the frames that could move without waiting. javax.sound repairs dropouts silently; the only sign of one is
     * that this reaches {@link #bufferFrames}.
     */
    int availableFrames();

    /** Takes a block from an input. */
    void read(float[][] audio) throws IOException;

    /** Gives a block to an output. */
    void write(float[][] audio) throws IOException;

    /** Gives silence to an output, in one piece, since playback starts with the first write. */
    void writeSilence(int frames) throws IOException;
}
