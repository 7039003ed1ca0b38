package dev.polyband.internal.javasound;

import dev.polyband.internal.live.Duplex;
import dev.polyband.live.SpscAudioRing;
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

    private boolean blockReady;
    private long written;
    private long silenceWritten;
    private long windowsRead;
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
        targetFrames = line.bufferFrames() + Integer.getInteger("extra", block);
        control = new LatencyControl(time, Math.max(block, line.bufferFrames() / 8));
        bufferedFrames = targetFrames;
        settled = capture == null;
    }

    /** Moves a block if there is one and room for it, and tells whether there was. */
    boolean step() throws IOException {
        int block = audio[0].length;
        int room = line.availableFrames();
        boolean dry = room >= line.bufferFrames();
        if (capture != null && !dry) {
            clock.observe(written - (line.bufferFrames() - room));
            steer(capture);
        }
        if (!blockReady) {
            blockReady = capture == null ? ring.poll(audio, 0, block) : reader.fill(audio, control.step());
        }
        if (!blockReady || room < block) {
            return false;
        }
        if (dry) {
            restart(block);
        }
        line.write(audio);
        written += block;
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
        int cut = control.read(buffered - targetFrames);
        reader.cut(cut);
        if (Boolean.getBoolean("trace"))
            System.err.printf(
                    "T %d %.0f %d %.0f %.0f u%d o%d%n",
                    windows,
                    buffered - targetFrames,
                    cut,
                    input.clock.offset(),
                    clock.offset(),
                    underruns.get(),
                    overrunsSeen);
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

    /** Tells whether the latency has been set, so that the sound may start. */
    boolean isSettled() {
        return settled;
    }

    Duplex.Counters counters(long clippedSamples) {
        long overruns = capture == null || !settled ? 0 : capture.overruns.get() - overrunsAtStart;
        return new Duplex.Counters(
                bufferedFrames,
                targetFrames,
                0,
                underruns.get(),
                overruns,
                resyncs.get(),
                control.driftPpm(),
                clippedSamples);
    }
}
