package dev.polyband.live.internal.javasound;

import dev.polyband.live.SpscAudioRing;
import dev.polyband.spi.Line;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Moves blocks from a ring to an output. Where they come from a capture, it holds the latency between the two. */
final class Playback {
    /** A machine that is not steady after so many windows must still be heard. */
    private static final int MOST_SILENT_WINDOWS = 12;

    final AtomicLong underruns = new AtomicLong();
    final AtomicLong resyncs = new AtomicLong();

    private final Line line;
    private final SpscAudioRing ring;
    private final @Nullable Capture capture;
    private final @Nullable SideCapture side;
    private final ElasticReader reader;
    private final PositionClock clock;
    private final LatencyControl control;
    private final SlipDetector slips;
    private final boolean steadyDelay;
    private final float[][] audio;
    private final int targetFrames;
    private final double glide;

    private boolean blockReady;
    private long written;
    private final AtomicLong silenceWritten = new AtomicLong();
    private long windowsRead;
    private double step = 1;
    private long overrunsSeen;
    private volatile long overrunsAtStart;
    private volatile boolean settled;
    private volatile int bufferedFrames;

    Playback(
            Line line,
            SpscAudioRing ring,
            @Nullable Capture capture,
            @Nullable SideCapture side,
            PipelineFormat shape,
            PositionClock.Time time) {
        int channels = shape.outputChannels();
        int block = shape.block();
        this.side = side;
        this.line = line;
        this.ring = ring;
        this.capture = capture;
        reader = new ElasticReader(ring, channels, block);
        clock = new PositionClock(time);
        audio = new float[channels][block];
        // The blocks of a side input do not end where the stream's do, so the stream waits for one more.
        targetFrames = line.bufferFrames() + (side == null ? block : 2 * block);
        control = new LatencyControl(time, Math.max(block, line.bufferFrames() / 8), shape.steadyDelay());
        slips = new SlipDetector(line.bufferFrames());
        steadyDelay = shape.steadyDelay();
        glide = block / time.rateHz() / (2e-9 * time.windowNanos());
        bufferedFrames = targetFrames;
    }

    /** Moves a block if there is one and room for it, and tells whether there was. */
    boolean step() throws IOException {
        int block = audio[0].length;
        int room = line.availableFrames();
        boolean dry = room >= line.bufferFrames();
        if (!dry) {
            clock.observe(written - (line.bufferFrames() - room));
            if (capture != null) {
                steer(capture);
            } else if (clock.windowsDone() != windowsRead) {
                windowsRead = clock.windowsDone();
                countUnseenUnderrun();
                settleIf(windowsRead >= 2);
            }
        }
        if (!blockReady) {
            blockReady = capture == null ? ring.poll(audio, 0, block) : reader.fill(audio, step);
        }
        if (!blockReady || room < block) {
            return false;
        }
        if (dry) {
            restart(block);
        }
        line.write(audio);
        written += block;
        step += glide * (control.step() - step); // A sudden change of speed would widen a tone.
        blockReady = false;
        return true;
    }

    /** Refills an empty line with silence, in place of the sound that came too late. */
    private void restart(int block) throws IOException {
        if (settled && written > 0) {
            underruns.incrementAndGet();
        }
        int frames = line.bufferFrames() - block;
        line.writeSilence(frames);
        written += frames;
        silenceWritten.addAndGet(frames);
        slips.explain();
        if (capture != null) {
            reader.dropQueue();
            control.upset();
        }
    }

    private void steer(Capture input) {
        if (input.overruns.get() != overrunsSeen) {
            overrunsSeen = input.overruns.get();
            control.upset();
        }
        long windows = Math.min(clock.windowsDone(), input.clock.windowsDone());
        if (windows == windowsRead) {
            return;
        }
        windowsRead = windows;
        double buffered = input.clock.offset() - clock.offset() + reader.gainedFrames() + silenceWritten.get();
        if (!Double.isFinite(buffered)) {
            return;
        }
        countUnseenUnderrun();
        int cut = control.read(buffered - targetFrames);
        reader.cut(cut);
        bufferedFrames = (int) Math.round(buffered - cut);
        if (settled && cut != 0) {
            resyncs.incrementAndGet();
        }
        settleIf(control.isSteady());
    }

    /** Lines start unevenly, which looks like dropouts, so neither the sound nor the counting starts before this. */
    private void settleIf(boolean steady) {
        if (!settled && ((steady && (side == null || side.isSteady())) || windowsRead > MOST_SILENT_WINDOWS)) {
            overrunsAtStart = allOverruns();
            settled = true;
        }
    }

    private void countUnseenUnderrun() {
        if (slips.slipped(clock.offset()) && settled) {
            underruns.incrementAndGet();
            if (steadyDelay) {
                control.upset();
            }
        }
    }

    /** Tells whether the latency has been set, so that the sound may start. */
    boolean isSettled() {
        return settled;
    }

    void assumeDrift(double ppm) {
        control.assumeDrift(ppm);
        step = control.step();
    }

    long windowsDone() {
        return clock.windowsDone();
    }

    /**
     * Returns, as a clock's offset, how many frames an input must have made available if it is to feed the output with
     * the usual latency.
     */
    double demandOffset() {
        return clock.offset() - silenceWritten.get() + targetFrames;
    }

    /** Returns the overruns of the inputs since the sound started. */
    long overruns() {
        return settled ? allOverruns() - overrunsAtStart : 0;
    }

    private long allOverruns() {
        return (capture == null ? 0 : capture.overruns.get()) + (side == null ? 0 : side.capture.overruns.get());
    }

    PipelineCounts tally(long clippedSamples) {
        return new PipelineCounts(
                bufferedFrames,
                targetFrames,
                underruns.get(),
                overruns(),
                resyncs.get() + (side == null ? 0 : side.resyncs.get()),
                control.driftPpm(),
                clippedSamples);
    }
}
