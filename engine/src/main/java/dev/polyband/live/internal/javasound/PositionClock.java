package dev.polyband.live.internal.javasound;

import java.util.function.LongSupplier;

/**
 * Where a device is in its stream, as an offset from a clock that runs at the nominal rate.
 *
 * <p>Devices report in steps and threads look late, so every reading is too low by an unknown amount. The highest in a
 * window of time is nearly exact. One thread observes, and another may read.
 */
final class PositionClock {
    /** What all ends of a run count in. The windows that fill its first half second may be shorter than the rest. */
    record Time(LongSupplier nanos, double rateHz, long windowNanos, long firstWindowNanos) {
        private static final long START_NANOS = 500_000_000;

        long window(long now) {
            long first = START_NANOS / firstWindowNanos;
            long later = now - first * firstWindowNanos;
            return later < 0 ? now / firstWindowNanos : first + later / windowNanos;
        }
    }

    private final Time time;
    private long window;
    private double highest = Double.NEGATIVE_INFINITY;
    private volatile double offset = Double.NEGATIVE_INFINITY;
    private volatile long windowsDone;

    PositionClock(Time time) {
        this.time = time;
    }

    /** Takes a position that was read a moment ago. */
    void observe(long frames) {
        long now = time.nanos().getAsLong();
        if (time.window(now) != window) {
            window = time.window(now);
            offset = highest;
            windowsDone = window;
            highest = Double.NEGATIVE_INFINITY;
        }
        highest = Math.max(highest, frames - now / 1e9 * time.rateHz());
    }

    long windowsDone() {
        return windowsDone;
    }

    /** Returns the offset in frames, as of the last whole window. */
    double offset() {
        return offset;
    }
}
