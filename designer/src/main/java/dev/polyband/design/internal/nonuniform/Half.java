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
    enum Parity {
        SYMMETRIC,
        ANTISYMMETRIC
    }

    final int length;
    double[] free;

    private final boolean symmetric;
    private final DoublePredicate stops;
    private final double[] edges;
    private @Nullable FrequencyGrid grid;
    private double[] weights = {};

    Half(double[] taps, Parity parity, DoublePredicate stops, double[] edges) {
        length = taps.length;
        symmetric = parity == Parity.SYMMETRIC;
        this.stops = stops;
        this.edges = edges;
        free = Arrays.copyOf(taps, symmetric ? (length + 1) / 2 : length / 2);
    }

    double[] taps() {
        return Vectors.of(length, n -> sign(n) == 0 ? 0 : sign(n) * free[source(n)]);
    }

    private int source(int n) {
        return Math.min(n, length - 1 - n);
    }

    private int sign(int n) {
        return symmetric ? 1 : Integer.signum(length - 1 - 2 * n);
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
        double[] row = new double[free.length];
        for (int a = 0; a < free.length; a++) {
            int n = a;
            int mirror = length - 1 - a;
            Arrays.fill(row, 0);
            gather(
                    Vectors.of(
                            length,
                            m -> toeplitz[Math.abs(m - n)]
                                    + (mirror == n ? 0 : sign(mirror) * toeplitz[Math.abs(m - mirror)])),
                    0,
                    factor,
                    row,
                    0);
            gradient[at + a] += Vectors.dot(row, free);
            for (int b = 0; b <= a; b++) {
                hessian.add(at + a, at + b, row[b]);
            }
        }
    }
}
