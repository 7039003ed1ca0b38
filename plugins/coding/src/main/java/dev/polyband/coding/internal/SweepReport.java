package dev.polyband.coding.internal;

import dev.polyband.internal.StagedFile;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.reports.internal.html.Chart;
import dev.polyband.reports.internal.html.HtmlPage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A sweep's table and page. */
public final class SweepReport {
    /** What is measured, in the order of the table's columns. */
    public enum Figure {
        KBPS("kbps"),
        SNR("snrDb"),
        SEGMENTAL_SNR("segmentalSnrDb"),
        NMR("nmrDb"),
        DISTURBED("disturbedShare"),
        CODING_GAIN("codingGainDb"),
        ENTROPY("perceptualEntropy");

        private final String column;

        Figure(String column) {
            this.column = column;
        }

        private double of(Line line) {
            return Objects.requireNonNull(line.figures.get(this));
        }
    }

    /** One line of the table. {@code failure} is empty, or says why the figures mean nothing. */
    public record Line(String file, String codec, double requestedKbps, Map<Figure, Double> figures, String failure) {}

    private static final List<String> COLUMNS = Stream.of(
                    Stream.of("file", "codec", "requestedKbps"),
                    Stream.of(Figure.values()).map(figure -> figure.column),
                    Stream.of("failure"))
            .flatMap(part -> part)
            .toList();

    private SweepReport() {}

    public static void write(List<Line> rows, Path folder) throws IOException {
        StagedFile.writeText(
                folder.resolve("results.csv"),
                Stream.concat(Stream.of(COLUMNS), rows.stream().map(row -> cells(row, SweepReport::quoted)))
                        .map(cells -> String.join(",", cells) + "\r\n")
                        .collect(Collectors.joining()));
        // Means are over the files that every codec could code, so that the curves compare.
        Set<String> failed = rows.stream()
                .filter(row -> !row.failure().isEmpty())
                .map(Line::file)
                .collect(Collectors.toSet());
        Map<String, List<Line>> byCodec = rows.stream()
                .filter(row -> !failed.contains(row.file()))
                .collect(Collectors.groupingBy(Line::codec, LinkedHashMap::new, Collectors.toList()));
        Map<String, List<List<String>>> tables = new LinkedHashMap<>();
        tables.put(
                "Banks",
                Stream.concat(
                                Stream.of(List.of("Codec", "Coding gain, dB", "Perceptual entropy, bits a sample")),
                                byCodec.entrySet().stream()
                                        .map(codec -> List.of(
                                                codec.getKey(),
                                                mean(codec.getValue(), Figure.CODING_GAIN::of),
                                                mean(codec.getValue(), Figure.ENTROPY::of))))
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
                                Figure.NMR::of),
                        chart("SNR", "Higher is better.", "dB", byCodec, Figure.SNR::of),
                        chart(
                                "Disturbed frames",
                                "Those in which the noise is 1.5 dB or more above the threshold in some band.",
                                "%",
                                byCodec,
                                row -> 100 * Figure.DISTURBED.of(row)));
        Map<String, String> facts = Map.of(
                "Files",
                rows.stream().map(Line::file).distinct().count() - failed.size()
                        + ", of which the curves and the banks' figures are the means");
        List<String> warnings = rows.stream()
                .map(Line::failure)
                .filter(failure -> !failure.isEmpty())
                .distinct()
                .toList();
        StagedFile.writeText(
                folder.resolve("index.html"), HtmlPage.of("Rate and distortion", facts, warnings, charts, tables));
    }

    private static List<String> cells(Line row, UnaryOperator<String> text) {
        Stream<String> figures = Stream.of(Figure.values())
                .map(figure -> row.failure().isEmpty() ? Numbers.format("%.3f", figure.of(row)) : "");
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

    private static String mean(List<Line> rows, ToDoubleFunction<Line> figure) {
        return Numbers.format(
                "%.2f", rows.stream().mapToDouble(figure).average().orElseThrow());
    }

    private static Chart chart(
            String title, String note, String unit, Map<String, List<Line>> byCodec, ToDoubleFunction<Line> figure) {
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
                                            Line::requestedKbps, TreeMap::new, Collectors.averagingDouble(figure)));
                            return new Chart.Curve(
                                    codec.getKey(),
                                    means.keySet().stream().mapToDouble(x -> x).toArray(),
                                    means.values().stream().mapToDouble(y -> y).toArray());
                        })
                        .toList());
    }
}
