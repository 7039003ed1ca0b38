package dev.polyband.coding.internal.peaq;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The neural network that maps the output variables to a distortion index (95). It does not clamp the variables. */
final class Network {
    /** A variable is beyond its range from this share of the range on. A bandwidth, which is no fault, never gets there. */
    private static final double BEYOND = 1.1;

    private final List<String> beyond = new ArrayList<>();
    private final Map<String, Double> movs = new LinkedHashMap<>();
    private final double[] nodes;

    /** Starts with the hidden nodes' biases. */
    Network(double... biases) {
        nodes = biases;
    }

    /** Adds a variable, which is scaled from a range and goes to each hidden node with a weight. */
    Network input(String name, double value, double least, double most, double... weights) {
        movs.put(name, value);
        if (value - least > BEYOND * (most - least)) {
            beyond.add(name);
        }
        for (int j = 0; j < nodes.length; j++) {
            nodes[j] += weights[j] * (value - least) / (most - least);
        }
        return this;
    }

    Grade output(double bias, double... weights) {
        double di = bias;
        for (int j = 0; j < nodes.length; j++) {
            di += weights[j] * Grade.sigmoid(nodes[j]);
        }
        return new Grade(di, movs, beyond);
    }
}
