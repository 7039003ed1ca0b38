package dev.polyband.plugin;

import dev.polyband.internal.stream.Block;

/** Tells which moment of the stream's input a frame holds, at one place in a chain. */
final class Clock {
    /** The audio samples by which the sound is late here, in the bank and the effects ahead. */
    volatile double lag;

    /** That of the effect here. It is set before the audio thread gets the effect. */
    int latency;

    double inputLag() {
        return lag;
    }

    double outputLag() {
        return lag + latency;
    }

    /** Returns the audio samples between frames. */
    static int step(Block block) {
        return (int) Math.rint(block.layout().sampleRateHz() / block.layout().frameRateHz());
    }

    /** Returns the index in the stream of a frame's audio sample. */
    static long position(Block block, int frame) {
        return block.audioPosition() + block.frameLead() + (long) frame * step(block);
    }

    static double seconds(Block block, long position, double lag) {
        return ((double) position - lag) / block.layout().sampleRateHz();
    }
}
