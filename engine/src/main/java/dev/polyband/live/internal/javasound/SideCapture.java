package dev.polyband.live.internal.javasound;

import dev.polyband.live.SpscAudioRing;
import dev.polyband.spi.Line;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A second input, on a clock of its own. It is resampled to the clock of the stream, so that each of its frames is paired
 * with the frame that the main input captured at the same moment.
 */
final class SideCapture {
    final Capture capture;
    final AtomicLong resyncs = new AtomicLong();

    private final SpscAudioRing ring;
    private final ElasticReader reader;
    private final LatencyControl control;
    private long windowsRead;
    private long dropoutsSeen;
    private volatile boolean steady;

    SideCapture(Line line, PipelineFormat shape, int capacity, PositionClock.Time time) {
        ring = new SpscAudioRing(shape.sideChannels(), capacity);
        capture = new Capture(line, ring, shape.sideChannels(), shape.block(), time);
        reader = new ElasticReader(ring, shape.sideChannels(), shape.block());
        control = new LatencyControl(time, Math.max(shape.block(), line.bufferFrames() / 8), /* holds= */ true);
    }

    /**
     * Corrects the speed, or the place, once in each window.
     *
     * @param windows those that the stream's clock has finished
     * @param offset that of the stream's clock: the frames that it has made available, less the nominal count
     * @param dropouts a count that changes when that clock jumps
     */
    void follow(long windows, double offset, long dropouts) {
        long all = dropouts + capture.overruns.get();
        if (all != dropoutsSeen) {
            dropoutsSeen = all;
            control.upset();
        }
        long done = Math.min(windows, capture.clock.windowsDone());
        double lag = capture.clock.offset() - offset + reader.gainedFrames();
        if (done != windowsRead && Double.isFinite(lag)) {
            windowsRead = done;
            int cut = control.read(lag);
            reader.cut(cut);
            if (steady && cut != 0) {
                resyncs.incrementAndGet();
            }
            steady = steady || (control.isSteady() && cut == 0);
        }
    }

    /** Goes on filling a block, and tells whether it is full. */
    boolean fill(float[][] block) {
        return reader.fill(block, control.step());
    }

    /** Tells whether it has found its place. */
    boolean isSteady() {
        return steady;
    }

    boolean isEmpty() {
        return ring.size() == 0;
    }
}
