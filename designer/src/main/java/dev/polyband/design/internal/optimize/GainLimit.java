package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;

/** Bounds on the gain {@code |Σ_n h[n]·(real[n] + j·imag[n])|}. */
public final class GainLimit {
    /** What the gain is measured against. */
    private enum Reference {
        SUM_OF_TAPS,
        ONE
    }

    final double[] real;
    final double[] imag;
    final double least;
    final double most;

    final boolean relative;

    /** Returns a limit on a gain relative to the sum of the taps. */
    public static GainLimit relative(double[] real, double[] imag, double least, double most) {
        return new GainLimit(real, imag, least, most, Reference.SUM_OF_TAPS);
    }

    /** Returns an upper limit on the sum of the taps itself. */
    public static GainLimit onSum(int length, double most) {
        return new GainLimit(Vectors.of(length, n -> 1 / most), new double[length], 0, 1, Reference.ONE);
    }

    private GainLimit(double[] real, double[] imag, double least, double most, Reference reference) {
        this.real = real;
        this.imag = imag;
        this.least = least;
        this.most = most;
        relative = reference == Reference.SUM_OF_TAPS;
    }

    /** Returns the gain of some taps. */
    public double gain(double[] taps) {
        return Math.hypot(Vectors.dot(real, taps), Vectors.dot(imag, taps)) / reference(taps);
    }

    double reference(double[] taps) {
        return relative ? Vectors.sum(taps) : 1;
    }
}
