package dev.polyband.coding.internal.sweep;

import java.util.Map;

/**
 * One file through one codec at one rate.
 *
 * @param figures may lack some, or hold NaN for them
 * @param movs the variables of PEAQ's basic version
 * @param failure empty, or why there are no figures
 */
public record SweepRow(
        String file,
        String codec,
        double requestedKbps,
        Map<Figure, Double> figures,
        Map<String, Double> movs,
        String failure) {
    double get(Figure figure) {
        return failure.isEmpty() ? figures.getOrDefault(figure, Double.NaN) : Double.NaN;
    }
}
