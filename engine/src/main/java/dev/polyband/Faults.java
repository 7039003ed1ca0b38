package dev.polyband;

import dev.polyband.internal.Blame;
import org.jspecify.annotations.Nullable;

/**
 * What an engine, an analyzer or a synthesizer has contained. A <em>bad</em> value is NaN, infinite or above 2^60.
 *
 * @param badInputSamples input samples that were bad, and were taken as silence
 * @param badBlocks times that a hook left bad values, or a synthesizer was given some; they became silence, and the hook was reset
 * @param exceptions times that a hook threw; the block went on as it was, and the hook was reset
 * @param firstException the first thing thrown
 */
public record Faults(
        long badInputSamples,
        long badBlocks,
        long exceptions,
        @Nullable Throwable firstException) {
    /** Returns the sum of the three counts. */
    public long total() {
        return badInputSamples + badBlocks + exceptions;
    }

    /** Says what happened, if anything did. For a plugin of the user's own, it names the line that threw. */
    public String describe() {
        return firstException == null
                ? "NaN or infinity became silence"
                : "an effect threw " + Blame.describe(firstException);
    }
}
