package dev.polyband.nonuniform;

/** Turns the samples of a {@link Branch}'s bands into its share of the audio. */
interface Interpolator {
    /** Takes a row of samples for each frame, and writes a decimation's worth of audio for each. */
    void settle(int channel, float[] bandRows, int frames, float[] audio, int to);

    void reset();
}
