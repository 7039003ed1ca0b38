package dev.polyband.coding.internal;

import dev.polyband.coding.Sweep.Row;
import dev.polyband.internal.StagedFile;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.reports.internal.html.HtmlPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A sweep's table and page. */
public final class SweepReport {
    private static final List<String> COLUMNS = List.of(
            "file",
            "codec",
            "requestedKbps",
            "kbps",
            "snrDb",
            "segmentalSnrDb",
            "nmrDb",
            "disturbedShare",
            "codingGainDb",
            "perceptualEntropy",
            "failure");

    private SweepReport() {}

    public static void write(List<Row> rows, Path folder) throws IOException {
        StagedFile.writeText(
                folder.resolve("results.csv"),
                Stream.concat(Stream.of(COLUMNS), rows.stream().map(row -> cells(row, SweepReport::quoted)))
                        .map(cells -> String.join(",", cells) + "\r\n")
                        .collect(Collectors.joining()));
        // Means are over the files that every codec could code, so that the curves compare.
        Set<String> failed = rows.stream()
                .filter(row -> !row.failure().isEmpty())
                .map(Row::file)
                .collect(Collectors.toSet());
        Map<String, List<Row>> byCodec = rows.stream()
                .filter(row -> !failed.contains(row.file()))
                .collect(Collectors.groupingBy(Row::codec, LinkedHashMap::new, Collectors.toList()));
        Map<String, List<List<String>>> tables = new LinkedHashMap<>();
        tables.put(
                "Banks",
                Stream.concat(
                                Stream.of(List.of("Codec", "Coding gain, dB", "Perceptual entropy, bits a sample")),
                                byCodec.entrySet().stream()
                                        .map(codec -> List.of(
                                                codec.getKey(),
                                                mean(codec.getValue(), Row::codingGainDb),
                                                mean(codec.getValue(), Row::perceptualEntropy))))
                        .toList());
        tables.put(
                "Files",
                Stream.concat(
                                Stream.of(List.of(
                                        "File", "Codec", "Asked", "kbit/s", "SNR", "Seg. SNR", "NMR", "Disturbed")),
                                rows.stream()
                                        .filter(row -> row.failure().isEmpty())
                                        .map(row -> cells(row, text -> text).subList(0, 8)))
                        .toList());
        List<Chart> charts = byCodec.isEmpty()
                ? List.of()
                : List.of(
                        chart(
                                "Noise-to-mask ratio",
                                "By Polyband's own model; lower is better.",
                                "dB",
                                byCodec,
                                Row::nmrDb),
                        chart("SNR", "Higher is better.", "dB", byCodec, Row::snrDb),
                        chart(
                                "Disturbed frames",
                                "Those in which the noise is 1.5 dB or more above the threshold in some band.",
                                "%",
                                byCodec,
                                row -> 100 * row.disturbedShare()));
        Map<String, String> facts = Map.of(
                "Files",
                rows.stream().map(Row::file).distinct().count() - failed.size()
                        + ", of which the curves and the banks' figures are the means");
        List<String> warnings = rows.stream()
                .map(Row::failure)
                .filter(failure -> !failure.isEmpty())
                .distinct()
                .toList();
        StagedFile.writeText(
                folder.resolve("index.html"), HtmlPage.of("Rate and distortion", facts, warnings, charts, tables));
    }

    private static List<String> cells(Row row, UnaryOperator<String> text) {
        Stream<String> figures = DoubleStream.of(
                        row.kbps(),
                        row.snrDb(),
                        row.segmentalSnrDb(),
                        row.nmrDb(),
                        row.disturbedShare(),
                        row.codingGainDb(),
                        row.perceptualEntropy())
                .mapToObj(value -> row.failure().isEmpty() ? Numbers.format("%.3f", value) : "");
        return Stream.of(
                        Stream.of(text.apply(row.file()), text.apply(row.codec()), Numbers.text(row.requestedKbps())),
                        figures,
                        Stream.of(text.apply(row.failure())))
                .flatMap(part -> part)
                .toList();
    }

    /** An apostrophe keeps a spreadsheet from running a name as a formula. */
    private static String quoted(String text) {
        return "\"" + (text.matches("(?s)[=+@\\t\\r-].*") ? "'" : "") + text.replace("\"", "\"\"") + "\"";
    }

    private static String mean(List<Row> rows, ToDoubleFunction<Row> figure) {
        return Numbers.format(
                "%.2f", rows.stream().mapToDouble(figure).average().orElseThrow());
    }

    private static Chart chart(
            String title, String note, String unit, Map<String, List<Row>> byCodec, ToDoubleFunction<Row> figure) {
        return new Chart(
                title,
                note,
                "kbit/s",
                unit,
                Double.NEGATIVE_INFINITY,
                byCodec.entrySet().stream()
                        .map(codec -> {
                            Map<Double, Double> means = codec.getValue().stream()
                                    .collect(Collectors.groupingBy(
                                            Row::requestedKbps, TreeMap::new, Collectors.averagingDouble(figure)));
                            return new Chart.Curve(
                                    codec.getKey(),
                                    means.keySet().stream().mapToDouble(x -> x).toArray(),
                                    means.values().stream().mapToDouble(y -> y).toArray());
                        })
                        .toList());
    }
}
