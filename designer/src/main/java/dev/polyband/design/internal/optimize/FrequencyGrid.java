package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import java.util.Arrays;

/** Frequencies at which a real sequence is looked at: the bins of an FFT from 0 to π, and then a few exact ones. */
public final class FrequencyGrid {
    private final int bins;
    private final Fourier fourier;
    private final double[] exact;

    /** {@code exact} is in radians. */
    public FrequencyGrid(int fftSize, double... exact) {
        bins = fftSize / 2 + 1;
        fourier = new Fourier(fftSize);
        this.exact = exact.clone();
    }

    public int bins() {
        return bins;
    }

    public int points() {
        return bins + exact.length;
    }

    public double omega(int point) {
        return point < bins ? Math.PI * point / (bins - 1) : exact[point - bins];
    }

    /** Returns {@code Σ_n x[n]·exp(−jωn)} at every point, interleaved. */
    public double[] response(double[] x) {
        double[] response = Arrays.copyOf(fourier.forward(x), 2 * points());
        for (int i = 0; i < exact.length; i++) {
            System.arraycopy(Fourier.at(x, exact[i]), 0, response, 2 * (bins + i), 2);
        }
        return response;
    }

    /** Returns {@code Σ_points Re(w·exp(jωn))} for {@code n < count}. */
    public double[] adjoint(double[] w, int count) {
        double[] sums = fourier.adjoint(w, count);
        for (int point = bins; point < points(); point++) {
            double omega = omega(point);
            for (int n = 0; n < count; n++) {
                sums[n] += w[2 * point] * Math.cos(omega * n) - w[2 * point + 1] * Math.sin(omega * n);
            }
        }
        return sums;
    }

    /** Returns {@code Σ_points weight·cos(ωn)} for {@code n < count}. */
    public double[] cosineSums(double[] weights, int count) {
        return adjoint(Vectors.of(2 * points(), i -> i % 2 == 0 ? weights[i / 2] : 0), count);
    }
}
