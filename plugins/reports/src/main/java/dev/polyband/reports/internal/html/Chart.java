package dev.polyband.reports.internal.html;

import java.util.List;
import org.jspecify.annotations.Nullable;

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
        final double @Nullable [] places;

        public Curve(String name, double from, double to, double[] values) {
            this.name = name;
            this.from = from;
            this.to = to;
            this.values = values;
            places = null;
        }

        /** A few values at places of their own, which ascend. */
        public Curve(String name, double[] places, double[] values) {
            this.name = name;
            this.places = places;
            this.values = values;
            from = places[0];
            to = places[places.length - 1];
        }
    }
}
