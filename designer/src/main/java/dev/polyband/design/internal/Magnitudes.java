package dev.polyband.design.internal;

import dev.polyband.internal.math.Polynomials;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/** A filter's gain on a grid from 0 to π, and exactly at the ends of any range. Frequencies are fractions of π. */
public final class Magnitudes {
    public final double[] gains;
    public final int last;
    private final double[] taps;

    /** {@code size} is that of the transform, and a multiple of 4. */
    public Magnitudes(double[] taps, int size) {
        this.taps = taps;
        gains = new Fourier(size).magnitudes(taps);
        last = size / 2;
    }

    public double at(double frequency) {
        return Polynomials.gain(taps, Math.PI * frequency);
    }

    /** Returns the gains within a range; none if it is empty. */
    public DoubleStream within(double from, double to) {
        return from >= to
                ? DoubleStream.empty()
                : DoubleStream.concat(
                        DoubleStream.of(at(from), at(to)),
                        Arrays.stream(gains, (int) Math.ceil(from * last), (int) (to * last) + 1));
    }

    public double peak(double from, double to) {
        return within(from, to).max().orElse(0);
    }

    /** Integrates the squared gain over radians up to π, by Simpson's rule. */
    public double energyFrom(double edge) {
        int first = 2 * (int) Math.ceil(edge * last / 2);
        double start = (double) first / last;
        double sum = (start - edge) * meanSquare(at(edge), at((edge + start) / 2), at(start));
        for (int bin = first; bin < last; bin += 2) {
            sum += 2 * meanSquare(gains[bin], gains[bin + 1], gains[bin + 2]) / last;
        }
        return Math.PI * sum;
    }

    private static double meanSquare(double left, double middle, double right) {
        return (left * left + 4 * middle * middle + right * right) / 6;
    }
}
