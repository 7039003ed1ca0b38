package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Vectors;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.complex.Complex;

/** The filters of a {@link PairShape} at some frequencies. */
final class PairResponses {
    private final PairShape shape;

    /** By filter and tap, {@code exp(−jωn)} at each frequency, interleaved. */
    private final double[][][] turns;

    private final int points;
    private final double[] scales;

    /** Each filter has frequencies of its own, equally many, and a factor on its response. */
    PairResponses(PairShape shape, IntFunction<double[]> frequencies, IntToDoubleFunction scale) {
        this.shape = shape;
        points = frequencies.apply(0).length;
        scales = Vectors.of(shape.filters(), scale);
        turns = new double[shape.filters()][Math.max(shape.longerLength(), 2 * shape.poles + 1)][];
        for (int filter = 0; filter < turns.length; filter++) {
            double[] omegas = frequencies.apply(filter);
            Arrays.setAll(
                    turns[filter],
                    n -> Vectors.of(
                            2 * points, i -> i % 2 == 0 ? Math.cos(omegas[i / 2] * n) : -Math.sin(omegas[i / 2] * n)));
        }
    }

    /** Returns the number of values: frequencies times filters, filter by filter. */
    int count() {
        return shape.filters() * points;
    }

    private Complex at(double[] taps, int stride, int filter, int point) {
        double re = 0;
        double im = 0;
        for (int n = 0; n < taps.length; n++) {
            re += taps[n] * turns[filter][stride * n][2 * point];
            im += taps[n] * turns[filter][stride * n][2 * point + 1];
        }
        return new Complex(re, im);
    }

    /** Returns the values, with real and imaginary parts interleaved. */
    double[] values(double[] x) {
        double[] values = new double[2 * count()];
        for (int filter = 0; filter < shape.filters(); filter++) {
            double[] sums = new double[2 * points];
            for (int n = 0; n < shape.sources[filter].length; n++) {
                Vectors.addScaled(sums, scales[filter] * x[shape.sources[filter][n]], turns[filter][n]);
            }
            double[] denominator = shape.denominator(x, filter);
            for (int point = 0; shape.poles > 0 && point < points; point++) {
                Complex value =
                        new Complex(sums[2 * point], sums[2 * point + 1]).divide(at(denominator, 2, filter, point));
                sums[2 * point] = value.getReal();
                sums[2 * point + 1] = value.getImaginary();
            }
            System.arraycopy(sums, 0, values, filter * sums.length, sums.length);
        }
        return values;
    }

    /** Returns the gradients of one value's real and imaginary part. */
    double[][] gradients(double[] x, int index) {
        int filter = index / points;
        int point = index % points;
        double[][] parts = new double[2][x.length];
        Complex inverse = at(shape.denominator(x, filter), 2, filter, point).reciprocal();
        Complex byTap = inverse.multiply(scales[filter]);
        for (int n = 0; n < shape.sources[filter].length; n++) {
            add(parts, shape.sources[filter][n], byTap, turns[filter][n], point);
        }
        if (shape.poles > 0) {
            Complex byPole = at(shape.numerator(x, filter), 1, filter, point)
                    .multiply(byTap)
                    .multiply(inverse)
                    .negate();
            for (int i = 1; i <= shape.poles; i++) {
                add(parts, shape.pole(filter, i), byPole, turns[filter][2 * i], point);
            }
        }
        return parts;
    }

    private static void add(double[][] parts, int unknown, Complex factor, double[] turn, int point) {
        parts[0][unknown] += factor.getReal() * turn[2 * point] - factor.getImaginary() * turn[2 * point + 1];
        parts[1][unknown] += factor.getReal() * turn[2 * point + 1] + factor.getImaginary() * turn[2 * point];
    }
}
