package dev.polyband.coding.internal.sweep;

import dev.polyband.reports.internal.html.Chart;
import dev.polyband.reports.internal.html.HtmlPage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sweep's page, and its summary as text. */
public final class SweepReport {
    private static final List<Figure> SHOWN = List.of(
            Figure.KBPS, Figure.PAYLOAD, Figure.ODG, Figure.ADVANCED_ODG, Figure.NMR, Figure.SNR, Figure.DISTURBED);

    private SweepReport() {}

    /** {@code methods} maps a label to how something was run. */
    public static String page(List<SweepRow> lines, Means means, Map<String, String> methods, List<String> warnings) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("Files", means.fileCount() + ", of which the curves and tables are the means");
        facts.put(
                "Rates",
                "The curves and BD-rates go by the payload. For the codecs that FFmpeg runs, that is their packets alone;"
                        + " for all others it is the whole code, with any headers and container");
        facts.put("Levels", "A codec's fixed gain is removed before its decode is judged");
        facts.put("Intervals", "Dashed bars and \u00b1 are 95% confidence intervals over the files");
        facts.put(
                "Grades",
                "By PEAQ (ITU-R BS.1387-1) at 16 bits, from a meter that is not certified. Nobody has listened");
        facts.putAll(methods);
        Map<String, List<List<String>>> tables = new LinkedHashMap<>();
        tables.put("BD-rate against " + means.baseline + ": the extra bits for the same quality, in %", bdRates(means));
        tables.put("Lead over " + means.baseline + " at the same requested rate, file by file", leads(means));
        tables.put("Means", means(means, SHOWN));
        tables.put("Banks", banks(means));
        tables.put("Files", files(lines));
        List<String> folded = folded(warnings);
        if (folded.size() < warnings.size()) {
            tables.put(
                    "All warnings",
                    Stream.concat(Stream.of("Warning"), warnings.stream())
                            .map(List::of)
                            .toList());
        }
        tables.values().removeIf(rows -> rows.size() < 2);
        List<Chart> charts = Stream.of(
                        chart(means, Figure.ODG, "PEAQ, basic version", "0 is not heard, and -4 is very annoying."),
                        chart(
                                means,
                                Figure.ADVANCED_ODG,
                                "PEAQ, advanced version",
                                "The same by a second model of the ear."),
                        chart(means, Figure.NMR, "Noise-to-mask ratio", "By Polyband's own model; lower is better."),
                        chart(means, Figure.SNR, "SNR", "Higher is better."),
                        chart(
                                means,
                                Figure.DISTURBED,
                                "Disturbed frames",
                                "Those in which the noise is 1.5 dB or more above the threshold in some band."))
                .filter(chart -> !chart.curves().isEmpty())
                .toList();
        return HtmlPage.of("Rate and distortion", facts, folded, charts, tables);
    }

    /** Keeps the first of the remarks on decodes that differ only in their rows and figures. */
    private static List<String> folded(List<String> warnings) {
        Map<String, List<String>> kinds = warnings.stream()
                .collect(Collectors.groupingBy(
                        line -> line.matches(".*: the (test|code).*")
                                ? line.replaceAll("^.*?: (?=the (test|code))|[-+.\\d]", "")
                                : line,
                        LinkedHashMap::new,
                        Collectors.toList()));
        return kinds.values().stream()
                .map(alike -> alike.get(0)
                        + (alike.size() == 1
                                ? ""
                                : " (and " + (alike.size() - 1) + " more like it, at the foot of the page)"))
                .toList();
    }

    /** Returns the means and the BD-rates as tables of plain text. */
    public static String text(Means means) {
        String text = aligned(means(means, SHOWN.subList(0, 6)));
        return bdRates(means).size() < 2
                ? text
                : text + "\nBD-rate against " + means.baseline + ", in % (below 0 needs fewer bits):\n"
                        + aligned(bdRates(means));
    }

    private static String aligned(List<List<String>> table) {
        List<List<String>> rows = table.stream()
                .map(row ->
                        row.stream().map(cell -> cell.replace("\u00b1", "+-")).toList())
                .toList();
        int[] widths = IntStream.range(0, rows.get(0).size())
                .map(i ->
                        rows.stream().mapToInt(row -> row.get(i).length()).max().orElseThrow())
                .toArray();
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            for (int i = 0; i < widths.length; i++) {
                String padding = " ".repeat(widths[i] - row.get(i).length());
                text.append(i == 0 ? row.get(i) + padding : "   " + padding + row.get(i));
            }
            text.append('\n');
        }
        return text.toString();
    }

    private static List<List<String>> table(List<String> first, List<Figure> figures) {
        return new ArrayList<>(List.of(row(first, figures.stream().map(figure -> figure.heading))));
    }

    static List<String> row(List<String> first, Stream<String> rest) {
        return Stream.concat(first.stream(), rest).toList();
    }

    private static List<List<String>> bdRates(Means means) {
        List<List<String>> rows = new ArrayList<>(List.of(row(
                List.of("Codec"), Means.JUDGES.stream().map(figure -> "By " + figure.heading.replace(", dB", "")))));
        for (String codec : means.rivals()) {
            if (means.rates(codec).size() > 1 && !means.size(codec).equals("unknown")) {
                rows.add(row(
                        List.of(means.label(codec)),
                        Means.JUDGES.stream()
                                .map(figure -> means.bdRate(codec, figure).text("%+.1f"))
                                .map(text -> text.isEmpty() ? "no overlap" : text)));
            }
        }
        return rows;
    }

    private static List<List<String>> leads(Means means) {
        List<Figure> figures = SHOWN.subList(1, 4);
        List<List<String>> rows = table(List.of("Codec", "Asked"), figures);
        for (String codec : means.rivals()) {
            for (double rate : means.rates(codec)) {
                if (means.meetAt(codec, rate)) {
                    rows.add(row(
                            List.of(means.label(codec), SweepRow.asked(rate)),
                            figures.stream()
                                    .map(figure ->
                                            means.lead(codec, rate, figure).text(figure.pattern.replace("%", "%+")))));
                }
            }
        }
        return rows;
    }

    private static List<List<String>> means(Means means, List<Figure> figures) {
        List<List<String>> rows = table(List.of("Codec", "Asked"), figures);
        for (String codec : means.codecs()) {
            for (double rate : means.rates(codec)) {
                rows.add(row(
                        List.of(means.label(codec), SweepRow.asked(rate)),
                        figures.stream().map(figure -> figure.text(means.mean(codec, rate, figure)))));
            }
        }
        return rows;
    }

    private static List<List<String>> banks(Means means) {
        List<Figure> figures = List.of(Figure.CODING_GAIN, Figure.ENTROPY);
        List<List<String>> rows = table(List.of("Codec"), figures);
        for (String codec : means.codecs()) {
            double rate = means.rates(codec).get(0);
            if (!Double.isNaN(means.mean(codec, rate, Figure.CODING_GAIN).value())) {
                rows.add(row(
                        List.of(codec), figures.stream().map(figure -> figure.text(means.mean(codec, rate, figure)))));
            }
        }
        return rows;
    }

    private static List<List<String>> files(List<SweepRow> lines) {
        List<List<String>> rows = table(List.of("File", "Codec", "Asked"), SHOWN);
        for (SweepRow line : lines) {
            if (line.failure().isEmpty()) {
                rows.add(row(
                        List.of(line.file(), line.codec(), SweepRow.asked(line.requestedKbps())),
                        SHOWN.stream().map(figure -> figure.text(new Estimate(line.get(figure), Double.NaN)))));
            }
        }
        return rows;
    }

    private static Chart chart(Means means, Figure figure, String title, String note) {
        List<Chart.Curve> curves = new ArrayList<>();
        for (String codec : means.codecs()) {
            double[] places = means.places(codec, figure);
            List<Estimate> points = means.rates(codec).stream()
                    .map(rate -> figure.shown(means.mean(codec, rate, figure)))
                    .toList();
            if (Arrays.stream(places).allMatch(Double::isNaN)) {
                continue;
            }
            if (points.stream().anyMatch(point -> !Double.isNaN(point.value()))) {
                curves.add(new Chart.Curve(
                        means.label(codec),
                        places,
                        points.stream().mapToDouble(Estimate::value).toArray()));
            }
            if (points.stream().anyMatch(point -> !Double.isNaN(point.margin()))) {
                curves.add(bars(means.label(codec), places, points, figure));
            }
        }
        double floor = figure == Figure.DISTURBED ? 0 : Double.NEGATIVE_INFINITY;
        return new Chart(title, note, Figure.PAYLOAD.heading, figure.heading, floor, curves)
                .with(Chart.Across.LOGARITHMIC);
    }

    /** A bar stops where its figure's scale does. */
    private static Chart.Curve bars(String codec, double[] places, List<Estimate> points, Figure figure) {
        boolean grade = figure == Figure.ODG || figure == Figure.ADVANCED_ODG;
        double least = figure == Figure.DISTURBED ? 0 : grade ? -3.98 : Double.NEGATIVE_INFINITY;
        double most = figure == Figure.DISTURBED ? 100 : grade ? 0.22 : Double.POSITIVE_INFINITY;
        double[] xs = new double[3 * places.length];
        double[] ys = new double[xs.length];
        for (int i = 0; i < xs.length; i++) {
            Estimate point = points.get(i / 3);
            xs[i] = places[i / 3];
            ys[i] = i % 3 == 2
                    ? Double.NaN
                    : Math.max(least, Math.min(most, point.value() + (i % 3 == 0 ? -1 : 1) * point.margin()));
        }
        return new Chart.Curve(codec, Chart.Curve.Style.LIMIT, xs, ys);
    }
}
