package dev.polyband.design.internal.nonuniform;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.Stretch;
import dev.polyband.design.internal.optimize.SymmetricMatrix;
import dev.polyband.design.internal.optimize.Symmetry;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * Argenti and Del Re's eigenfilter with complex coefficients: a linear-phase lowpass filter whose two sides differ.
 *
 * <p>With {@code h[n] = conj(h[N − 1 − n])}, let {@code y} be the sum of its real and its imaginary part. Its response is then
 * a delay times the real function {@code H(ω) = Σ y[n]·(cos ωt + sin ωt)}, where {@code t} counts from the centre. The weighted
 * error {@code Σ W·(H(ω) − D(ω)·H(0))²} is a quadratic form in {@code y}, with a real matrix, and its least eigenvector is the
 * filter.
 *
 * <p>The weights are fixed, as in the paper's first example. Multiplying them by the error's envelope, as for its second, starves
 * the skirts, where any difference from the neighbour aliases: one round costs about 30 dB.
 */
final class ComplexEigenfilter {
    /** The eigenproblem's time grows with the cube of its size. */
    private static final int LARGEST = 2048;

    private static final int USUAL_SIZE = 384;
    /** An error aliases as far as the filter passes its mirror image, which is where the filter itself is weak. */
    private static final double ALIAS_WEIGHT = 300;

    private final int length;
    private final int size;
    private final Fourier fourier;

    /** These two run from −π up to π. */
    private final double[] target;

    private final double[] weights;

    private ComplexEigenfilter(int length, DoubleUnaryOperator wanted) {
        this.length = length;
        size = Fourier.sizeFor(2, 32 * length);
        fourier = new Fourier(size);
        double reference = wanted.applyAsDouble(0);
        target = Vectors.of(size, i -> wanted.applyAsDouble(omega(i)) / reference);
        weights = Vectors.of(size, i -> 1 + ALIAS_WEIGHT * Math.max(0, 1 - target[i] * target[i]));
    }

    /**
     * Returns a band's real filter: the complex one, moved to the band's centre. A long filter is designed at a lower rate.
     *
     * @param gain the band's wanted gain at a frequency in radians, which is 0 in its stopbands
     */
    static double[] modulated(int taps, int decimation, double centre, double phase, DoubleUnaryOperator gain) {
        int model = Math.min(taps, Math.max(USUAL_SIZE, 8 * taps / decimation));
        Options.refuseIf(
                model > LARGEST,
                "a band decimated by " + decimation
                        + " is too much wider than its neighbour for a complex eigenfilter; use --method eigenfilter");
        double ratio = (double) model / taps;
        double[] small =
                new ComplexEigenfilter(model, omega -> gain.applyAsDouble(centre + ratio * omega)).leastEigenvector();
        double[] y = Vectors.of(taps, n -> Stretch.interpolate(small, (n + 0.5) * ratio - 0.5));
        double scale = gain.applyAsDouble(centre) / Vectors.sum(y);
        return Vectors.of(taps, n -> {
            double angle = centre * (n - (taps - 1) / 2.0) + phase;
            return scale * ((y[n] + y[taps - 1 - n]) * Math.cos(angle) - (y[n] - y[taps - 1 - n]) * Math.sin(angle));
        });
    }

    private double omega(int point) {
        return 2 * Math.PI * (point - size / 2) / size;
    }

    /** The product of two of the functions is {@code cos ω(s − t) + sin ω(s + t)}, which sums to a Toeplitz and a Hankel matrix. */
    private double[] leastEigenvector() {
        double[] sums = fourier.forward(Vectors.of(size, i -> weights[(i + size / 2) % size]));
        SymmetricMatrix form = new SymmetricMatrix(length);
        Symmetry free = new Symmetry(length, /* symmetric= */ false);
        form.addStructured(
                free,
                Vectors.of(length, lag -> sums[2 * lag]),
                Vectors.of(
                        2 * length - 1, n -> -Integer.signum(n + 1 - length) * sums[2 * Math.abs(n + 1 - length) + 1]));
        double[] cross = new double[length];
        for (int i = 0; i < size; i++) {
            for (int n = 0; n < length && target[i] != 0; n++) {
                double both = Math.sqrt(2) * Math.cos(omega(i) * (n - (length - 1) / 2.0) - Math.PI / 4);
                cross[n] += weights[i] * target[i] * (target[i] / 2 - both);
            }
        }
        double[] y = Vectors.of(length, n -> 1);
        form.addProducts(List.of(cross, y), List.of(y, cross));
        return form.leastEigenvector(free);
    }
}
