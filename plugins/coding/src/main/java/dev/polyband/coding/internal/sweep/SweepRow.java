package dev.polyband.coding.internal.sweep;

import java.util.Map;

/**
 * One file through one codec at one rate.
 *
 * @param figures by column. Those that are no {@link Figure} are the variables of PEAQ's basic version
 * @param failure empty, or why there are no figures
 */
public record SweepRow(String file, String codec, double requestedKbps, Map<String, Double> figures, String failure) {
    double get(Figure figure) {
        return get(figure.column);
    }

    double get(String column) {
        return failure.isEmpty() ? figures.getOrDefault(column, Double.NaN) : Double.NaN;
    }
}
