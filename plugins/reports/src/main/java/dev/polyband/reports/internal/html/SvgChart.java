package dev.polyband.reports.internal.html;

import dev.polyband.reports.internal.Numbers;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.DoubleStream;

/** Draws the first view of a {@link Chart} as inline SVG. It is complete without a script; plot.js fits it to the screen, and draws the other views. */
final class SvgChart {
    private static final int WIDTH = 900;
    private static final int RIGHT = WIDTH - 24;
    private static final int TOP = 26;
    private static final int ROW = 28;
    private static final int MOST_POINTS = 1600;

    /** In heights of the frame. */
    private static final int FARTHEST = 100;

    private final StringBuilder svg = new StringBuilder();
    private final Chart chart;
    private final List<Trace> traces;
    private final boolean logarithmic;
    private final boolean named;
    private final int left;
    private final int bottom;
    private final Axis x;
    private final Axis y;

    private SvgChart(Chart chart) {
        this.chart = chart;
        traces = Trace.of(chart);
        logarithmic = chart.across() == Chart.Across.LOGARITHMIC;
        named = chart.across() == Chart.Across.ROWS;
        DoubleSummaryStatistics places = range(trace -> trace.x);
        DoubleSummaryStatistics values = range(trace -> trace.y);
        left = named ? WIDTH / 3 : 90;
        bottom = named
                ? TOP + ROW * (int) (values.getMax() - values.getMin() + 1)
                : chart.across() == Chart.Across.PLANE ? 446 : 264;
        if (chart.across() == Chart.Across.PLANE) {
            y = Axis.exactly(-1.3, 1.3);
            double half = y.max() * (RIGHT - left) / (bottom - TOP);
            x = Axis.exactly(-half, half);
        } else {
            x = logarithmic
                    ? Axis.exactly(places.getMin() / 1.05, places.getMax() * 1.05)
                    : Axis.exactly(places.getMin(), Math.max(places.getMax(), places.getMin() + 1e-9));
            Axis rounded =
                    Axis.around(Math.max(values.getMin(), chart.floor()), Math.max(values.getMax(), chart.floor()));
            y = named
                    ? new Axis(values.getMin() - 0.5, values.getMax() + 0.5, 1)
                    : new Axis(Math.max(rounded.min(), chart.floor()), rounded.max(), rounded.step());
        }
    }

    private DoubleSummaryStatistics range(Function<Trace, double[]> part) {
        DoubleSummaryStatistics range = traces.stream()
                .flatMapToDouble(trace -> Arrays.stream(part.apply(trace)))
                .filter(Double::isFinite)
                .summaryStatistics();
        return range.getCount() > 0 ? range : DoubleStream.of(1).summaryStatistics();
    }

    static String of(Chart chart) {
        return new SvgChart(chart).draw();
    }

    private String draw() {
        svg.append("<figure data-across=\"" + chart.across().name().toLowerCase(Locale.ROOT) + "\" data-rate=\""
                + chart.sampleRateHz() + "\" data-view=\"" + x.min() + " " + x.max() + " " + y.min() + " " + y.max()
                + "\">\n");
        svg.append("<svg viewBox=\"0 0 " + WIDTH + " " + (bottom + 46) + "\" role=\"img\" aria-label=\"")
                .append(Markup.escape(chart.title()) + "\">\n<g class=\"axes\">");
        drawAxes();
        svg.append("</g>");
        text((left + RIGHT) / 2.0, bottom + 38, "middle", "across", chart.xLabel());
        text(left, TOP - 10, "start", "up", chart.yLabel());
        // An inner drawing of the frame's size clips the curves.
        String size = (RIGHT - left) + " " + (bottom - TOP);
        svg.append("<svg class=\"frame\" x=\"" + left + "\" y=\"" + TOP + "\" width=\"" + (RIGHT - left)
                + "\" height=\"" + (bottom - TOP) + "\" viewBox=\"" + left + " " + TOP + " " + size + "\">\n");
        List<Trace> coarse = Trace.of(chart, traces.size() > 8 ? MOST_POINTS / 4 : MOST_POINTS);
        for (int i = 0; i < traces.size(); i++) {
            Trace trace = traces.get(i);
            svg.append("<path class=\"" + trace.classes() + "\" d=\"" + path(coarse.get(i)) + "\"" + trace.attributes()
                    + "/>\n");
        }
        svg.append("</svg></svg>\n<figcaption>");
        Set<String> keys = new HashSet<>(Set.of(""));
        for (Trace trace : traces) {
            if (!named && keys.add(trace.name)) {
                svg.append("<span class=\"key " + trace.classes() + "\">" + Markup.escape(trace.name) + "</span> ");
            }
        }
        return svg.append("</figcaption>\n</figure>\n").toString();
    }

    private void drawAxes() {
        for (double tick : logarithmic ? x.decades() : x.ticks()) {
            svg.append("<path class=\"grid\" d=\"M" + point(column(tick), TOP) + "V" + bottom + "\"/>");
            text(column(tick), bottom + 17, "middle", "", logarithmic ? Numbers.text(tick) : x.label(tick));
        }
        for (double tick : y.ticks()) {
            svg.append("<path class=\"grid\" d=\"M" + point(left, row(tick)) + "H" + RIGHT + "\"/>");
            text(left - 7, row(tick) + 4, "end", "", named ? nameAt(tick) : y.label(tick));
        }
    }

    private String nameAt(double row) {
        return traces.stream()
                .filter(trace -> trace.y[0] == row)
                .map(trace -> trace.name)
                .findFirst()
                .orElse("");
    }

    private String path(Trace trace) {
        StringBuilder path = new StringBuilder();
        for (int i = 0; i < trace.x.length; i++) {
            if (!Double.isNaN(trace.y[i])) {
                String at = point(column(trace.x[i]), row(trace.y[i]));
                String move = i == 0 || Double.isNaN(trace.y[i - 1]) ? "M" : "L";
                path.append(
                        switch (trace.style) {
                            case LINE, LIMIT -> move + at;
                            case MARKED -> move + at + "m-2,-2h4v4h-4zm2,2";
                            case CIRCLES -> "M" + at + "m-4,0a4,4 0 1 0 8,0a4,4 0 1 0 -8,0";
                            case CROSSES -> "M" + at + "m-4,-4l8,8m0,-8l-8,8";
                        });
            }
        }
        return path.toString();
    }

    private double column(double value) {
        double share = logarithmic ? Math.log(value / x.min()) / Math.log(x.max() / x.min()) : x.place(value);
        return left + (RIGHT - left) * share;
    }

    /** What lies far outside the frame, as the level of zero does, is drawn nearer to it. */
    private double row(double value) {
        return bottom - (bottom - TOP) * Math.max(-FARTHEST, Math.min(FARTHEST, y.place(value)));
    }

    private static String point(double column, double row) {
        return Math.round(10 * column) / 10.0 + "," + Math.round(10 * row) / 10.0;
    }

    private void text(double column, double row, String anchor, String style, String text) {
        svg.append("<text x=\"" + Math.round(column) + "\" y=\"" + Math.round(row) + "\" text-anchor=\"" + anchor)
                .append("\" class=\"" + style + "\">" + Markup.escape(text) + "</text>\n");
    }
}
