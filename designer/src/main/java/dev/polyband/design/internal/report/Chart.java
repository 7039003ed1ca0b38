package dev.polyband.design.internal.report;

import java.util.List;

/**
 * A line plot.
 *
 * @param floor values below this are drawn at it
 */
public record Chart(String title, String note, String xLabel, String yLabel, double floor, List<Curve> curves) {
    /** Values at evenly spaced places from {@code from} to {@code to}. An empty name stays out of the legend. */
    public static final class Curve {
        final String name;
        final double from;
        final double to;
        final double[] values;

        public Curve(String name, double from, double to, double[] values) {
            this.name = name;
            this.from = from;
            this.to = to;
            this.values = values;
        }
    }
}
