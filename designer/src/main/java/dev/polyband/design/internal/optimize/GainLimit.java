package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;

/** Bounds on {@code |Σ_n h[n]·(real[n] + j·imag[n])|}, relative to the sum of the taps. */
public final class GainLimit {
    final double[] real;
    final double[] imag;
    final double least;
    final double most;

    public GainLimit(double[] real, double[] imag, double least, double most) {
        this.real = real;
        this.imag = imag;
        this.least = least;
        this.most = most;
    }

    /** Returns the relative gain of some taps. */
    public double gain(double[] taps) {
        return Math.hypot(Vectors.dot(real, taps), Vectors.dot(imag, taps)) / Vectors.sum(taps);
    }
}
