package dev.polyband.live.internal;

/** Sound that takes the place of the captured input. */
@FunctionalInterface
public interface StandInSource {
    /** The captured input itself. */
    StandInSource CAPTURE = (audio, frames) -> frames;

    /** Runs on the audio thread, and returns the frames written: fewer than asked only at the end. */
    int fill(float[][] audio, int frames);
}
