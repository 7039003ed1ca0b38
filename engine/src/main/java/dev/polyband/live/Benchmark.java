package dev.polyband.live;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.internal.Allocations;
import dev.polyband.internal.Checks;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.live.AudioPath;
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
 * @param allocatedBytes what processing allocated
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
        times.recordValue(0); // Loads its classes before allocations count.
        times.reset();
        long limit = duration.toNanos();
        long allocated = Allocations.ofThisThread();
        long start = System.nanoTime();
        long now = start;
        do {
            long before = now;
            engine.process(input, output, 0, block);
            now = System.nanoTime();
            times.recordValue(Math.min(LONGEST_NANOS, now - before));
        } while (now - start < limit);
        allocated = Allocations.ofThisThread() - allocated;
        double meanNanos = (double) (now - start) / times.getTotalCount();
        double periodNanos = 1e9 * block / settings.sampleRateHz();
        return new Benchmark(
                block,
                meanNanos / block / input.length,
                periodNanos / meanNanos,
                (long) (input.length * periodNanos / Math.max(1, times.getValueAtPercentile(99.9))),
                AudioPath.percentiles(times),
                allocated);
    }
}
