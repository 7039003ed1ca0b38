package dev.polyband.io.internal.render;

import java.io.IOException;

/** A recording that can be played any number of times. */
@FunctionalInterface
public interface Replay {
    /** The sink must not change the arrays. */
    void play(Sink sink) throws IOException;
}
