package dev.polyband;

import java.util.List;

/**
 * The hook between analysis and synthesis. A lambda is enough for one without state:
 *
 * <pre>{@code
 * SubbandProcessor lowCut = block -> {
 *     for (int band = 0; block.band(band).highHz() < 400; band++) {
 *         block.scale(band, 0);
 *     }
 * };
 * float[][] thin = new Engine(Banks.preset("default"), StreamSettings.of(48_000, 1), lowCut).render(new float[48_000]);
 * }</pre>
 *
 * <p>Life cycle: {@link #prepare}, then {@link #process} and {@link #reset} in any order, one thread at a time. An
 * instance with state serves one stream at a time. To keep the output independent of the block size, advance state by
 * frame, never by call. A frame here is one sample of each band, as {@link Subbands} describes.
 *
 * <p>A processor that has latency, a tail or more to tell its host says so through {@link ProcessorTraits}.
 */
@FunctionalInterface
public interface SubbandProcessor extends ProcessorTraits {
    /** Runs before a stream's first block, off the audio thread: the place to allocate and to refuse a layout. */
    default void prepare(SubbandLayout layout) {}

    /** Reads or changes a block of at least one subband frame, in place. Must not allocate, lock, log or do I/O. */
    void process(Subbands block);

    /** Forgets the audio heard so far, and keeps the settings. Must not allocate. */
    @Override
    default void reset() {}

    /** Returns a processor that runs the given ones in order. An empty chain leaves the block alone. */
    static SubbandProcessor chain(List<? extends SubbandProcessor> parts) {
        return new Chain(parts);
    }
}
