package dev.polyband.live.internal.javasound;

import dev.polyband.StreamSettings;
import dev.polyband.live.SpscAudioRing;
import dev.polyband.live.internal.ChannelMap;
import dev.polyband.spi.Duplex;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Capture, processing and playback, joined by two rings. Each has a step that never waits, for a thread of its own to
 * repeat. Only the outer two touch javax.sound, whose calls lock.
 */
final class Pipeline {
    private static final double WINDOW_SECONDS = 0.2;
    /** How far processing runs ahead where no capture paces it. */
    private static final int BLOCKS_AHEAD = 4;

    final @Nullable Capture capture;
    final Playback playback;
    private final SpscAudioRing captured;
    private final SpscAudioRing processed;
    private final Duplex.Callback callback;
    private final float[][] audio;

    Pipeline(@Nullable Line input, Line output, StreamSettings stream, Duplex.Callback callback, LongSupplier nanos) {
        this.callback = callback;
        int channels = stream.channels();
        int block = stream.maxBlock();
        double windowFrames = Math.max(WINDOW_SECONDS * stream.sampleRateHz(), 1.5 * output.bufferFrames());
        PositionClock.Time time = new PositionClock.Time(
                nanos, stream.sampleRateHz(), (long) (1e9 * windowFrames / stream.sampleRateHz()));
        int capacity = (int) (4 * windowFrames);
        captured = new SpscAudioRing(channels, capacity);
        processed = new SpscAudioRing(channels, input == null ? BLOCKS_AHEAD * block : capacity);
        audio = new float[channels][block];
        capture = input == null ? null : new Capture(input, captured, channels, block, time);
        playback = new Playback(output, processed, capture, channels, block, time);
    }

    boolean process() {
        int block = audio[0].length;
        if (processed.capacity() - processed.size() < block || (capture != null && !captured.poll(audio, 0, block))) {
            return false;
        }
        if (playback.isSettled()) {
            callback.process(audio, block);
        } else {
            ChannelMap.silence(audio, 0, block);
        }
        return processed.offer(audio, 0, block);
    }

    /** Tells whether sound is waiting for the output, so that a stall is not the input's. */
    boolean isBackedUp() {
        return processed.size() >= audio[0].length;
    }
}
