package dev.polyband.live.internal;

import java.util.Locale;
import java.util.function.Consumer;

/** Says where a buffer that the backend chooses has settled: once it has held for a while, or else when the run ends. */
public final class BufferReport {
    private static final double HELD_SECONDS = 10;

    private final int sampleRateHz;
    private final Consumer<String> listener;
    private int bufferFrames;
    private int latencyFrames;
    private long sinceFrame;
    private boolean grown;
    private boolean told = true;

    public BufferReport(int sampleRateHz, Consumer<String> listener) {
        this.sampleRateHz = sampleRateHz;
        this.listener = listener;
    }

    /** Takes the state of things after so many frames of audio. A buffer of 0 is none, and is not told. */
    public void observe(long frames, int buffer, int latency) {
        latencyFrames = latency;
        if (buffer != bufferFrames) {
            grown = bufferFrames > 0;
            bufferFrames = buffer;
            sinceFrame = frames;
            told = false;
        }
        if (frames - sinceFrame >= HELD_SECONDS * sampleRateHz) {
            tell();
        }
    }

    /** Says it now, unless it has been said. */
    public void tell() {
        if (!told) {
            told = true;
            listener.accept(String.format(
                    Locale.ROOT,
                    "the buffer settled at %d frames, for a latency of %.1f ms%s",
                    bufferFrames,
                    1000.0 * latencyFrames / sampleRateHz,
                    grown ? "; a smaller one had dropouts" : ""));
        }
    }
}
