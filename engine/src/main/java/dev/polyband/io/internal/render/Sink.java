package dev.polyband.io.internal.render;

import java.io.IOException;

/** Takes audio, as one array a channel. */
@FunctionalInterface
public interface Sink {
    void write(float[][] audio, int offset, int length) throws IOException;

    /** Returns arrays for a block that is small enough to stay in the cache. */
    static float[][] block(int channels) {
        return new float[channels][Math.max(256, 8192 / channels)];
    }
}
