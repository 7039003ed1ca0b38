package dev.polyband.tree;

import dev.polyband.internal.math.Polynomials;
import java.util.List;

/** A 2×2 matrix of filters, which makes two new signals of two: {@code a' = aa·a + ab·b} and {@code b' = ba·a + bb·b}. */
record Step(Rational aa, Rational ab, Rational ba, Rational bb) {
    static final Step BUTTERFLY = new Step(
            Rational.fir(Math.sqrt(0.5)),
            Rational.fir(Math.sqrt(0.5)),
            Rational.fir(Math.sqrt(0.5)),
            Rational.fir(-Math.sqrt(0.5)));

    /** A step at work on one channel. */
    interface Running {
        /** Changes the first {@code count} values in place; both arrays have {@code Block.OVERHANG}. */
        void apply(float[] a, float[] b, int count);

        void reset();
    }

    static Step diagonal(Rational first, Rational second) {
        return new Step(first, Rational.ZERO, Rational.ZERO, second);
    }

    List<Rational> entries() {
        return List.of(aa, ab, ba, bb);
    }

    /** Runs some steps on two whole signals, in double. */
    static double[][] run(List<Step> steps, double[] a, double[] b) {
        double[][] x = {a, b};
        for (Step s : steps) {
            x = new double[][] {s.sum(s.aa, s.ab, x), s.sum(s.ba, s.bb, x)};
        }
        return x;
    }

    private double[] sum(Rational first, Rational second, double[][] x) {
        double[] none = {0};
        return Polynomials.add(
                first == Rational.ZERO ? none : first.applyTo(x[0]),
                second == Rational.ZERO ? none : second.applyTo(x[1]));
    }
}
