package dev.polyband.reports.internal.html;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** A report as one page that needs no script, font or other file. */
public final class HtmlPage {
    private static final String STYLE = """
            :root { color-scheme: light dark; }
            body { font: 15px/1.5 system-ui, sans-serif; max-width: 920px; margin: 2em auto; padding: 0 1em; }
            h1 { font-size: 1.5em; overflow-wrap: anywhere; }
            h2 { font-size: 1.1em; margin: 1.6em 0 0; }
            p { margin: .2em 0; }
            th { text-align: left; font-weight: normal; opacity: .7; padding-right: 2em; vertical-align: top; white-space: nowrap; }
            td { overflow-wrap: anywhere; padding-right: 1em; }
            .warning { border-left: 4px solid #d55e00; padding-left: .6em; margin: .6em 0; }
            text { font-size: 13px; fill: currentColor; }
            .grid { stroke: #8884; }
            .curve { fill: none; stroke: currentColor; stroke-width: 1.1; stroke-linejoin: round; }
            .c0 { color: #0072b2; } .c1 { color: #d55e00; } .c2 { color: #009e73; }
            .c3 { color: #cc79a7; } .c4 { color: #e69f00; } .c5 { color: #56b4e9; }
            """;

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
        StringBuilder page =
                new StringBuilder("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n");
        page.append("<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n");
        page.append(Markup.element("title", title) + "<style>\n" + STYLE + "</style>\n</head>\n<body>\n");
        page.append(Markup.element("h1", title) + "<table>\n");
        facts.forEach((label, value) ->
                page.append("<tr>" + Markup.element("th", label) + Markup.element("td", value) + "</tr>\n"));
        page.append("</table>\n");
        warnings.forEach(warning -> page.append("<p class=\"warning\">Warning: " + Markup.escape(warning) + ".</p>\n"));
        for (Chart chart : charts) {
            page.append(Markup.element("h2", chart.title()) + Markup.element("p", chart.note()) + SvgChart.of(chart));
        }
        tables.forEach((name, rows) -> {
            page.append(Markup.element("h2", name) + "<table>\n");
            for (int row = 0; row < rows.size(); row++) {
                String tag = row == 0 ? "th" : "td";
                page.append(rows.get(row).stream()
                        .map(cell -> Markup.element(tag, cell))
                        .collect(Collectors.joining("", "<tr>", "</tr>\n")));
            }
            page.append("</table>\n");
        });
        return page.append("</body>\n</html>\n").toString();
    }
}
