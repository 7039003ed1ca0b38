package dev.polyband.reports.internal.html;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A report as one page that needs no other file. Its script only lets the reader explore the plots. */
public final class HtmlPage {
    private static final String HELP =
            "Point at a plot to read it, drag to zoom in, and double-click to zoom out. Click a name in a legend to"
                    + " hide its curve. With the keyboard, + and - zoom, and the arrows move. SVG downloads a plot as you see it.";

    private HtmlPage() {}

    /** {@code facts} maps labels to values. */
    public static String of(String title, Map<String, String> facts, List<String> warnings, List<Chart> charts) {
        return of(title, facts, warnings, charts, Map.of());
    }

    /** Adds tables by their titles, each with its headings as the first row. */
    public static String of(
            String title,
            Map<String, String> facts,
            List<String> warnings,
            List<Chart> charts,
            Map<String, List<List<String>>> tables) {
        StringBuilder rows = new StringBuilder();
        facts.forEach((label, value) -> rows.append(row(label, Stream.of(value))));
        return page(title, rows, warnings, charts, tables);
    }

    /** Returns a page whose facts stand side by side. {@code columns} maps the name of each column to its facts. */
    public static String comparing(
            Map<String, Map<String, String>> columns, List<String> warnings, List<Chart> charts) {
        StringBuilder rows = new StringBuilder(row("", columns.keySet().stream()));
        columns.values().stream()
                .flatMap(facts -> facts.keySet().stream())
                .distinct()
                .forEach(label ->
                        rows.append(row(label, columns.values().stream().map(facts -> facts.getOrDefault(label, "")))));
        return page(String.join(" and ", columns.keySet()), rows, warnings, charts, Map.of());
    }

    private static String row(String label, Stream<String> values) {
        return values.map(value -> Markup.element("td", value))
                .collect(Collectors.joining("", "<tr>" + Markup.element("th", label), "</tr>\n"));
    }

    private static String page(
            String title,
            CharSequence facts,
            List<String> warnings,
            List<Chart> charts,
            Map<String, List<List<String>>> tables) {
        StringBuilder page =
                new StringBuilder("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
        page.append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        page.append(
                Markup.element("title", title) + "<style>\n" + resource("page.css") + "</style>\n</head>\n<body>\n");
        page.append(Markup.element("h1", title) + "<table>\n");
        page.append(facts);
        page.append("</table>\n");
        warnings.forEach(warning -> page.append("<p class=\"warning\">Warning: " + Markup.escape(warning) + ".</p>\n"));
        if (!charts.isEmpty()) {
            page.append("<p class=\"help\" hidden>" + HELP + "</p>\n");
        }
        for (Chart chart : charts) {
            page.append(Markup.element("h2", chart.title()) + Markup.element("p", chart.note()) + SvgChart.of(chart));
        }
        tables.forEach((name, rows) -> page.append(Markup.element("h2", name) + table(rows)));
        if (!charts.isEmpty()) {
            page.append("<script>\n" + resource("plot.js") + "</script>\n");
        }
        return page.append("</body>\n</html>\n").toString();
    }

    /** Each cell carries its heading, which a narrow screen shows beside it. */
    private static String table(List<List<String>> rows) {
        StringBuilder table = new StringBuilder("<table class=\"results\">\n");
        for (int row = 0; row < rows.size(); row++) {
            table.append("<tr>");
            for (int column = 0; column < rows.get(row).size(); column++) {
                String cell = rows.get(row).get(column);
                table.append(
                        row == 0
                                ? Markup.element("th", cell)
                                : "<td data-heading=\""
                                        + Markup.escape(rows.get(0).get(column)) + "\">" + Markup.escape(cell)
                                        + "</td>");
            }
            table.append("</tr>\n");
        }
        return table.append("</table>\n").toString();
    }

    private static String resource(String name) {
        try (InputStream in = Objects.requireNonNull(HtmlPage.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
