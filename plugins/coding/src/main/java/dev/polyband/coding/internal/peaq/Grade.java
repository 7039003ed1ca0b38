package dev.polyband.coding.internal.peaq;

import java.util.Map;

/** A distortion index, and the model's output variables that gave it, in the order of the standard's tables. */
public record Grade(double di, Map<String, Double> movs) {
    /** The objective difference grade (96). */
    public double odg() {
        return -3.98 + 4.2 * sigmoid(di);
    }

    static double sigmoid(double x) {
        return 1 / (1 + Math.exp(-x));
    }
}
