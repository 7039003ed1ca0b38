package dev.polyband.reports.internal.html;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A plot.
 *
 * @param floor the first view ends here; values below it are still read, and seen by zooming out
 * @param sampleRateHz turns the places of a {@link Across#FREQUENCY} plot into Hz
 */
public record Chart(
        String title,
        String note,
        String xLabel,
        String yLabel,
        double floor,
        List<Curve> curves,
        Across across,
        double sampleRateHz) {

    /** What the horizontal axis is. */
    public enum Across {
        LINEAR,
        /** For places above 0. */
        LOGARITHMIC,
        /** Fractions of π, which the reader may also see in Hz, and on a logarithmic axis. */
        FREQUENCY,
        /** The real part of a complex number, on the same scale as the imaginary part. */
        PLANE,
        /** Linear, with a row for each name. A curve's values are its row, a whole number, and its name labels that. */
        ROWS
    }

    /** Makes a plot with a linear axis. */
    public Chart(String title, String note, String xLabel, String yLabel, double floor, List<Curve> curves) {
        this(title, note, xLabel, yLabel, floor, curves, Across.LINEAR, 0);
    }

    /** Returns a plot over frequency, as fractions of π. */
    public static Chart spectrum(String title, String note, String yLabel, double floor, List<Curve> curves) {
        return new Chart(title, note, "frequency (fraction of \u03c0)", yLabel, floor, curves).with(Across.FREQUENCY);
    }

    public Chart with(Across other) {
        return new Chart(title, note, xLabel, yLabel, floor, curves, other, sampleRateHz);
    }

    public Chart atRate(double hz) {
        return new Chart(title, note, xLabel, yLabel, floor, curves, across, hz);
    }

    /** Returns this plot with more curves. */
    public Chart plus(List<Curve> more) {
        List<Curve> all = Stream.concat(curves.stream(), more.stream()).toList();
        return new Chart(title, note, xLabel, yLabel, floor, all, across, sampleRateHz);
    }

    /**
     * Lays the plots of one title over each other. {@code sets} maps the name of what is plotted to its plots. In every plot,
     * a set's first curve and its limits have the same colour.
     */
    public static List<Chart> overlaid(Map<String, List<Chart>> sets) {
        List<String> owners = List.copyOf(sets.keySet());
        Map<String, Map<String, Chart>> byTitle = new LinkedHashMap<>();
        sets.forEach((name, charts) ->
                charts.forEach(chart -> byTitle.computeIfAbsent(chart.title, title -> new LinkedHashMap<>())
                        .put(name, chart)));
        return byTitle.values().stream().map(charts -> overlaid(charts, owners)).toList();
    }

    private static Chart overlaid(Map<String, Chart> charts, List<String> owners) {
        List<Curve> curves = new ArrayList<>();
        Map<String, Integer> others = new HashMap<>();
        Map<String, StringJoiner> notes = new LinkedHashMap<>();
        charts.forEach((name, chart) -> {
            for (Curve curve : chart.curves) {
                boolean own = curve.style == Curve.Style.LIMIT || curve.name.equals(chart.curves.get(0).name);
                int colour = own
                        ? owners.indexOf(name)
                        : others.computeIfAbsent(name + ": " + curve.name, key -> owners.size() + others.size());
                curves.add(curve.of(name, colour));
            }
            notes.computeIfAbsent(chart.note, note -> new StringJoiner(", ")).add(name);
        });
        String note = notes.entrySet().stream()
                .filter(entry -> !entry.getKey().isEmpty())
                .map(entry -> (notes.size() > 1 ? entry.getValue() + ": " : "") + entry.getKey())
                .collect(Collectors.joining(" "));
        double floor = charts.values().stream().mapToDouble(Chart::floor).min().orElseThrow();
        Chart first = charts.values().iterator().next();
        return new Chart(
                first.title, note, first.xLabel, first.yLabel, floor, curves, first.across, first.sampleRateHz);
    }

    /** Values at places. Curves of one name share a colour, and an empty name stays out of the legend. */
    public static final class Curve {
        /** How the values are drawn. */
        public enum Style {
            LINE,
            /** A line with a mark at each value. */
            MARKED,
            /** A dashed line that the cursor ignores. */
            LIMIT,
            CIRCLES,
            CROSSES
        }

        final String name;
        final Style style;
        final double[] values;
        final IntToDoubleFunction place;

        /** Its number in the palette, or -1 for the next free one. */
        final int colour;

        /** Values at evenly spaced places from {@code from} to {@code to}. */
        public Curve(String name, double from, double to, double[] values) {
            this(name, Style.LINE, values, i -> from + (to - from) * i / Math.max(1, values.length - 1), -1);
        }

        /** A few values at places of their own, which ascend. */
        public Curve(String name, double[] places, double[] values) {
            this(name, Style.MARKED, places, values);
        }

        /** Values at places of their own. A value that is NaN leaves a gap. */
        public Curve(String name, Style style, double[] places, double[] values) {
            this(name, style, values, i -> places[i], -1);
        }

        private Curve(String name, Style style, double[] values, IntToDoubleFunction place, int colour) {
            this.name = name;
            this.style = style;
            this.values = values;
            this.place = place;
            this.colour = colour;
        }

        /** Returns a level limit between two places. */
        public static Curve limit(String name, double from, double to, double level) {
            return new Curve(name, Style.LIMIT, new double[] {from, to}, new double[] {level, level});
        }

        private Curve of(String owner, int colour) {
            return new Curve(name.isEmpty() ? owner : owner + ": " + name, style, values, place, colour);
        }
    }
}
