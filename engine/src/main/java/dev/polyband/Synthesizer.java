package dev.polyband;

import dev.polyband.internal.stream.SynthesisStream;

/**
 * Joins bands into a stream of audio.
 *
 * <pre>{@code
 * Synthesizer synthesizer = Banks.preset("cosine-32").synthesizer(StreamSettings.of(48_000, 1));
 * Subbands block = synthesizer.nextBlock(1024); // silent
 * block.samples(0, 5).set(0, 1f);
 * float[][] audio = new float[1][1024];
 * synthesizer.synthesize(block, audio, 0); // the impulse response of band 5
 * }</pre>
 *
 * <p>It is for one thread at a time. After {@link #warmUp}, synthesis allocates nothing; it never locks or does I/O.
 */
public sealed interface Synthesizer permits SynthesisStream {
    /** Returns the shape of the blocks that this synthesizer takes. */
    SubbandLayout layout();

    /**
     * Returns a silent block to fill and pass to {@link #synthesize}, for synthesis without an analyzer.
     *
     * @param audioLength the samples a channel that it is to yield, from 0 to {@link StreamSettings#maxBlock}
     */
    Subbands nextBlock(int audioLength);

    /**
     * Writes {@link Subbands#audioLength} samples to each channel. NaN and infinity in the block are replaced by
     * zero, and counted in {@link #faults}; otherwise the block is left unchanged.
     *
     * @param block the stream's next block, from {@link #nextBlock} or from an analyzer of a bank of the same shape
     * @param output one array a channel
     */
    void synthesize(Subbands block, float[][] output, int offset);

    /** Returns the faults since the last {@link #reset}: here, only bad blocks. Any thread may ask. */
    Faults faults();

    /** Makes synthesis fast and free of garbage, as {@code Engine.warmUp} does, and then resets the stream. */
    void warmUp();

    /** Returns to the start of a stream, and clears the faults. */
    void reset();
}
