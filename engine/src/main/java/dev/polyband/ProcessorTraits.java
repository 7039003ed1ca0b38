package dev.polyband;

import java.nio.file.Path;
import java.util.List;

/**
 * What a {@link SubbandProcessor} may tell its host. Each method has a default that suits a processor which has nothing to tell.
 *
 * <p>A processor that wraps others names them in {@link #parts}. The defaults then pass on all that those tell.
 */
public interface ProcessorTraits {
    /** Returns the processors that this one runs, in order. It may be asked on the audio thread, so it must not allocate. */
    default List<? extends ProcessorTraits> parts() {
        return List.of();
    }

    // Before prepare, by a job that is about to start.

    /**
     * Returns the width of the bands that serve it best, for where the user names no bank. Wider bands follow the signal more
     * quickly. The default is 50 Hz.
     */
    default double bandWidthHz() {
        return parts().stream().mapToDouble(ProcessorTraits::bandWidthHz).min().orElse(50);
    }

    /** Returns the width of the widest bands that it can run on. A live job takes a bank with more latency only for that. */
    default double widestBandHz() {
        return parts().stream().mapToDouble(ProcessorTraits::widestBandHz).min().orElse(Double.POSITIVE_INFINITY);
    }

    /** Tells whether it has a use for the stream's bank. A file job runs none of its own if no processor has, and none is named. */
    default boolean needsBands() {
        return parts().isEmpty() || parts().stream().anyMatch(ProcessorTraits::needsBands);
    }

    /** Tells whether it leaves the sound as it is, as a meter does. It may then follow a stage, and reads the bands ahead of that. */
    default boolean onlyListens() {
        return false;
    }

    /** Returns the files that it reads, which a job then does not replace before their last use. */
    default List<Path> files() {
        return parts().stream().flatMap(part -> part.files().stream()).toList();
    }

    // After prepare, on any thread.

    /**
     * Returns the audio samples by which it delays its output, as one that looks ahead does. The host delays the dry sound and the
     * side input alike, adds it to the engine's latency, and removes it from files. It is a multiple of {@link
     * SubbandLayout#latencyStep}, and holds until the next {@code prepare}. To change it while audio runs, replace the processor
     * in an {@code EffectChain}, which fades from one latency to the other. Must not allocate.
     */
    default int latencySamples() {
        List<? extends ProcessorTraits> parts = parts();
        int sum = 0;
        for (int i = 0; i < parts.size(); i++) {
            sum += parts.get(i).latencySamples();
        }
        return sum;
    }

    /**
     * Returns the longest time for which it holds sound before it plays it, as an echo does. A file job listens that long past the
     * end of its input for a tail, and keeps it. A sound that never dies away has infinity, and ends with the input.
     */
    default double holdSeconds() {
        return parts().stream().mapToDouble(ProcessorTraits::holdSeconds).sum();
    }

    /**
     * Returns how much of a recording it wants to hear before the pass that counts, so that it starts with what it would otherwise
     * still have to learn. An offline stream's host plays it that much, or all that there is, discards the output, and calls {@link
     * #rewind}. Before that it asks again, between blocks, so one that has not learnt enough may ask for some seconds more.
     */
    default double previewSeconds() {
        return parts().stream()
                .mapToDouble(ProcessorTraits::previewSeconds)
                .max()
                .orElse(0);
    }

    /** Tells whether it turns the phase so far that a mix of its output with the dry sound has notches. */
    default boolean shiftsPhase() {
        return parts().stream().anyMatch(ProcessorTraits::shiftsPhase);
    }

    /**
     * Returns the true peak in dBTP under which it holds the audio. A job that sets the loudness afterwards stays under it too. NaN
     * stands for a ceiling that differs between times or channels, which such a job cannot keep, and refuses.
     */
    default double ceilingDb() {
        return parts().stream().mapToDouble(ProcessorTraits::ceilingDb).min().orElse(Double.POSITIVE_INFINITY);
    }

    /** Returns the gain in dB that a steady tone would get now, for a display, or NaN if it cannot say. It may be a block old. */
    default double gainDb(double hz) {
        return parts().stream()
                .mapToDouble(part -> part.gainDb(hz))
                .reduce(Double::sum)
                .orElse(Double.NaN);
    }

    // On the thread that processes, between blocks.

    /**
     * Returns a line for each way in which the audio has so far kept it from doing what was asked. A file job adds them to its
     * warnings, and other programs ask {@code Engine.findings}.
     */
    default List<String> findings() {
        return parts().stream().flatMap(part -> part.findings().stream()).toList();
    }

    /** Forgets the audio heard so far, and keeps the settings. Must not allocate. */
    void reset();

    /** Does as {@link #reset}, but keeps what the audio has taught it, since the same recording is about to start again. */
    default void rewind() {
        if (parts().isEmpty()) {
            reset();
        }
        parts().forEach(ProcessorTraits::rewind);
    }

    /**
     * Runs when an {@code EffectChain} replaces an effect by this one, its twin with other settings. Copy what should outlast the
     * change, such as an echo's memory; {@code previous} runs on while it fades. Must not allocate.
     *
     * @return false to start afresh, in which case the input is faded in before it is heard, as it also is where the latencies differ
     */
    default boolean takeOver(SubbandProcessor previous) {
        return false;
    }
}
