package dev.polyband.cli.run;

import dev.polyband.lab.Result;
import dev.polyband.live.BlockTimes;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.reports.internal.html.Chart.Curve;
import dev.polyband.reports.internal.html.HtmlPage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** The rows of {@code bench} as a page with plots. */
final class BenchReport {
    /** Of all blocks, the shares that take longer than the median and the next percentiles of {@link BlockTimes}. */
    private static final double[] SHARES = {0.5, 1e-2, 1e-3, 1e-4};

    private BenchReport() {}

    static String page(List<Result> results, BenchTable table) {
        Map<String, List<Result>> trials =
                results.stream().collect(Collectors.groupingBy(table::label, LinkedHashMap::new, Collectors.toList()));
        trials.values()
                .forEach(rows ->
                        rows.sort(Comparator.comparingInt(row -> row.cost().block())));
        List<Chart> charts = new ArrayList<>(List.of(costs(trials)));
        trials.forEach((label, rows) -> charts.add(tails(label, rows)));
        return HtmlPage.of("Polyband's speed", table.facts(), List.of(), charts, Map.of("All rows", table.cells()));
    }

    private static Chart costs(Map<String, List<Result>> trials) {
        List<Curve> curves = new ArrayList<>();
        trials.forEach((label, rows) -> {
            curves.add(new Curve(
                    label,
                    rows.stream().mapToDouble(BenchReport::latencyMillis).toArray(),
                    rows.stream()
                            .mapToDouble(row -> row.cost().nanosPerSample())
                            .toArray()));
            for (Result row : rows) {
                Double ci95 = row.ci95();
                double mean = row.cost().nanosPerSample();
                if (ci95 != null) {
                    double[] places = {latencyMillis(row), latencyMillis(row)};
                    curves.add(new Curve(label, Curve.Style.LIMIT, places, new double[] {mean - ci95, mean + ci95}));
                }
            }
        });
        return new Chart(
                        "Cost against latency",
                        "Each mark is a block size, and its dashes span the 95% interval. The latency is that of the"
                                + " bank, the effects and one block.",
                        "latency (ms)",
                        "ns a sample",
                        0,
                        curves)
                .with(Chart.Across.LOGARITHMIC);
    }

    private static double latencyMillis(Result row) {
        return 1e3 * (row.latencySamples() + row.cost().block()) / row.trial().sampleRateHz();
    }

    private static Chart tails(String label, List<Result> rows) {
        List<Curve> curves = new ArrayList<>();
        for (Result row : rows) {
            String name = "blocks of " + row.cost().block();
            curves.add(tail(name, row.cost().blockMicros(), row.timedBlocks()));
            Result.Deadlines deadlines = row.deadlines();
            if (deadlines != null) {
                curves.add(tail(name + ", control", deadlines.controlMicros(), row.timedBlocks()));
                double[] period = new double[2];
                Arrays.fill(period, 1e6 * row.cost().block() / row.trial().sampleRateHz());
                curves.add(new Curve(
                        name, Curve.Style.LIMIT, period, new double[] {-Math.log10((double) row.timedBlocks()), 0}));
            }
        }
        return new Chart(
                        "Tails of the block times: " + label,
                        "At -3, one block in a thousand takes longer. The last mark is the slowest block."
                                + (rows.get(0).trial().paced()
                                        ? " Blocks are timed from when they were due, and the dashes are deadlines."
                                        : ""),
                        "time of a block (\u00b5s)",
                        "log10 of the share that takes longer",
                        Double.NEGATIVE_INFINITY,
                        curves)
                .with(Chart.Across.LOGARITHMIC);
    }

    /** Leaves out the percentiles for which there were too few blocks. */
    private static Curve tail(String name, BlockTimes times, long blocks) {
        double[] shares = DoubleStream.concat(
                        DoubleStream.of(SHARES).filter(share -> share * blocks > 1), DoubleStream.of(1.0 / blocks))
                .map(Math::log10)
                .toArray();
        double[] micros =
                Arrays.copyOf(new double[] {times.p50(), times.p99(), times.p999(), times.p9999()}, shares.length);
        micros[shares.length - 1] = times.max();
        return new Curve(name, micros, shares);
    }
}
