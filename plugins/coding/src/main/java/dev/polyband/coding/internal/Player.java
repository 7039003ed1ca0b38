package dev.polyband.coding.internal;

import java.io.IOException;

/** Turns the packets of one kind of stream into audio. */
public interface Player {
    /** Plays a packet of {@code length} audio samples. One that is shorter than the rest ends the stream. */
    void play(int index, int length, byte[] payload) throws IOException;

    /** Plays silence for a packet that was lost. */
    void playSilence() throws IOException;
}
