package dev.polyband.lab;

import dev.polyband.live.Benchmark;
import dev.polyband.live.internal.timing.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.jspecify.annotations.Nullable;

/** The runs of one job. JVMs differ in how they compile and place the code, so each counts as one observation. */
final class Series {
    final Job job;
    final List<Job.Findings> runs = new ArrayList<>();

    Series(Job job) {
        this.job = job;
    }

    /** Returns the row of a block size, by its index. Ask once, since it merges the tallies. */
    Result result(int index, Machine machine) {
        List<Double> means =
                runs.stream().map(run -> run.work().get(index).nanosPerSample()).toList();
        double mean = means.stream().mapToDouble(each -> each).average().orElseThrow();
        Tally all = merged(run -> run.work().get(index));
        Result.Deadlines deadlines = null;
        if (job.trial().paced()) {
            Tally control = merged(run -> run.controls().get(index));
            deadlines = new Result.Deadlines(all.deadlines(), all.missed(), control.missed(), control.blockMicros());
        }
        Job.Findings first = runs.get(0);
        return new Result(
                job.trial(),
                new Benchmark(
                        job.blocks().get(index),
                        mean,
                        all.timesRealTime(mean),
                        all.channelsPerCore(),
                        all.blockMicros(),
                        all.allocatedBytes()),
                ci95(means),
                means,
                all.medianNanosPerSample(),
                all.timedBlocks(),
                first.latencySamples(),
                first.kernel().name().toLowerCase(Locale.ROOT),
                machine,
                first.startup(),
                deadlines,
                null);
    }

    private Tally merged(Function<Job.Findings, Tally> part) {
        return runs.stream().map(part).reduce(Tally::add).orElseThrow();
    }

    static @Nullable Double ci95(List<Double> values) {
        if (values.size() < 2) {
            return null;
        }
        SummaryStatistics statistics = new SummaryStatistics();
        values.forEach(statistics::addValue);
        double t = new TDistribution(values.size() - 1).inverseCumulativeProbability(0.975);
        return t * Math.sqrt(statistics.getVariance() / values.size());
    }
}
