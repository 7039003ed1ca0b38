package dev.polyband.spi;

import java.io.IOException;
import java.util.OptionalInt;
import java.util.function.Consumer;

/** A backend's open input and output, which call back for each block. Any thread may call the methods that only report. */
public interface Duplex extends AutoCloseable {
    /** The engine's work. Call it from one thread at a time; it neither allocates nor blocks. */
    @FunctionalInterface
    interface Callback {
        /**
         * Replaces the captured samples with those to play.
         *
         * @param audio an array for each of the requested channels, and then one for each of {@link
         *     Duplex#sideChannels}
         * @param frames the samples in each, at most {@link Duplex#block}; 0 only tells that the backend is still alive
         */
        void process(float[][] audio, int frames);

        /**
         * Tells whether the calls have stopped following a clock, as when JACK freewheels. While that is so, {@link
         * #process} does block: it waits for the files that it plays and records. Any thread may call this.
         */
        default void setFreewheeling(boolean freewheeling) {}
    }

    /**
     * A backend's part of a run's statistics. Override what the system can tell; the rest is 0. Delays are in frames,
     * and a frame here is one sample of every channel.
     */
    interface Counters {
        /** Returns the delay that the backend's own buffers add now, input and output together. */
        default int bufferedFrames() {
            return 0;
        }

        /** Returns the value at which the backend holds {@link #bufferedFrames}. A run waits for it to play out. */
        default int targetFrames() {
            return 0;
        }

        /** Returns the delay that the sound server reports beyond those buffers. */
        default int serverFrames() {
            return 0;
        }

        /** Returns the times that the output ran dry. */
        default long underruns() {
            return 0;
        }

        /** Returns the times that input was lost. */
        default long overruns() {
            return 0;
        }

        /** Returns the times that sound was cut, or silence inserted, to return to the target. */
        default long resyncs() {
            return 0;
        }

        /** Returns how much faster the input's clock runs than the output's, in parts per million. */
        default double driftPpm() {
            return 0;
        }

        /** Returns the output samples that saturated. */
        default long clippedSamples() {
            return 0;
        }
    }

    int sampleRateHz();

    /** Returns the most samples a channel in one callback. */
    int block();

    /**
     * Returns the channels that are captured for {@link Backend.Request#side}, in step with the main input. A job that
     * names such a device is refused if this is 0.
     */
    default int sideChannels() {
        return 0;
    }

    /**
     * Returns how many of the callback's arrays are played, from the first on; by default all {@link
     * Backend.Request#channels}. If that is not {@link Backend.Request#outputChannels}, the engine's output is mixed to fit.
     */
    default OptionalInt playedChannels() {
        return OptionalInt.empty();
    }

    /**
     * Returns the size of each device's buffer, as {@link Backend.Request#buffer} would ask for it, or 0 if there is none.
     * A backend that was left the choice may change it during a run.
     */
    default int bufferFrames() {
        return 0;
    }

    /** Describes the devices' format, for people. */
    default String format() {
        return sampleRateHz() + " Hz";
    }

    /**
     * Starts the audio on a thread of the backend's, and returns. It is called at most once.
     *
     * @param delaySamples the callback's own latency, for a system that is told of it
     * @param failure hears, on any thread, that the audio cannot go on
     */
    void start(Callback callback, int delaySamples, Consumer<IOException> failure) throws IOException;

    /** Hears that the callback's latency is no longer what it was. It is called after {@link #start}, never on the audio thread. */
    default void delayChanged(int delaySamples) {}

    /** Returns the counters, at any time after {@link #start}, and also after {@link #close}. */
    default Counters counters() {
        return new Counters() {};
    }

    /** Returns the error with which a run ends when there has been no callback for some seconds. */
    default IOException stalled() {
        return new IOException("the audio device stopped; check that it is still connected");
    }

    /**
     * Ends the callbacks and releases the devices. It may be called twice, and before {@link #start}, but never on the
     * audio thread. It should give up after a few seconds if a device does not answer.
     */
    @Override
    void close();
}
