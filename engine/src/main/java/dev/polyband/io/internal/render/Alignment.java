package dev.polyband.io.internal.render;

import java.util.Arrays;

/** Lines an engine's output up with its input: the delay's worth of silence follows the input, and as much output is dropped. */
public final class Alignment {
    private int toPad;
    private int toDrop;

    public Alignment(int latencySamples) {
        toPad = latencySamples;
        toDrop = latencySamples;
    }

    /** Adds silence after the frames that were read, as far as the arrays have room, and returns the length to process. */
    public int pad(float[][] audio, int read) {
        int length = Math.min(audio[0].length, read + toPad);
        for (float[] channel : audio) {
            Arrays.fill(channel, read, length, 0);
        }
        toPad -= length - read;
        return length;
    }

    /** Returns how many frames to leave out at the start of the next output. */
    public int drop(int length) {
        int dropped = Math.min(toDrop, length);
        toDrop -= dropped;
        return dropped;
    }
}
