package dev.polyband.live.internal.timing;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.internal.Allocations;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/**
 * Gives engines of equal settings a block each in turn, and times them on the calling thread.
 *
 * <p>When a class first gets hot, the JVM allocates its string literals on the calling thread. So this class has none, and the
 * histograms work outside of what is counted.
 */
public final class Stopwatch {
    /** The samples of all channels between two refills of the input, which are few enough to stay in the cache. */
    private static final int LAP_SAMPLES = 1 << 14;

    private static final long SLICE_NANOS = 20_000_000;
    private static final int CLOCK_READINGS = 32;

    /** 8 MB, which is more than a core's own caches hold. */
    private static final int BALLAST_LONGS = 1 << 20;

    private static final int LINE_LONGS = 8;
    private static final int PAGE_LONGS = 512;

    private final Engine[] engines;
    private final StreamSettings settings;
    private final Signal signal;
    private final Signal sideSignal;
    private final int block;
    private final long[] laps;
    private final float[][] input;
    private final float[][] side;
    private final float[][] output;
    private long position;
    private int ballastAt;

    /** The side signal is read only if the engines have a side input. */
    public Stopwatch(List<Engine> engines, Signal signal, Signal sideSignal, int block) {
        this.engines = engines.toArray(Engine[]::new);
        this.signal = signal;
        this.sideSignal = sideSignal;
        this.block = block;
        settings = this.engines[0].settings();
        laps = new long[Math.max(1, LAP_SAMPLES / block / settings.channels() / engines.size())];
        input = new float[settings.channels()][laps.length * block];
        side = new float[settings.sideChannels()][laps.length * block];
        output = new float[settings.channels()][laps.length * block];
        Allocations.warmUp();
    }

    /** Calls blocks without a pause. Reading the clock can cost a tenth of a small block, so the mean leaves that out. */
    public Tally flatOut(long nanos) {
        Tally tally = new Tally(settings, engines.length, block);
        long end = System.nanoTime() + nanos;
        do {
            long sliceEnd = System.nanoTime() + Math.min(nanos, SLICE_NANOS);
            long spent = 0;
            long blocks = 0;
            do {
                refill();
                long before = Allocations.ofThisThread();
                spent += lap();
                tally.allocatedBytes += Allocations.ofThisThread() - before;
                blocks += laps.length;
                for (long lap : laps) {
                    tally.blockNanos.recordValue(lap);
                }
            } while (System.nanoTime() - sliceEnd < 0);
            tally.addSlice(Math.max(0, spent - (long) (blocks * clockNanos())), blocks);
        } while (System.nanoTime() - end < 0);
        return marked(tally);
    }

    private long lap() {
        long start = System.nanoTime();
        long before = start;
        for (int i = 0; i < laps.length; i++) {
            process(i);
            long now = System.nanoTime();
            laps[i] = now - before;
            before = now;
        }
        return before - start;
    }

    /** Returns the least that a reading of the clock costs. */
    private static double clockNanos() {
        long least = Long.MAX_VALUE;
        for (int round = 0; round < CLOCK_READINGS; round++) {
            long start = System.nanoTime();
            long now = start;
            for (int i = 0; i < CLOCK_READINGS; i++) {
                now = System.nanoTime();
            }
            least = Math.min(least, now - start);
        }
        return (double) least / CLOCK_READINGS;
    }

    /** Calls each block when a device would, with cold caches, and times it from then. */
    public Tally paced(long nanos) {
        return pace(nanos, true);
    }

    /** Keeps the same pace without any work, which shows what the machine alone misses. */
    public Tally control(long nanos) {
        return pace(nanos, false);
    }

    private Tally pace(long nanos, boolean works) {
        Tally tally = new Tally(settings, engines.length, block);
        tally.deadlines = Math.max(1, (long) (nanos / tally.periodNanos));
        long[] ballast = new long[BALLAST_LONGS];
        long start = System.nanoTime() + SLICE_NANOS;
        long next = 0;
        for (int played = 0; next < tally.deadlines; played = (played + 1) % laps.length) {
            long due = start + (long) (next * tally.periodNanos);
            if (played == 0) {
                refill();
            }
            coolCaches(ballast, due);
            while (due - System.nanoTime() > 0) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            long before = Allocations.ofThisThread();
            long began = System.nanoTime();
            if (works) {
                process(played);
            }
            long done = System.nanoTime();
            tally.allocatedBytes += Allocations.ofThisThread() - before;
            tally.addSlice(done - began, 1);
            tally.blockNanos.recordValue(done - due);
            // A device does not wait: every block before the one that is now due has missed its deadline.
            long current = Math.min(tally.deadlines, (long) ((done - start) / tally.periodNanos));
            tally.missed += Math.max(0, current - next);
            next = Math.max(next + 1, current);
        }
        return marked(tally);
    }

    /** Pushes the engines' data out of the caches as other programs would, for at most half of the time that is left. */
    private void coolCaches(long[] ballast, long due) {
        long end = due - (due - System.nanoTime()) / 2;
        for (int pages = 0; pages < BALLAST_LONGS / PAGE_LONGS && System.nanoTime() - end < 0; pages++) {
            for (int i = 0; i < PAGE_LONGS; i += LINE_LONGS) {
                ballast[ballastAt + i]++;
            }
            ballastAt = (ballastAt + PAGE_LONGS) % BALLAST_LONGS;
        }
    }

    private static Tally marked(Tally tally) {
        if (!Allocations.areCounted()) {
            tally.allocatedBytes = -1;
        }
        return tally;
    }

    /** The side input starts again with the input, so that an echo keeps its delay. */
    private void refill() {
        signal.copy(position, signal.length(), input);
        sideSignal.copy(position, signal.length(), side);
        position += input[0].length;
    }

    private void process(int number) {
        for (Engine engine : engines) {
            engine.process(input, side, output, number * block, block);
        }
    }
}
