package dev.polyband.live;

/**
 * Hears a live run's audio on its way into the engine and out of it, as a meter does.
 *
 * <p>{@link #input} and {@link #output} run on the audio thread, once a block. They must not change or keep the arrays, and
 * must not allocate, lock, log or do I/O.
 */
public interface AudioTap {
    /** Runs after the warm-up and before the first block, off the audio thread: the place to allocate. */
    void prepare(double sampleRateHz, int channels);

    /** Hears the first {@code length} samples of each channel, before the bank. */
    void input(float[][] audio, int length);

    /** Hears what the bank and the hooks gave for them, which may be fewer channels. */
    void output(float[][] audio, int length);
}
