package dev.polyband.live.internal.javasound;

import dev.polyband.live.SpscAudioRing;
import dev.polyband.spi.Line;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;

/** Moves blocks from an input into a ring, and keeps the input's clock. */
final class Capture {
    final PositionClock clock;
    final AtomicLong overruns = new AtomicLong();

    private final Line line;
    private final SpscAudioRing ring;
    private final float[][] audio;
    private long queued;
    private boolean losing;

    Capture(Line line, SpscAudioRing ring, int channels, int block, PositionClock.Time time) {
        this.line = line;
        this.ring = ring;
        audio = new float[channels][block];
        clock = new PositionClock(time);
    }

    /** Moves a block if one is ready, and tells whether it was. */
    boolean step() throws IOException {
        int block = audio[0].length;
        int waiting = line.availableFrames();
        boolean lost = waiting >= line.bufferFrames() - 1; // ALSA's plug-ins stop one short.
        if (!lost) {
            clock.observe(queued + waiting);
        }
        if (waiting < block) {
            return false;
        }
        line.read(audio);
        if (ring.offer(audio, 0, block)) {
            queued += block;
        } else {
            lost = true;
        }
        if (lost && !losing) {
            overruns.incrementAndGet();
        }
        losing = lost;
        return true;
    }
}
