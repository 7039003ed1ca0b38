package dev.polyband.reports.internal.html;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;

/**
 * A plot.
 *
 * @param floor values below this are drawn at it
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
        PLANE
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

    /** Lays the plots of one title over each other. {@code sets} maps the name of what is plotted to its plots. */
    public static List<Chart> overlaid(Map<String, List<Chart>> sets) {
        Map<String, Chart> byTitle = new LinkedHashMap<>();
        sets.forEach((name, charts) -> {
            for (Chart chart : charts) {
                Chart known = byTitle.getOrDefault(chart.title, chart);
                List<Curve> curves = new ArrayList<>(byTitle.containsKey(chart.title) ? known.curves : List.of());
                chart.curves.forEach(curve -> curves.add(curve.of(name)));
                String note = known.note.equals(chart.note) ? known.note : "";
                double floor = Math.min(known.floor, chart.floor);
                byTitle.put(
                        chart.title,
                        new Chart(
                                chart.title,
                                note,
                                chart.xLabel,
                                chart.yLabel,
                                floor,
                                curves,
                                chart.across,
                                chart.sampleRateHz));
            }
        });
        return List.copyOf(byTitle.values());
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

        /** Values at evenly spaced places from {@code from} to {@code to}. */
        public Curve(String name, double from, double to, double[] values) {
            this(name, Style.LINE, values, i -> from + (to - from) * i / Math.max(1, values.length - 1));
        }

        /** A few values at places of their own, which ascend. */
        public Curve(String name, double[] places, double[] values) {
            this(name, Style.MARKED, places, values);
        }

        /** Values at places of their own. A value that is NaN leaves a gap. */
        public Curve(String name, Style style, double[] places, double[] values) {
            this(name, style, values, i -> places[i]);
        }

        private Curve(String name, Style style, double[] values, IntToDoubleFunction place) {
            this.name = name;
            this.style = style;
            this.values = values;
            this.place = place;
        }

        /** Returns a level limit between two places. */
        public static Curve limit(String name, double from, double to, double level) {
            return new Curve(name, Style.LIMIT, new double[] {from, to}, new double[] {level, level});
        }

        private Curve of(String owner) {
            return new Curve(name.isEmpty() ? owner : owner + ": " + name, style, values, place);
        }
    }
}
