package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Responses;
import java.util.Arrays;
import org.apache.commons.math3.complex.Complex;

/** The filters of a {@link PairShape} at some frequencies. */
final class PairResponses implements Responses {
    private final PairShape shape;

    /** By tap, {@code exp(−jωn)} at each frequency, interleaved. */
    private final double[][] turns;

    private final int points;

    PairResponses(PairShape shape, double[] omegas) {
        this.shape = shape;
        points = omegas.length;
        turns = new double[Math.max(shape.length(), 2 * shape.poles + 1)][];
        Arrays.setAll(
                turns,
                n -> Vectors.of(
                        2 * points, i -> i % 2 == 0 ? Math.cos(omegas[i / 2] * n) : -Math.sin(omegas[i / 2] * n)));
    }

    @Override
    public int count() {
        return shape.filters() * points;
    }

    private Complex at(double[] taps, int stride, int point) {
        double re = 0;
        double im = 0;
        for (int n = 0; n < taps.length; n++) {
            re += taps[n] * turns[stride * n][2 * point];
            im += taps[n] * turns[stride * n][2 * point + 1];
        }
        return new Complex(re, im);
    }

    @Override
    public double[] values(double[] x) {
        double[] values = new double[2 * count()];
        for (int filter = 0; filter < shape.filters(); filter++) {
            double[] sums = new double[2 * points];
            for (int n = 0; n < shape.sources[filter].length; n++) {
                Vectors.addScaled(sums, x[shape.sources[filter][n]], turns[n]);
            }
            double[] denominator = shape.denominator(x, filter);
            for (int point = 0; shape.poles > 0 && point < points; point++) {
                Complex value = new Complex(sums[2 * point], sums[2 * point + 1]).divide(at(denominator, 2, point));
                sums[2 * point] = value.getReal();
                sums[2 * point + 1] = value.getImaginary();
            }
            System.arraycopy(sums, 0, values, filter * sums.length, sums.length);
        }
        return values;
    }

    @Override
    public double[][] gradients(double[] x, int index) {
        int filter = index / points;
        int point = index % points;
        double[][] parts = new double[2][x.length];
        Complex inverse = at(shape.denominator(x, filter), 2, point).reciprocal();
        for (int n = 0; n < shape.sources[filter].length; n++) {
            add(parts, shape.sources[filter][n], inverse, point, n);
        }
        for (int i = 1; i <= shape.poles; i++) {
            add(
                    parts,
                    shape.pole(filter, i),
                    at(shape.numerator(x, filter), 1, point)
                            .multiply(inverse)
                            .multiply(inverse)
                            .negate(),
                    point,
                    2 * i);
        }
        return parts;
    }

    private void add(double[][] parts, int unknown, Complex factor, int point, int n) {
        parts[0][unknown] += factor.getReal() * turns[n][2 * point] - factor.getImaginary() * turns[n][2 * point + 1];
        parts[1][unknown] += factor.getReal() * turns[n][2 * point + 1] + factor.getImaginary() * turns[n][2 * point];
    }
}
