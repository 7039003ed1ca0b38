package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;

/**
 * Bounds on the gain {@code |Σ_n h[n]·(real[n] + j·imag[n])|}.
 *
 * @param relative whether the gain is divided by the sum of the taps
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
public record GainLimit(double[] real, double[] imag, double least, double most, boolean relative) {
    /** Returns the gain of some taps. */
    public double gain(double[] taps) {
        return Math.hypot(Vectors.dot(real, taps), Vectors.dot(imag, taps)) / reference(taps);
    }

    double reference(double[] taps) {
        return relative ? Vectors.sum(taps) : 1;
    }
}
