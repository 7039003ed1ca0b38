package dev.polyband.live.internal;

import dev.polyband.live.LiveStats;
import java.io.IOException;
import java.util.function.Consumer;

/** An input and an output that call back for each block. */
public interface Duplex extends AutoCloseable {
    /** Runs on the audio thread. */
    @FunctionalInterface
    interface Callback {
        /** Replaces the captured samples, of which there are at most {@link #block}, with those to play. */
        void process(float[][] audio, int frames);
    }

    /**
     * A backend's part of {@link LiveStats}.
     *
     * @param bufferedFrames the delay between the callback and the two devices
     * @param serverFrames the delay that the sound server reports beyond that
     */
    record Counters(
            int bufferedFrames,
            int targetFrames,
            int serverFrames,
            long underruns,
            long overruns,
            long resyncs,
            double driftPpm,
            long clippedSamples) {}

    int sampleRateHz();

    int block();

    /** Describes the devices' format, for people. */
    String format();

    /**
     * Starts the audio.
     *
     * @param delaySamples the callback's own latency
     * @param failure hears, on any thread, that the audio cannot go on
     */
    void start(Callback callback, int delaySamples, Consumer<IOException> failure) throws IOException;

    Counters counters();

    /** Returns the error for a run whose callbacks have ceased. */
    IOException stalled();

    /** Releases the devices. It may be called twice, and before {@link #start}. */
    @Override
    void close();
}
