package dev.polyband.tree;

import dev.polyband.internal.math.Polynomials;
import java.util.Arrays;

/** A stable filter {@code N(z)/D(z)}, where {@code D} starts with 1. */
final class Rational {
    static final Rational ZERO = fir(0);
    static final Rational ONE = fir(1);

    /** A response ends where it stays below this share of its peak. */
    private static final double NEGLIGIBLE = 1e-14;

    private static final int LONGEST_RESPONSE = 1 << 16;

    final double[] numerator;
    final double[] denominator;

    Rational(double[] numerator, double[] denominator) {
        this.numerator = numerator;
        this.denominator = denominator;
    }

    static Rational fir(double... taps) {
        return new Rational(taps, new double[] {1});
    }

    static Rational delay(double gain, int samples) {
        return fir(Polynomials.stretch(new double[] {gain}, 1, samples));
    }

    static Rational allpass(double... denominator) {
        return new Rational(Polynomials.reverse(denominator), denominator);
    }

    Rational times(double factor) {
        return new Rational(Polynomials.scale(numerator, factor), denominator);
    }

    boolean isFir() {
        return denominator.length == 1;
    }

    /** Returns what the filter makes of a signal, until it has died away. */
    double[] applyTo(double[] signal) {
        double[] driven = Polynomials.multiply(signal, numerator);
        if (isFir()) {
            return driven;
        }
        double[] y = Arrays.copyOf(driven, driven.length + LONGEST_RESPONSE);
        double peak = 0;
        int end = 1;
        for (int n = 0; n < y.length && (n < driven.length || n < end + denominator.length); n++) {
            for (int i = 1; i < denominator.length && i <= n; i++) {
                y[n] -= denominator[i] * y[n - i];
            }
            peak = Math.max(peak, Math.abs(y[n]));
            end = Math.abs(y[n]) > NEGLIGIBLE * peak ? n + 1 : end;
        }
        return Arrays.copyOf(y, end);
    }
}
