package dev.polyband.design.internal;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Fits a real FIR filter to a response by weighted least squares. Conjugate gradients on FFTs keep long filters quick. */
public final class FilterFit {
    private static final int MOST_STEPS = 500;

    /** The response wanted at a frequency in radians, as a real and an imaginary part. */
    @FunctionalInterface
    public interface Target {
        double[] at(double omega);
    }

    private final Fourier fourier;
    private final double[] target;
    private final double[] weights;
    private final double[] taps;

    /** The target's phase counts from tap {@code centre}, and the weight multiplies the squared error. */
    public FilterFit(int length, double centre, Target wanted, DoubleUnaryOperator weight) {
        int size = Fourier.sizeFor(2, 8 * length);
        fourier = new Fourier(size);
        target = new double[size + 2];
        weights = Vectors.of(
                size / 2 + 1, k -> weight.applyAsDouble(2 * Math.PI * k / size) * (2 * k % size == 0 ? 0.5 : 1));
        for (int k = 0; k < weights.length; k++) {
            System.arraycopy(wanted.at(2 * Math.PI * k / size), 0, target, 2 * k, 2);
        }
        Fourier.turn(target, k -> -2 * Math.PI * k / size * centre);
        taps = new double[length];
    }

    /** Falls from 1 to 0 as {@code x} goes from 0 to 1, so that its square and its mirror image's sum to 1. */
    public static double rollOff(double x) {
        return x >= 1 ? 0 : x <= 0 ? 1 : Math.cos(Math.PI / 2 * x * x * x * (10 + x * (6 * x - 15)));
    }

    public double[] leastSquares() {
        double[] residual = weighed(error());
        double[] direction = residual.clone();
        double size = Vectors.dot(residual, residual);
        double enough = 1e-22 * Vectors.dot(weighed(target), weighed(target));
        for (int i = 0; i < MOST_STEPS && size > enough; i++) {
            double[] bent = weighed(fourier.forward(direction));
            double step = size / Vectors.dot(direction, bent);
            Vectors.addScaled(taps, step, direction);
            Vectors.addScaled(residual, -step, bent);
            double next = Vectors.dot(residual, residual);
            direction = Vectors.scaled(direction, next / size);
            Vectors.addScaled(direction, 1, residual);
            size = next;
        }
        return taps.clone();
    }

    /** Levels the weighted error by Lawson's reweighting. */
    public double[] minimax(int rounds) {
        double[] roots = Vectors.of(weights.length, k -> Math.sqrt(weights[k]));
        for (int round = 0; round < rounds; round++) {
            leastSquares();
            double[] error = error();
            double[] sizes = Vectors.of(weights.length, k -> roots[k] * Math.sqrt(Fourier.power(error, k)));
            double largest = Math.max(Vectors.maxAbs(sizes), Double.MIN_NORMAL);
            Arrays.setAll(weights, k -> weights[k] * (0.3 + sizes[k] / largest));
        }
        return leastSquares();
    }

    private double[] error() {
        double[] error = target.clone();
        Vectors.addScaled(error, -1, fourier.forward(taps));
        return error;
    }

    private double[] weighed(double[] response) {
        return fourier.adjoint(Vectors.of(response.length, i -> weights[i / 2] * response[i]), taps.length);
    }
}
