package dev.polyband.coding.internal.sweep;

import dev.polyband.reports.internal.Numbers;
import java.util.Map;

/**
 * One file through one codec at one rate.
 *
 * @param figures by column. Those that are no {@link Figure} are the variables of PEAQ's basic version
 * @param size {@code counted}, {@code estimated} or {@code unknown}; empty after a failure
 * @param failure empty, or why there are no figures
 */
public record SweepRow(
        String file, String codec, double requestedKbps, Map<String, Double> figures, String size, String failure) {
    /** Returns a rate that was asked for as text, which is empty if none was. */
    static String asked(double kbps) {
        return Double.isNaN(kbps) ? "" : Numbers.text(kbps);
    }

    double get(Figure figure) {
        return get(figure.column);
    }

    double get(String column) {
        return failure.isEmpty() ? figures.getOrDefault(column, Double.NaN) : Double.NaN;
    }
}
