package dev.polyband.live;

import dev.polyband.Engine;
import dev.polyband.internal.Allocations;
import dev.polyband.internal.Checks;
import dev.polyband.live.internal.timing.Signal;
import dev.polyband.live.internal.timing.Stopwatch;
import dev.polyband.live.internal.timing.Tally;
import java.time.Duration;
import java.util.List;

/**
 * What a bank and its processors cost on this machine. {@code dev.polyband.lab.Experiment} repeats that in fresh JVMs.
 *
 * @param block the samples a channel processed at once
 * @param nanosPerSample the mean time for one sample of one channel
 * @param timesRealTime how much faster than it plays the stream is processed
 * @param channelsPerCore how many channels would take a whole block's period at the 99.9th percentile
 * @param blockMicros the time that each block took
 * @param allocatedBytes what processing allocated on the calling thread, or -1 if the JVM does not count that
 */
public record Benchmark(
        int block,
        double nanosPerSample,
        double timesRealTime,
        long channelsPerCore,
        BlockTimes blockMicros,
        long allocatedBytes) {

    /** Times an engine, which should be warmed up, on bursts of noise. Each block's time includes one reading of the clock. */
    public static Benchmark run(Engine engine, int block, Duration duration) {
        Checks.inRange("the block size", block, 1, engine.settings().maxBlock());
        Signal noise = Signal.noise(engine.settings().sampleRateHz(), 2);
        Tally tally = Allocations.onCountingThread(
                () -> new Stopwatch(List.of(engine), noise, noise, block).flatOut(duration.toNanos()));
        return new Benchmark(
                block,
                tally.nanosPerSample(),
                tally.timesRealTime(tally.nanosPerSample()),
                tally.channelsPerCore(),
                tally.blockMicros(),
                tally.allocatedBytes());
    }
}
