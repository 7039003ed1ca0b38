package dev.polyband.internal.stream;

/** A family's arithmetic in one direction. The stream around it checks the arguments and keeps the position. */
public interface Worker {
    /** Fills the block from the audio that it covers, or that audio from the block. */
    void run(Block block, float[][] audio, int offset);

    void reset();
}
