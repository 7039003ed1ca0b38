package dev.polyband;

import dev.polyband.internal.stream.AnalysisStream;

/**
 * Splits a stream of audio into bands.
 *
 * <pre>{@code
 * Analyzer analyzer = Banks.preset("live").analyzer(StreamSettings.of(48_000, 1));
 * analyzer.warmUp();
 * float[] powers = new float[analyzer.layout().bands().size()];
 * Subbands block = analyzer.analyze(new float[1][256], 0, 256);
 * block.powers(0, block.frames() - 1, powers); // the latest spectrum
 * }</pre>
 *
 * <p>It is for one thread at a time. After {@link #warmUp}, analysis allocates nothing; it never locks or does I/O. NaN and
 * infinity in the input are taken as silence, and counted in {@link #faults}.
 */
public sealed interface Analyzer permits AnalysisStream {
    /** Returns the shape of the blocks that this analyzer gives. */
    SubbandLayout layout();

    /** Returns the kernel in use: {@link Kernel#VECTOR} or {@link Kernel#SCALAR}. */
    Kernel kernel();

    /**
     * Takes the next samples and returns every subband frame that they complete.
     *
     * @param input one array a channel; not retained
     * @param length samples a channel, from 0 to {@link StreamSettings#maxBlock}
     * @return this analyzer's own block, overwritten by the next call
     */
    Subbands analyze(float[][] input, int offset, int length);

    /** Returns the faults since the last {@link #reset}: here, only bad input samples. Any thread may ask. */
    Faults faults();

    /** Makes analysis fast and free of garbage, as {@code Engine.warmUp} does, and then resets the stream. */
    void warmUp();

    /** Returns to the start of a stream, and clears the faults. */
    void reset();
}
