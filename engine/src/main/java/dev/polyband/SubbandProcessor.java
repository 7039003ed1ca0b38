package dev.polyband;

import java.nio.file.Path;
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
 */
@FunctionalInterface
public interface SubbandProcessor {
    /** Runs before a stream's first block, off the audio thread: the place to allocate and to refuse a layout. */
    default void prepare(SubbandLayout layout) {}

    /** Reads or changes a block of at least one subband frame, in place. Must not allocate, lock, log or do I/O. */
    void process(Subbands block);

    /** Forgets the audio heard so far, and keeps the settings. Must not allocate. */
    default void reset() {}

    /**
     * Returns, after {@link #prepare}, how much of a recording this processor wants to hear before the pass that counts, so that
     * it starts with what it would otherwise still have to learn. An offline stream's host plays it that much, or all that
     * there is, discards the output, and calls {@link #rewind}.
     */
    default double previewSeconds() {
        return 0;
    }

    /** Does as {@link #reset}, but keeps what the audio has taught it, since the same recording is about to start again. */
    default void rewind() {
        reset();
    }

    /**
     * Runs on the audio thread when an {@code EffectChain} replaces an effect by this one, its twin with other settings.
     * Copy what should outlast the change, such as an echo's memory; {@code previous} runs on while it fades. Must not
     * allocate.
     *
     * @return false to start afresh, in which case this processor's input is faded in before it is heard, as it also is where the latencies differ
     */
    default boolean takeOver(SubbandProcessor previous) {
        return false;
    }

    /**
     * Returns the widest bands that serve this processor, for where the user names no bank. Wider bands follow the signal
     * more quickly; the default of 50 Hz suits an equaliser.
     */
    default double bandWidthHz() {
        return 50;
    }

    /**
     * Returns, after {@link #prepare}, the longest time for which this processor holds sound before it plays it, as an
     * echo does. A file job listens that long past the end of its input for a tail, and keeps it. A sound that never dies
     * away has infinity, and ends with the input.
     */
    default double echoSeconds() {
        return 0;
    }

    /**
     * Returns, after {@link #prepare}, the audio samples by which this processor delays its output, as one that looks ahead
     * does. The host delays the dry sound and the side input alike, adds it to the engine's latency, and removes it from
     * files. It is a multiple of {@link SubbandLayout#latencyStep}, and holds until the next {@code prepare}. To change it
     * while audio runs, replace the processor in an {@code EffectChain}, which fades from one latency to the other.
     */
    default int latencySamples() {
        return 0;
    }

    /**
     * Returns the gain in dB that a steady tone would get now, for a display, or NaN if the processor cannot say. Any thread
     * may ask after {@link #prepare}, so the answer may be a block old.
     */
    default double gainDb(double hz) {
        return Double.NaN;
    }

    /**
     * Returns a line for each way in which the audio has so far kept this processor from doing what was asked. A file job asks
     * when it has processed all of its input, on the same thread, and adds them to its warnings. Other programs ask
     * {@link Engine#findings}.
     */
    default List<String> findings() {
        return List.of();
    }

    /** Returns the files that this processor reads, which a job then does not replace before their last use. */
    default List<Path> files() {
        return List.of();
    }

    /** Tells whether it turns the phase so far that a mix of its output with the dry sound has notches. */
    default boolean shiftsPhase() {
        return false;
    }

    /** Returns a processor that runs the given ones in order. An empty chain leaves the block alone. */
    static SubbandProcessor chain(List<? extends SubbandProcessor> stages) {
        return new Chain(stages);
    }
}
