package dev.polyband.io.internal.render;

import java.io.IOException;

/** Takes audio, as one array a channel. */
@FunctionalInterface
public interface Sink {
    void write(float[][] audio, int offset, int length) throws IOException;
}
