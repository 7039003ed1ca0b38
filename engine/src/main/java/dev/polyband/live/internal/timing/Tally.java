package dev.polyband.live.internal.timing;

import dev.polyband.StreamSettings;
import dev.polyband.live.BlockTimes;
import dev.polyband.live.internal.AudioPath;
import java.io.Serializable;
import org.HdrHistogram.Histogram;

/** What a {@link Stopwatch} has counted. A block is one of each stream. */
public final class Tally implements Serializable {
    private static final long serialVersionUID = 1;

    final double periodNanos;
    final Histogram blockNanos = new Histogram(3);
    long allocatedBytes;
    long deadlines;
    long missed;

    private final int block;
    private final int channels;
    private final int threads;
    private final Histogram slicePicos = new Histogram(3);
    private long workNanos;
    private long workBlocks;

    Tally(StreamSettings settings, int streams, int block) {
        this.block = block;
        channels = settings.channels() * streams;
        threads = Math.min(
                Math.min(settings.threads(), settings.channels()),
                Runtime.getRuntime().availableProcessors());
        periodNanos = 1e9 * block / settings.sampleRateHz();
    }

    /** Counts a stretch of work. */
    void addSlice(long nanos, long blocks) {
        workNanos += nanos;
        workBlocks += blocks;
        slicePicos.recordValue(1000 * nanos / blocks);
    }

    /** Takes in another run of the same work, and returns this. */
    public Tally add(Tally other) {
        blockNanos.add(other.blockNanos);
        slicePicos.add(other.slicePicos);
        allocatedBytes = Math.max(allocatedBytes, other.allocatedBytes);
        deadlines += other.deadlines;
        missed += other.missed;
        workNanos += other.workNanos;
        workBlocks += other.workBlocks;
        return this;
    }

    public double nanosPerSample() {
        return (double) Math.max(1, workNanos) / workBlocks / block / channels;
    }

    public double medianNanosPerSample() {
        return slicePicos.getValueAtPercentile(50) / 1e3 / block / channels;
    }

    public double timesRealTime(double nanosPerSample) {
        return periodNanos / (nanosPerSample * block * channels);
    }

    public long channelsPerCore() {
        return (long) (channels * periodNanos / threads / Math.max(1, blockNanos.getValueAtPercentile(99.9)));
    }

    public BlockTimes blockMicros() {
        return AudioPath.percentiles(blockNanos);
    }

    public long timedBlocks() {
        return blockNanos.getTotalCount();
    }

    public long allocatedBytes() {
        return allocatedBytes;
    }

    public long deadlines() {
        return deadlines;
    }

    public long missed() {
        return missed;
    }
}
