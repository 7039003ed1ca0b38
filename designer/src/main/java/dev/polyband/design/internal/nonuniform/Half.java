package dev.polyband.design.internal.nonuniform;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.FrequencyGrid;
import dev.polyband.design.internal.optimize.SymmetricMatrix;
import java.util.Arrays;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;

/** A symmetric or antisymmetric filter, kept as its first half, and the weights on its stopband. */
final class Half {

    final int length;
    double[] free;

    /** 1 if it is symmetric, and otherwise -1. */
    private final int parity;

    private final DoublePredicate stops;
    private final double[] edges;
    private @Nullable FrequencyGrid grid;
    private double[] weights = {};

    Half(double[] taps, int parity, DoublePredicate stops, double[] edges) {
        length = taps.length;
        this.parity = parity;
        this.stops = stops;
        this.edges = edges;
        free = Arrays.copyOf(taps, parity > 0 ? (length + 1) / 2 : length / 2);
    }

    double[] taps() {
        return Vectors.of(length, n -> sign(n) == 0 ? 0 : sign(n) * free[source(n)]);
    }

    private int source(int n) {
        return Math.min(n, length - 1 - n);
    }

    private int sign(int n) {
        return parity > 0 ? 1 : Integer.signum(length - 1 - 2 * n);
    }

    /** Adds a gradient with respect to the taps, {@code factor·values[n + shift]}, to one with respect to the free ones. */
    void gather(double[] values, int shift, double factor, double[] into, int at) {
        for (int n = Math.max(0, -shift); n < Math.min(length, length - shift); n++) {
            if (sign(n) != 0) {
                into[at + source(n)] += factor * sign(n) * values[n + shift];
            }
        }
    }

    private FrequencyGrid grid() {
        if (grid == null) {
            FrequencyGrid made = new FrequencyGrid(Fourier.sizeFor(2, 16 * length), edges);
            weights = Vectors.of(
                    made.points(), p -> p >= made.bins() || stops.test(made.omega(p)) ? 1.0 / made.bins() : 0);
            grid = made;
        }
        return grid;
    }

    /** Returns the squared magnitude at each point of the stopband, and 0 elsewhere. */
    double[] stopPowers() {
        double[] response = grid().response(taps());
        return Vectors.of(weights.length, p -> weights[p] > 0 ? Fourier.power(response, p) : 0);
    }

    double stopEnergy() {
        return Vectors.dot(stopPowers(), weights);
    }

    /** Raises the weights where the stopband is above a power. */
    void weighAbove(double power) {
        double[] powers = stopPowers();
        Arrays.setAll(weights, p -> weights[p] * Math.min(4, Math.max(1, powers[p] / power)));
    }

    /** Adds half the gradient and Hessian of {@code factor} times {@link #stopEnergy}. */
    void linearize(double factor, double[] gradient, SymmetricMatrix hessian, int at) {
        double[] toeplitz = grid().cosineSums(weights, length);
        for (int a = 0; a < free.length; a++) {
            for (int b = 0; b < free.length; b++) {
                // A middle tap is its own mirror image.
                double entry = 2
                        * factor
                        * (toeplitz[Math.abs(a - b)] + parity * toeplitz[length - 1 - a - b])
                        / (2 * a == length - 1 ? 2 : 1)
                        / (2 * b == length - 1 ? 2 : 1);
                gradient[at + a] += entry * free[b];
                if (b <= a) {
                    hessian.add(at + a, at + b, entry);
                }
            }
        }
    }
}
