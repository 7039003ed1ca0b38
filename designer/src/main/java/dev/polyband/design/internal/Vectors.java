package dev.polyband.design.internal;

import dev.polyband.internal.math.Polynomials;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on plain arrays. */
public final class Vectors {
    private Vectors() {}

    /** Returns {@code f(0), …, f(length − 1)}. */
    public static double[] of(int length, IntToDoubleFunction f) {
        double[] values = new double[length];
        Arrays.setAll(values, f);
        return values;
    }

    public static double sum(double[] a) {
        double sum = 0;
        for (double value : a) {
            sum += value;
        }
        return sum;
    }

    public static double dot(double[] a, double[] b) {
        double sum = 0;
        for (int i = 0; i < a.length; i++) {
            sum += a[i] * b[i];
        }
        return sum;
    }

    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    public static double maxAbs(double[] a) {
        double max = 0;
        for (double value : a) {
            max = Math.max(max, Math.abs(value));
        }
        return max;
    }

    /** Returns {@code a − b}, as long as the longer. */
    public static double[] minus(double[] a, double[] b) {
        return Polynomials.add(a, scaled(b, -1));
    }

    /** Returns the largest difference of two values. */
    public static double distance(double[] a, double[] b) {
        return maxAbs(minus(a, b));
    }

    /** The same, with whichever sign of {@code b} is nearer. */
    public static double distanceButForSign(double[] a, double[] b) {
        return Math.min(distance(a, b), distance(a, scaled(b, -1)));
    }

    public static double[] scaled(double[] a, double factor) {
        return of(a.length, i -> factor * a[i]);
    }

    /** Adds {@code factor·a} to the start of {@code target}. */
    public static void addScaled(double[] target, double factor, double[] a) {
        for (int i = 0; i < a.length; i++) {
            target[i] += factor * a[i];
        }
    }

    /** Returns an amplitude in dB, down to −400 for zero. */
    public static double db(double amplitude) {
        return 20 * Math.log10(Math.max(amplitude, 1e-20));
    }

    public static double fromDb(double db) {
        return Math.pow(10, db / 20);
    }
}
