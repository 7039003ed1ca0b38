package dev.polyband.live.internal.javasound;

import dev.polyband.live.SpscAudioRing;
import dev.polyband.live.internal.ChannelMap;
import dev.polyband.spi.Duplex;
import dev.polyband.spi.Line;
import java.io.IOException;
import java.util.Arrays;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Capture, processing and playback, joined by rings. Each has a step that never waits, for a thread of its own to
 * repeat. Only the outer two touch javax.sound, whose calls lock.
 */
final class Pipeline {
    private static final double WINDOW_SECONDS = 0.2;
    /** The first readings come sooner, since the sound waits for them. */
    private static final double FIRST_WINDOW_SECONDS = 0.05;
    /** How far processing runs ahead where no capture paces it. */
    private static final int BLOCKS_AHEAD = 4;

    final Playback playback;
    private final @Nullable Capture capture;
    private final @Nullable SideCapture side;
    private final SpscAudioRing captured;
    private final SpscAudioRing processed;
    private final Duplex.Callback callback;
    private final int block;
    private final float[][] audio;
    // Views of those arrays.
    private final float[][] inputAudio;
    private final float[][] sideAudio;
    private final float[][] outputAudio;
    private boolean sideReady;
    private boolean resumed;

    Pipeline(
            @Nullable Line input,
            @Nullable Line sideInput,
            Line output,
            PipelineFormat shape,
            Duplex.Callback callback,
            LongSupplier nanos) {
        this.callback = callback;
        block = shape.block();
        double leastSeconds = 1.5 * output.bufferFrames() / shape.rateHz();
        double seconds = Math.max(WINDOW_SECONDS, leastSeconds);
        // A delay that is to stay as it is first set deserves exact readings.
        double firstSeconds = shape.steadyDelay() ? seconds : Math.max(FIRST_WINDOW_SECONDS, leastSeconds);
        PositionClock.Time time =
                new PositionClock.Time(nanos, shape.rateHz(), (long) (1e9 * seconds), (long) (1e9 * firstSeconds));
        int capacity = (int) (4 * seconds * shape.rateHz());
        captured = new SpscAudioRing(shape.channels(), capacity);
        processed = new SpscAudioRing(shape.outputChannels(), input == null ? BLOCKS_AHEAD * block : capacity);
        audio = new float[shape.channels() + shape.sideChannels()][block];
        inputAudio = Arrays.copyOf(audio, shape.channels());
        sideAudio = Arrays.copyOfRange(audio, shape.channels(), audio.length);
        outputAudio = Arrays.copyOf(audio, shape.outputChannels());
        capture = input == null ? null : new Capture(input, captured, shape.channels(), block, time);
        side = sideInput == null ? null : new SideCapture(sideInput, shape, capacity, time);
        playback = new Playback(output, processed, capture, side, shape, time);
    }

    /** Before the first step, takes over from a pipeline on other lines, and so has no silent start. */
    void resume(PipelineCounts earlier) {
        resumed = true;
        playback.assumeDrift(earlier.driftPpm());
    }

    boolean capture() throws IOException {
        boolean moved = capture != null && capture.step();
        return (side != null && side.capture.step()) || moved;
    }

    boolean process() {
        if (side != null && !fillSide(side)) {
            return false;
        }
        if (processed.capacity() - processed.size() < block
                || (capture != null && !captured.poll(inputAudio, 0, block))) {
            return false;
        }
        sideReady = false;
        if (resumed || playback.isSettled()) {
            callback.process(audio, block);
        } else {
            ChannelMap.silence(outputAudio, 0, block);
        }
        return processed.offer(outputAudio, 0, block);
    }

    /** The side follows the main input, or where a file is played, the output. */
    private boolean fillSide(SideCapture input) {
        if (capture == null) {
            input.follow(playback.windowsDone(), playback.demandOffset(), playback.underruns.get());
        } else {
            input.follow(capture.clock.windowsDone(), capture.clock.offset(), capture.overruns.get());
        }
        sideReady = sideReady || input.fill(sideAudio);
        return sideReady;
    }

    /** Tells whether sound is waiting for the output, so that a stall is not an input's. */
    boolean isBackedUp() {
        return processed.size() >= block;
    }

    /** Tells whether a stall that is not the output's is the side input's. */
    boolean lacksSide() {
        return side != null && side.isEmpty() && (capture == null || captured.size() >= block);
    }
}
