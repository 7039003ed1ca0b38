package dev.polyband.internal.stream;

/** A family's arithmetic in one direction. The stream around it checks the arguments and keeps the position. */
public interface Worker {
    /**
     * Fills the block from the audio that it covers, or that audio from the block.
     *
     * @param first where this worker's channels start among those of the block and the audio
     */
    void run(Block block, float[][] audio, int offset, int first);

    void reset();
}
