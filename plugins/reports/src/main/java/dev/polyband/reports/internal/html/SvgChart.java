package dev.polyband.reports.internal.html;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Draws a {@link Chart} as inline SVG. Colours come from the page's style sheet. */
final class SvgChart {
    private static final int WIDTH = 900;
    private static final int HEIGHT = 310;
    private static final int LEFT = 90;
    private static final int RIGHT = WIDTH - 24;
    private static final int TOP = 26;
    private static final int BOTTOM = HEIGHT - 46;
    private static final int COLOURS = 6;

    private final StringBuilder svg = new StringBuilder();
    private final Chart chart;
    private final Axis x;
    private final Axis y;

    private SvgChart(Chart chart) {
        this.chart = chart;
        DoubleSummaryStatistics across = chart.curves().stream()
                .flatMapToDouble(curve -> DoubleStream.of(curve.from, curve.to))
                .summaryStatistics();
        DoubleSummaryStatistics values = chart.curves().stream()
                .flatMapToDouble(curve -> Arrays.stream(curve.values))
                .filter(Double::isFinite)
                .map(value -> Math.max(value, chart.floor()))
                .summaryStatistics();
        x = Axis.exactly(across.getMin(), Math.max(across.getMax(), across.getMin() + 1e-9));
        Axis rounded = values.getCount() == 0 ? Axis.around(0, 0) : Axis.around(values.getMin(), values.getMax());
        y = new Axis(Math.max(rounded.min(), chart.floor()), rounded.max(), rounded.step());
    }

    static String of(Chart chart) {
        return new SvgChart(chart).draw();
    }

    private String draw() {
        svg.append("<svg viewBox=\"0 0 " + WIDTH + " " + HEIGHT + "\" role=\"img\" aria-label=\"")
                .append(Markup.escape(chart.title()))
                .append("\">\n");
        for (double tick : x.ticks()) {
            svg.append("<path class=\"grid\" d=\"M" + point(column(tick), TOP) + "V" + BOTTOM + "\"/>");
            text(column(tick), BOTTOM + 17, "middle", "", x.label(tick));
        }
        for (double tick : y.ticks()) {
            svg.append("<path class=\"grid\" d=\"M" + point(LEFT, row(tick)) + "H" + RIGHT + "\"/>");
            text(LEFT - 7, row(tick) + 4, "end", "", y.label(tick));
        }
        text((LEFT + RIGHT) / 2.0, HEIGHT - 8, "middle", "", chart.xLabel());
        text(LEFT, TOP - 10, "start", "", chart.yLabel());
        for (int i = 0; i < chart.curves().size(); i++) {
            Chart.Curve curve = chart.curves().get(i);
            svg.append("<path class=\"curve c" + i % COLOURS + "\" d=\"M" + path(curve) + "\"/>\n");
            if (!curve.name.isEmpty()) {
                text(
                        RIGHT - Math.min(170.0, 640.0 / chart.curves().size()) * i,
                        TOP - 10,
                        "end",
                        "c" + i % COLOURS,
                        "\u2014 " + curve.name);
            }
        }
        return svg.append("</svg>\n").toString();
    }

    /** Where many values fall on one pixel, only their extremes are drawn. */
    private String path(Chart.Curve curve) {
        double[] places = curve.places;
        if (places != null) { // Each gets a mark, so that a lone one shows.
            return IntStream.range(0, places.length)
                    .filter(i -> Double.isFinite(curve.values[i]))
                    .mapToObj(i -> point(column(places[i]), row(curve.values[i])) + "m-2,-2h4v4h-4zm2,2")
                    .collect(Collectors.joining("L"));
        }
        int last = curve.values.length - 1;
        double left = column(curve.from);
        double width = column(curve.to) - left;
        int group = (int) Math.max(1, last / Math.max(4, width));
        StringJoiner points = new StringJoiner(" ");
        for (int start = 0; start <= last; start += group) {
            int lowest = start;
            int highest = start;
            for (int i = start; i < start + group && i <= last; i++) {
                lowest = curve.values[i] < curve.values[lowest] ? i : lowest;
                highest = curve.values[i] > curve.values[highest] ? i : highest;
            }
            IntStream.of(lowest, highest)
                    .distinct()
                    .sorted()
                    .filter(i -> Double.isFinite(curve.values[i]))
                    .forEach(i -> points.add(point(left + width * i / Math.max(1, last), row(curve.values[i]))));
        }
        return points.toString();
    }

    private double column(double value) {
        return LEFT + (RIGHT - LEFT) * x.place(value);
    }

    private double row(double value) {
        return BOTTOM - (BOTTOM - TOP) * Math.max(0, y.place(value));
    }

    private static String point(double column, double row) {
        return Math.round(10 * column) / 10.0 + "," + Math.round(10 * row) / 10.0;
    }

    private void text(double column, double row, String anchor, String style, String text) {
        svg.append("<text x=\"" + Math.round(column) + "\" y=\"" + Math.round(row) + "\" text-anchor=\"" + anchor)
                .append("\" class=\"" + style + "\">" + Markup.escape(text) + "</text>\n");
    }
}
