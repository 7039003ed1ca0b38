package dev.polyband.bench;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonNull;
import com.google.gson.JsonPrimitive;
import com.google.gson.JsonSerializer;
import dev.polyband.bench.Rows.Row;
import dev.polyband.bench.Timed.Cost;
import dev.polyband.lab.Machine;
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
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.openjdk.jmh.runner.RunnerException;

/** Times each row beside its peer, and writes the table, the plot and JSON. bench/run starts it. */
public final class Suite {
    private static final int ROUNDS = 3;

    /** A row's figures, which are medians over the rounds, or NaN where something is absent. */
    record Result(
            String work,
            String peer,
            double goal,
            int bands,
            double cost,
            double peerCost,
            double ratio,
            List<Double> ratios,
            long bytes) {
        List<String> cells() {
            String verdict =
                    goal == 0 ? "" : Numbers.text(Math.round(100 * goal) / 100.0) + (ratio < goal ? ", missed" : "");
            return List.of(
                    work + (bytes > 0 ? ", ALLOCATING " + bytes + " bytes a block" : ""),
                    text(cost),
                    peer,
                    text(peerCost),
                    text(ratio),
                    ratios.stream().map(Result::text).collect(Collectors.joining(", ")),
                    verdict);
        }

        private static String text(double value) {
            return Double.isNaN(value)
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
        Map<Timed, List<Cost>> costs = new HashMap<>();
        for (int round = 1; round <= (quick ? 1 : ROUNDS); round++) {
            Set<Timed> done = new HashSet<>();
            for (Row row : rows) {
                System.err.println("round " + round + ": " + row.name());
                for (Timed timed : List.of(row.ours(), row.peer())) {
                    if (done.add(timed)) {
                        costs.computeIfAbsent(timed, key -> new ArrayList<>()).add(timed.measure());
                    }
                }
            }
        }
        report(
                rows.stream()
                        .map(row -> result(
                                row,
                                costs.getOrDefault(row.ours(), List.of()),
                                costs.getOrDefault(row.peer(), List.of())))
                        .toList(),
                root.resolve("target/bench"));
    }

    /** Takes a cost of each for every round. */
    static Result result(Row row, List<Cost> ours, List<Cost> peer) {
        List<Double> ratios = IntStream.range(0, ours.size())
                .mapToObj(round -> peer.get(round).median() / ours.get(round).median())
                .toList();
        return new Result(
                row.name(),
                row.peerName(),
                row.goal(),
                row.bands(),
                Cost.of(ours.stream().mapToDouble(Cost::median)).median(),
                Cost.of(peer.stream().mapToDouble(Cost::median)).median(),
                Cost.of(ratios.stream().mapToDouble(each -> each)).median(),
                ratios,
                ours.stream().mapToLong(Cost::bytes).max().orElseThrow());
    }

    private static void report(List<Result> results, Path folder) throws IOException {
        List<List<String>> table = Stream.concat(
                        Stream.of(
                                List.of("Work", "Cost", "Peer", "Its cost", "Times as fast", "In each round", "Goal")),
                        results.stream().map(Result::cells))
                .toList();
        List<String> lines = new ArrayList<>(table.stream()
                .map(cells -> "| " + String.join(" | ", cells) + " |")
                .toList());
        lines.add(1, "|---".repeat(table.get(0).size()) + "|");
        lines.forEach(System.out::println);
        Files.write(folder.resolve("table.md"), lines);
        Map<String, String> machine = Map.of("Machine", Machine.here().toString());
        JsonSerializer<Double> absentAsNull =
                (value, type, context) -> value.isNaN() ? JsonNull.INSTANCE : new JsonPrimitive(value);
        Files.writeString(
                folder.resolve("results.json"),
                new GsonBuilder()
                        .setPrettyPrinting()
                        .serializeNulls()
                        .registerTypeAdapter(double.class, absentAsNull)
                        .registerTypeAdapter(Double.class, absentAsNull)
                        .create()
                        .toJson(Map.of("machine", Machine.here(), "rows", results)));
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

    private static Stream<Chart.Curve> curve(String name, List<Result> results, ToDoubleFunction<Result> cost) {
        List<Result> known = results.stream()
                .filter(result -> result.bands() > 0 && !Double.isNaN(cost.applyAsDouble(result)))
                .toList();
        return known.size() < 2
                ? Stream.empty()
                : Stream.of(new Chart.Curve(
                        name,
                        known.stream().mapToDouble(Result::bands).toArray(),
                        known.stream().mapToDouble(cost).toArray()));
    }
}
