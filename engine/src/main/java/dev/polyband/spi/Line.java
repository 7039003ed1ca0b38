package dev.polyband.spi;

import java.io.IOException;

/**
 * One direction of a device that has a buffer and a clock of its own. {@code Lines.join} makes a {@link Duplex} of two. One thread
 * moves its blocks, and another may close it.
 */
public interface Line {
    /** A device whose format is settled. It is opened anew when its buffer must grow. Its {@code toString} describes the format. */
    interface Opener {
        /** Opens it for blocks of that many samples a channel. */
        Line open(int block, int bufferFrames) throws IOException;

        /** Returns the error with which a run ends when the device no longer moves. */
        IOException stopped();
    }

    /** Returns the size that the device really gave its buffer. */
    int bufferFrames();

    /** Returns the frames that could move without waiting. That this reaches {@link #bufferFrames} is the sign of a dropout. */
    int availableFrames() throws IOException;

    /** Takes a block from an input, which has one available. */
    void read(float[][] audio) throws IOException;

    /** Gives a block to an output, which has room for it. */
    void write(float[][] audio) throws IOException;

    /** Gives silence to an output, in one piece, since playback starts with the first write. */
    void writeSilence(int frames) throws IOException;

    /** Starts it, once all of a run's lines are open. */
    default void start() {}

    /** Returns the output samples that saturated. */
    default long clippedSamples() {
        return 0;
    }

    default void close() {}
}
