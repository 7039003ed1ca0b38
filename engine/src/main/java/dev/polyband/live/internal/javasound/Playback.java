package dev.polyband.live.internal.javasound;

import dev.polyband.live.SpscAudioRing;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Moves blocks from a ring to an output. Where they come from a capture, it holds the latency between the two. */
final class Playback {
    final AtomicLong underruns = new AtomicLong();
    final AtomicLong resyncs = new AtomicLong();

    private final Line line;
    private final SpscAudioRing ring;
    private final @Nullable Capture capture;
    private final ElasticReader reader;
    private final PositionClock clock;
    private final LatencyControl control;
    private final float[][] audio;
    private final int targetFrames;
    private final double glide;

    private boolean blockReady;
    private long written;
    private long silenceWritten;
    private long windowsRead;
    /** Readings that a known dropout, or the start, may still show in. */
    private int readingsExplained = 3;

    private double step = 1;
    private double lastOffset;
    private long overrunsSeen;
    private volatile long overrunsAtStart;
    private volatile boolean settled;
    private volatile int bufferedFrames;

    Playback(
            Line line,
            SpscAudioRing ring,
            @Nullable Capture capture,
            int channels,
            int block,
            PositionClock.Time time) {
        this.line = line;
        this.ring = ring;
        this.capture = capture;
        reader = new ElasticReader(ring, channels, block);
        clock = new PositionClock(time);
        audio = new float[channels][block];
        targetFrames = line.bufferFrames() + block;
        control = new LatencyControl(time, Math.max(block, line.bufferFrames() / 8));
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
                settled = windowsRead >= 2;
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
        silenceWritten += frames;
        readingsExplained = 3;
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
        double buffered = input.clock.offset() - clock.offset() + reader.gainedFrames() + silenceWritten;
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
        // Lines start unevenly, which looks like dropouts. A machine that never gets steady must still be heard.
        if (!settled && (control.isSteady() || windows > 10)) {
            overrunsAtStart = overrunsSeen;
            settled = true;
        }
    }

    /** A sound server may run dry behind a line that never looks empty. The output's clock then falls behind. */
    private void countUnseenUnderrun() {
        if (readingsExplained > 0) {
            readingsExplained--;
        } else if (settled && clock.offset() < lastOffset - line.bufferFrames() / 4.0 - audio[0].length) {
            underruns.incrementAndGet();
        }
        lastOffset = clock.offset();
    }

    /** Tells whether the latency has been set, so that the sound may start. */
    boolean isSettled() {
        return settled;
    }

    private record Snapshot(
            int bufferedFrames,
            int targetFrames,
            long underruns,
            long overruns,
            long resyncs,
            double driftPpm,
            long clippedSamples)
            implements Duplex.Counters {}

    Duplex.Counters counters(long clippedSamples) {
        long overruns = capture == null || !settled ? 0 : capture.overruns.get() - overrunsAtStart;
        return new Snapshot(
                bufferedFrames,
                targetFrames,
                underruns.get(),
                overruns,
                resyncs.get(),
                control.driftPpm(),
                clippedSamples);
    }
}
