package dev.polyband.lab;

import dev.polyband.live.Benchmark;
import dev.polyband.live.BlockTimes;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A row of an {@link Experiment}: one trial at one block size.
 *
 * @param cost its mean is that of {@code runs}, its percentiles are of all JVMs' blocks, and its garbage is the most of one JVM
 * @param ci95 half the width of the 95% confidence interval of the mean cost, by Student's t; null after a single JVM
 * @param runs the mean cost in each JVM, in nanoseconds a sample
 * @param medianNanosPerSample the median over slices of 20 ms, or over paced blocks, which other programs disturb less
 * @param timedBlocks how many blocks the percentiles rest on
 * @param latencySamples the delay of the bank and the effects, without that of collecting a block
 * @param kernel {@code vector} or {@code scalar}
 * @param deadlines null unless the trial was paced
 * @param against null unless it was {@linkplain #comparedWith compared} with a row of the same work
 */
public record Result(
        Trial trial,
        Benchmark cost,
        @Nullable Double ci95,
        List<Double> runs,
        double medianNanosPerSample,
        long timedBlocks,
        int latencySamples,
        String kernel,
        Machine machine,
        Startup startup,
        @Nullable Deadlines deadlines,
        @Nullable Change against) {

    /**
     * What it took to make and warm up the streams in the first JVM. The figures of later streams are null if there is only one.
     *
     * @param laterMillis the mean for a stream after the first
     * @param laterBytes the heap that such a stream holds
     */
    public record Startup(
            double firstMillis,
            @Nullable Double laterMillis,
            @Nullable Long laterBytes) implements Serializable {}

    /** Of so many deadlines, those that the streams missed, and those that a control missed which did no work. */
    public record Deadlines(long count, long missed, long controlMissed, BlockTimes controlMicros) {}

    /** An earlier mean cost with its interval, by how much today's differs, and what that means. */
    public record Change(double nanosPerSample, @Nullable Double ci95, double percent, Verdict verdict) {}

    /** Two means differ beyond the noise if they are further apart than the root sum of squares of their intervals. */
    public enum Verdict {
        FASTER,
        SLOWER,
        WITHIN_NOISE,
        /** One of them is from a single JVM. */
        NOISE_UNKNOWN
    }

    public Result {
        Objects.requireNonNull(machine);
        Objects.requireNonNull(kernel);
        runs = List.copyOf(runs);
    }

    /** Returns this row with its change from the first earlier one of the same work and block size, if there is one. */
    public Result comparedWith(List<Result> earlier) {
        Optional<Change> change = earlier.stream()
                .filter(old ->
                        old.cost.block() == cost.block() && old.trial.work().equals(trial.work()))
                .findFirst()
                .map(this::changeFrom);
        return new Result(
                trial,
                cost,
                ci95,
                runs,
                medianNanosPerSample,
                timedBlocks,
                latencySamples,
                kernel,
                machine,
                startup,
                deadlines,
                change.orElse(null));
    }

    private Change changeFrom(Result old) {
        double before = old.cost.nanosPerSample();
        double growth = cost.nanosPerSample() - before;
        Verdict verdict;
        if (ci95 == null || old.ci95 == null) {
            verdict = Verdict.NOISE_UNKNOWN;
        } else if (Math.abs(growth) <= Math.hypot(ci95, old.ci95)) {
            verdict = Verdict.WITHIN_NOISE;
        } else {
            verdict = growth > 0 ? Verdict.SLOWER : Verdict.FASTER;
        }
        return new Change(before, old.ci95, 100 * growth / before, verdict);
    }
}
