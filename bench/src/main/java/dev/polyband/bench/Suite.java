package dev.polyband.bench;

import com.google.gson.GsonBuilder;
import dev.polyband.bench.Rows.Row;
import dev.polyband.bench.Timed.Costs;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.reports.internal.html.HtmlPage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.runner.RunnerException;

/** Times each row beside its peer, and writes the table, the plot and JSON. bench/run starts it. */
public final class Suite {
    private static final int ROUNDS = 3;

    /** A row's figures, of which the costs are the best slices'. They are null where something is absent. */
    record Result(
            String work,
            String peer,
            double goal,
            int bands,
            @Nullable Double cost,
            @Nullable Double peerCost,
            @Nullable Double ratio,
            @Nullable Double medianRatio,
            long bytes) {
        List<String> cells() {
            String verdict = goal == 0
                    ? ""
                    : Numbers.format("%.3g", goal).replaceAll("\\.0+$|(?<=\\.\\d)0+$", "")
                            + (ratio != null && ratio < goal ? ", missed" : "");
            return List.of(
                    work + (bytes > 0 ? ", ALLOCATING " + bytes + " bytes a block" : ""),
                    text(cost),
                    peer,
                    text(peerCost),
                    text(ratio),
                    text(medianRatio),
                    verdict);
        }

        private static String text(@Nullable Double value) {
            return value == null
                    ? "absent"
                    : Numbers.format(value < 10 ? "%.2f" : value < 100 ? "%.1f" : "%.0f", value);
        }
    }

    private Suite() {}

    /** Takes the project's folder, and then {@code --quick} or a pattern of row names, or both. */
    public static void main(String[] args) throws IOException, InterruptedException, RunnerException {
        Path root = Path.of(args[0]);
        boolean quick = Arrays.asList(args).contains("--quick");
        Pattern wanted = Pattern.compile(
                Arrays.stream(args)
                        .skip(1)
                        .filter(arg -> !arg.equals("--quick"))
                        .collect(Collectors.joining("|")),
                Pattern.CASE_INSENSITIVE);
        List<Row> rows = Rows.all(root).stream()
                .filter(row -> wanted.matcher(row.name()).find())
                .toList();
        if (rows.isEmpty()) {
            System.err.println("no row matches " + wanted + "; usage: bench/run [--quick] [PATTERN]");
            System.exit(2);
        }
        Map<Timed, Costs> costs = new HashMap<>();
        for (int round = 1; round <= (quick ? 1 : ROUNDS); round++) {
            Set<Timed> done = new HashSet<>();
            for (Row row : rows) {
                System.err.println("round " + round + ": " + row.name());
                for (Timed timed : List.of(row.ours(), row.peer())) {
                    if (done.add(timed)) {
                        costs.put(timed, costs.getOrDefault(timed, Costs.ABSENT).and(timed.measure()));
                    }
                }
            }
        }
        report(
                rows.stream()
                        .map(row -> result(
                                row,
                                costs.getOrDefault(row.ours(), Costs.ABSENT),
                                costs.getOrDefault(row.peer(), Costs.ABSENT)))
                        .toList(),
                root.resolve("target/bench"));
    }

    static Result result(Row row, Costs ours, Costs peer) {
        boolean both = ours.isPresent() && peer.isPresent();
        return new Result(
                row.name(),
                row.peerName(),
                row.goal(),
                row.bands(),
                ours.isPresent() ? ours.best() : null,
                peer.isPresent() ? peer.best() : null,
                both ? peer.best() / ours.best() : null,
                both ? peer.median() / ours.median() : null,
                ours.bytes());
    }

    private static void report(List<Result> results, Path folder) throws IOException {
        List<List<String>> table = Stream.concat(
                        Stream.of(List.of("Work", "Cost", "Peer", "Its cost", "Times as fast", "By medians", "Goal")),
                        results.stream().map(Result::cells))
                .toList();
        List<String> lines = new ArrayList<>(table.stream()
                .map(cells -> "| " + String.join(" | ", cells) + " |")
                .toList());
        lines.add(1, "|---".repeat(table.get(0).size()) + "|");
        lines.forEach(System.out::println);
        Files.write(folder.resolve("table.md"), lines);
        Map<String, String> machine = new TreeMap<>(Map.of(
                "Java",
                Runtime.version().toString(),
                "System",
                System.getProperty("os.name") + " " + System.getProperty("os.arch")));
        Files.writeString(
                folder.resolve("results.json"),
                new GsonBuilder()
                        .setPrettyPrinting()
                        .serializeNulls()
                        .create()
                        .toJson(Map.of("machine", machine, "rows", results)));
        List<Chart.Curve> curves = Stream.concat(
                        curve("Polyband", results, Result::cost),
                        curve("liquid-dsp firpfbch", results, Result::peerCost))
                .toList();
        List<Chart> charts = curves.isEmpty()
                ? List.of()
                : List.of(new Chart("Round trip", "16 taps a band; lower is better.", "bands", "ns a sample", 0, curves)
                        .with(Chart.Across.LOGARITHMIC));
        Files.writeString(
                folder.resolve("index.html"),
                HtmlPage.of("Polyband beside its peers", machine, List.of(), charts, Map.of("All rows", table)));
        System.err.println("wrote table.md, results.json and index.html in " + folder);
    }

    private static Stream<Chart.Curve> curve(
            String name, List<Result> results, Function<Result, @Nullable Double> cost) {
        List<Result> known = results.stream()
                .filter(result -> result.bands() > 0 && cost.apply(result) != null)
                .toList();
        return known.size() < 2
                ? Stream.empty()
                : Stream.of(new Chart.Curve(
                        name,
                        known.stream().mapToDouble(Result::bands).toArray(),
                        known.stream()
                                .mapToDouble(result -> Objects.requireNonNull(cost.apply(result)))
                                .toArray()));
    }
}
