package dev.polyband.coding.internal.peaq;

import java.util.List;
import java.util.Map;

/**
 * A distortion index, and the model's output variables that gave it, in the order of the standard's tables.
 *
 * @param beyond the variables that are above the range on which the network was trained
 */
public record Grade(double di, Map<String, Double> movs, List<String> beyond) {
    /** The objective difference grade (96). */
    public double odg() {
        return -3.98 + 4.2 * sigmoid(di);
    }

    static double sigmoid(double x) {
        return 1 / (1 + Math.exp(-x));
    }
}
