package dev.polyband.cli.run;

import dev.polyband.cli.terminal.Console;
import dev.polyband.lab.Result;
import dev.polyband.lab.Trial;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of {@code bench} for people. What all rows have in common stands above them, and empty columns are left out. */
final class BenchTable {
    private final List<Result> results;
    private final Map<String, String> facts = new LinkedHashMap<>();
    private final Map<String, Function<Result, String>> varied = new LinkedHashMap<>();
    private final Map<String, Function<Result, String>> columns = new LinkedHashMap<>();

    BenchTable(List<Result> results) {
        this.results = results;
        Trial trial = results.get(0).trial();
        setting("Bank", row -> row.trial().bank());
        setting("Channels", row -> row.trial().channels());
        setting("Threads", row -> row.trial().threads());
        setting("Streams", row -> row.trial().streams());
        columns.putAll(varied);
        fact("Effects", row -> trial.effects().isEmpty() ? null : String.join("  ", trial.effects()));
        fact("Input", row -> Objects.requireNonNullElse(trial.input(), trial.sideChannels() > 0 ? "echo" : "noise"));
        fact("Side input", row -> trial.sideChannels() == 0 ? null : Objects.requireNonNullElse(trial.side(), "noise"));
        fact("Rate", row -> format("%.0f Hz", trial.sampleRateHz()));
        fact("Latency", row -> format("%.1f ms", 1e3 * row.latencySamples() / trial.sampleRateHz()));
        fact("Kernel", Result::kernel);
        fact("Later streams", row -> later(row.startup()));
        fact("Machine", Result::machine);
        fact("JVMs a row", row -> row.runs().size());
        column("Block", "%d", row -> row.cost().block());
        column("ns/sample", "%.2f", row -> row.cost().nanosPerSample());
        column("+-95%", "%.2f", Result::ci95);
        column("Deadlines", "%d", part(Result::deadlines, Result.Deadlines::count));
        column("Missed", "%d", part(Result::deadlines, Result.Deadlines::missed));
        column("Control missed", "%d", part(Result::deadlines, Result.Deadlines::controlMissed));
        column("Change", "%+.1f%%", part(Result::against, Result.Change::percent));
        column("Verdict", "%s", part(Result::against, change -> Console.word(change.verdict())));
        column("x real time", "%.1f", row -> row.cost().timesRealTime());
        column("Channels/core", "%d", row -> row.cost().channelsPerCore());
        column("Median us", "%.1f", row -> row.cost().blockMicros().p50());
        column("99%", "%.1f", row -> row.cost().blockMicros().p99());
        column("99.9%", "%.1f", row -> row.cost().blockMicros().p999());
        column("max", "%.1f", row -> row.cost().blockMicros().max());
        column("Allocated", "%d", row -> row.cost().allocatedBytes());
    }

    private static @Nullable String later(Result.Startup startup) {
        Long bytes = startup.laterBytes();
        return bytes == null ? null : format("%.1f ms to start, %d kB", startup.laterMillis(), bytes / 1000);
    }

    private static <T> Function<Result, @Nullable Object> part(
            Function<Result, @Nullable T> whole, Function<T, Object> part) {
        return row -> {
            T found = whole.apply(row);
            return found == null ? null : part.apply(found);
        };
    }

    private void setting(String name, Function<Result, @Nullable Object> value) {
        if (results.stream().map(value).distinct().count() > 1) {
            varied.put(name, row -> String.valueOf(value.apply(row)));
        } else {
            fact(name, value);
        }
    }

    /** Notes a value that all rows share, or else gives it a column. */
    private void fact(String name, Function<Result, @Nullable Object> value) {
        Object first = value.apply(results.get(0));
        if (results.stream().anyMatch(row -> !Objects.equals(value.apply(row), first))) {
            column(name, "%s", value);
        } else if (first != null) {
            facts.put(name, first.toString());
        }
    }

    private void column(String name, String pattern, Function<Result, @Nullable Object> value) {
        if (results.stream().anyMatch(row -> value.apply(row) != null)) {
            columns.put(name, row -> value.apply(row) == null ? "-" : format(pattern, value.apply(row)));
        }
    }

    private static String format(String pattern, @Nullable Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }

    Map<String, String> facts() {
        return facts;
    }

    /** Returns what tells a row's trial from the others, as in "live, threads 2". */
    String label(Result row) {
        return Stream.concat(
                        Stream.of(row.trial().bank()),
                        varied.entrySet().stream()
                                .filter(setting -> !setting.getKey().equals("Bank"))
                                .map(setting -> setting.getKey().toLowerCase(Locale.ROOT) + " "
                                        + setting.getValue().apply(row)))
                .collect(Collectors.joining(", "));
    }

    /** Returns the headings, and then the rows. */
    List<List<String>> cells() {
        List<List<String>> cells = new ArrayList<>(List.of(List.copyOf(columns.keySet())));
        results.forEach(row ->
                cells.add(columns.values().stream().map(cell -> cell.apply(row)).toList()));
        return cells;
    }

    String toText() {
        StringBuilder text = new StringBuilder();
        facts.forEach((name, value) -> text.append(format("%-14s %s\n", name, Console.printable(value))));
        List<List<String>> cells = cells();
        String line = IntStream.range(0, columns.size())
                .map(i -> cells.stream()
                        .mapToInt(row -> row.get(i).length())
                        .max()
                        .orElseThrow())
                .mapToObj(width -> "%" + width + "s")
                .collect(Collectors.joining("  "));
        cells.forEach(row -> text.append('\n').append(Console.printable(format(line, row.toArray()))));
        return text + "\n";
    }
}
