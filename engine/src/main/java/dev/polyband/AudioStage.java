package dev.polyband;

import dev.polyband.internal.stream.AudioDetour;
import dev.polyband.internal.stream.Block;

/**
 * A processor that works on the audio itself, after synthesis, as a limiter must.
 *
 * <pre>{@code
 * AudioStage saturate = block -> {
 *     for (int channel = 0; channel < block.channels(); channel++) {
 *         float[] audio = AudioStage.samples(block, channel);
 *         for (int n = 0; n < block.frames(); n++) {
 *             audio[n] = (float) Math.tanh(audio[n]);
 *         }
 *     }
 * };
 * new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1), saturate).render(new float[480]);
 * }</pre>
 *
 * <p>It gets the audio as one real band at the full rate, so a frame is one sample of each channel, and its latency may be any
 * number of samples. Its channels are those of the engine's output, and its side input is in time with them. Its life cycle and
 * its duties are those of any processor. Only an {@link Engine} can run it, and no hook that changes the bands may follow it.
 */
@FunctionalInterface
public interface AudioStage extends SubbandProcessor {
    /**
     * Returns the array that holds one channel of a stage's block, or of that block's side input. Its first {@link Subbands#frames}
     * values are the samples, and the stage changes them in place.
     *
     * @throws IllegalStateException if the block holds the bands of a bank
     */
    static float[] samples(Subbands block, int channel) {
        Block audio = Block.of(block);
        audio.layout().requireAudio();
        return audio.rows(channel);
    }

    /**
     * Prepares this stage, and returns it as a hook for the bands of one stream, which other such hooks may follow. The hook turns
     * the bands into audio and back, so it adds the bank's delay to the stage's latency. It passes on no other trait.
     *
     * @throws IllegalArgumentException if the bank is not oversampled
     */
    default SubbandProcessor amongBands(SubbandLayout layout) {
        return AudioDetour.around(this, layout);
    }

    @Override
    default boolean needsBands() {
        return false;
    }

    @Override
    default double bandWidthHz() {
        return Double.POSITIVE_INFINITY;
    }
}
