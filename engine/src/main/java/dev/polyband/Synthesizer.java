package dev.polyband;

/**
 * Joins bands into a stream of audio. For one thread at a time; no method allocates, locks or does I/O.
 *
 * <p>Only Polyband implements this interface; it may gain methods.
 */
public interface Synthesizer {
    /** Returns the shape of the blocks that this synthesizer takes. */
    SubbandLayout layout();

    /**
     * Returns a silent block to fill and pass to {@link #synthesize}, for synthesis without an analyzer.
     *
     * @param audioLength the samples a channel that it is to yield, from 0 to {@link StreamSettings#maxBlock}
     */
    Subbands nextBlock(int audioLength);

    /**
     * Writes {@link Subbands#audioLength} samples to each channel, and leaves the block unchanged.
     *
     * @param block the stream's next block, from {@link #nextBlock} or from an analyzer of a bank of the same shape
     * @param output one array a channel
     */
    void synthesize(Subbands block, float[][] output, int offset);

    /** Returns to the start of a stream. */
    void reset();
}
