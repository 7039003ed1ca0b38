package dev.polyband.coding.internal.sweep;

import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A sweep's CSV files. A figure that is missing is an empty cell. */
public final class SweepTables {
    public static final List<String> NAMES = List.of("results.csv", "means.csv", "bd-rates.csv");

    private static final String SIZE = "size";

    private SweepTables() {}

    public static void write(List<SweepRow> lines, Means means, Path folder) throws IOException {
        write(folder.resolve(NAMES.get(0)), results(lines));
        write(folder.resolve(NAMES.get(1)), means(means));
        write(folder.resolve(NAMES.get(2)), bdRates(means));
    }

    private static void write(Path file, List<List<String>> rows) throws IOException {
        Folders.write(
                file,
                rows.stream().map(cells -> String.join(",", cells) + "\r\n").collect(Collectors.joining()));
    }

    /** A column keeps its place from release to release, and so the failure and PEAQ's variables stand among the figures. */
    private static List<List<String>> results(List<SweepRow> lines) {
        List<String> known =
                Stream.of(Figure.values()).map(figure -> figure.column).toList();
        List<String> movs = lines.stream()
                .flatMap(line -> line.figures().keySet().stream())
                .filter(name -> !known.contains(name))
                .distinct()
                .toList();
        List<String> columns = new ArrayList<>(known);
        columns.add(columns.indexOf(Figure.ODG.column), "failure");
        columns.addAll(columns.indexOf(Figure.PAYLOAD.column), movs);
        columns.add(SIZE);
        List<List<String>> rows =
                new ArrayList<>(List.of(SweepReport.row(List.of("file", "codec", "requestedKbps"), columns.stream())));
        for (SweepRow line : lines) {
            rows.add(SweepReport.row(
                    List.of(quoted(line.file()), quoted(line.codec()), SweepRow.asked(line.requestedKbps())),
                    columns.stream().map(name -> switch (name) {
                        case "failure" -> quoted(line.failure());
                        case SIZE -> line.size();
                        default -> number(line.get(name));
                    })));
        }
        return rows;
    }

    private static List<List<String>> means(Means means) {
        List<String> headings = new ArrayList<>(List.of("codec", "requestedKbps"));
        Stream.of(Figure.values()).forEach(figure -> headings.addAll(List.of(figure.column, figure.column + "Ci95")));
        headings.add(SIZE);
        List<List<String>> rows = new ArrayList<>(List.of(headings));
        for (String codec : means.codecs()) {
            for (double rate : means.rates(codec)) {
                List<String> cells = new ArrayList<>(List.of(quoted(codec), SweepRow.asked(rate)));
                Stream.of(Figure.values()).forEach(figure -> cells.addAll(numbers(means.mean(codec, rate, figure))));
                cells.add(means.size(codec));
                rows.add(cells);
            }
        }
        return rows;
    }

    private static List<List<String>> bdRates(Means means) {
        List<List<String>> rows =
                new ArrayList<>(List.of(List.of("codec", "baseline", "figure", "bdRatePercent", "bdRatePercentCi95")));
        for (String codec : means.rivals()) {
            for (Figure figure : Means.JUDGES) {
                List<String> cells = new ArrayList<>(List.of(quoted(codec), quoted(means.baseline), figure.column));
                cells.addAll(numbers(means.bdRate(codec, figure)));
                rows.add(cells);
            }
        }
        return rows;
    }

    private static List<String> numbers(Estimate estimate) {
        return List.of(number(estimate.value()), number(estimate.margin()));
    }

    private static String number(double value) {
        return Double.isNaN(value) ? "" : Numbers.format("%.3f", value);
    }

    private static String quoted(String text) {
        return "\"" + guarded(text).replace("\"", "\"\"") + "\"";
    }

    /** An apostrophe keeps a spreadsheet from running a name as a formula. */
    public static String guarded(String text) {
        return text.matches("(?s)[=+@\\t\\r-].*") ? "'" + text : text;
    }
}
