package dev.polyband.live.internal.javasound;

import dev.polyband.spi.Line;
import java.util.function.LongSupplier;

/** A device on a simulated clock, which reports its position a period at a time, as ALSA does. */
abstract class SimulatedLine implements Line {
    final double rateHz;
    private final LongSupplier nanos;
    private final int buffer;
    long moved;

    SimulatedLine(LongSupplier nanos, double rateHz, int buffer) {
        this.nanos = nanos;
        this.rateHz = rateHz;
        this.buffer = buffer;
    }

    @Override
    public int bufferFrames() {
        return buffer;
    }

    /** Returns the frames that the converter has really passed. */
    long position() {
        return (long) (nanos.getAsLong() / 1e9 * rateHz);
    }

    long reportedPosition() {
        return position() / (buffer / 4) * (buffer / 4);
    }

    @Override
    public void read(float[][] audio) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void write(float[][] audio) {
        throw new UnsupportedOperationException();
    }

    @Override
    public void writeSilence(int frames) {
        throw new UnsupportedOperationException();
    }
}
