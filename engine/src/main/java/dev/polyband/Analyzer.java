package dev.polyband;

/**
 * Splits a stream of audio into bands. For one thread at a time; no method allocates, locks or does I/O.
 *
 * <p>Only Polyband implements this interface; it may gain methods.
 */
public interface Analyzer {
    /** Returns the shape of the blocks that this analyzer gives. */
    SubbandLayout layout();

    /** Returns the kernel in use: {@link Kernel#VECTOR} or {@link Kernel#SCALAR}. */
    Kernel kernel();

    /**
     * Takes the next samples and returns every frame that they complete.
     *
     * @param input one array a channel; not retained
     * @param length samples a channel, from 0 to {@link StreamSettings#maxBlock}
     * @return this analyzer's own block, overwritten by the next call
     */
    Subbands analyze(float[][] input, int offset, int length);

    /** Returns to the start of a stream. */
    void reset();
}
