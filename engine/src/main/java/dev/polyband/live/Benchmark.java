package dev.polyband.live;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.internal.Allocations;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.live.internal.AudioPath;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.HdrHistogram.Histogram;

/**
 * What a bank and its processors cost on this machine, on one core.
 *
 * @param block the samples a channel processed at once
 * @param nanosPerSample the mean time for one sample of one channel
 * @param timesRealTime how much faster than it plays the stream is processed
 * @param channelsPerCore how many channels would take a whole block's period at the 99.9th percentile
 * @param blockMicros the time that each block took
 * @param allocatedBytes what processing allocated, or -1 if the JVM does not count that
 */
public record Benchmark(
        int block,
        double nanosPerSample,
        double timesRealTime,
        long channelsPerCore,
        BlockTimes blockMicros,
        long allocatedBytes) {
    private static final long LONGEST_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** Times an engine, which should be warmed up, on noise. Each block's time includes one reading of the clock. */
    public static Benchmark run(Engine engine, int block, Duration duration) {
        return Allocations.onCountingThread(() -> measure(engine, block, duration));
    }

    private static Benchmark measure(Engine engine, int block, Duration duration) {
        StreamSettings settings = engine.settings();
        SplittableRandom random = new SplittableRandom(1);
        float[][] input = new float[settings.channels()][];
        Arrays.setAll(
                input,
                channel -> Floats.of(
                        Checks.inRange("the block size", block, 1, settings.maxBlock()),
                        n -> random.nextDouble(-0.5, 0.5)));
        float[][] output = new float[input.length][block];
        Histogram times = new Histogram(LONGEST_NANOS, 3);
        Allocations.warmUp();
        Laps laps = new Laps();
        long end = System.nanoTime() + duration.toNanos();
        do {
            for (int i = laps.run(engine, input, output, end) - 1; i >= 0; i--) {
                times.recordValue(Math.min(LONGEST_NANOS, laps.nanos[i]));
            }
        } while (System.nanoTime() - end < 0);
        double meanNanos = (double) laps.totalNanos / times.getTotalCount();
        double periodNanos = 1e9 * block / settings.sampleRateHz();
        return new Benchmark(
                block,
                meanNanos / block / input.length,
                periodNanos / meanNanos,
                (long) (input.length * periodNanos / Math.max(1, times.getValueAtPercentile(99.9))),
                AudioPath.percentiles(times),
                Allocations.areCounted() ? laps.allocated : -1);
    }

    /**
     * Times batches of blocks. When a class first gets hot, the JVM allocates its string literals on the calling thread.
     * So this class has none, and the histogram works between the batches.
     */
    private static final class Laps {
        final long[] nanos = new long[1024];
        long totalNanos;
        long allocated;

        /** Returns how many blocks it timed: at least one. */
        int run(Engine engine, float[][] input, float[][] output, long end) {
            long allocatedBefore = Allocations.ofThisThread();
            long start = System.nanoTime();
            long now = start;
            int count = 0;
            do {
                long before = now;
                engine.process(input, output, 0, input[0].length);
                now = System.nanoTime();
                nanos[count++] = now - before;
            } while (count < nanos.length && now - end < 0);
            totalNanos += now - start;
            allocated += Allocations.ofThisThread() - allocatedBefore;
            return count;
        }
    }
}
