package dev.polyband.design.internal;

import dev.polyband.Fft;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jtransforms.fft.DoubleFFT_1D;

/** Frequency responses of real sequences, in double. Complex arrays are interleaved. */
public final class Fourier {
    private final int size;
    private final DoubleFFT_1D fft;

    /** Makes a transform of an even size. */
    public Fourier(int size) {
        this.size = size;
        fft = Fft.ofDoubles(size);
    }

    /** Returns the smallest {@code factor·2^k} that is at least {@code least}. */
    public static int sizeFor(int factor, int least) {
        int size = factor;
        while (size < least) {
            size *= 2;
        }
        return size;
    }

    /** Returns {@code Σ_n x[n]·exp(−2πj·nk/size)} for {@code k} from 0 to {@code size/2}. */
    public double[] forward(double[] x) {
        double[] spectrum = Arrays.copyOf(x, size + 2);
        fft.realForward(spectrum);
        spectrum[size] = spectrum[1];
        spectrum[1] = 0;
        return spectrum;
    }

    /** Returns the magnitudes of {@link #forward}. */
    public double[] magnitudes(double[] x) {
        return moduli(forward(x));
    }

    public static double[] moduli(double[] complex) {
        return Vectors.of(complex.length / 2, k -> Math.sqrt(power(complex, k)));
    }

    /** Multiplies each value by {@code exp(j·radians)}, in place. */
    public static double[] turn(double[] complex, IntToDoubleFunction radians) {
        for (int k = 0; k < complex.length / 2; k++) {
            double angle = radians.applyAsDouble(k);
            double re = complex[2 * k];
            complex[2 * k] = re * Math.cos(angle) - complex[2 * k + 1] * Math.sin(angle);
            complex[2 * k + 1] = re * Math.sin(angle) + complex[2 * k + 1] * Math.cos(angle);
        }
        return complex;
    }

    /** Returns {@code Σ_k Re(w[k]·exp(2πj·nk/size))} for {@code n < count}: the adjoint of {@link #forward}. */
    public double[] adjoint(double[] w, int count) {
        double[] packed = Arrays.copyOf(w, size);
        packed[0] = 2 * w[0];
        packed[1] = 2 * w[size];
        fft.realInverse(packed, /* scale= */ true); // Unscaled, its gain depends on the size.
        return Vectors.of(count, n -> packed[n % size] * size / 2);
    }

    /** Returns {@code Σ_n x[n]·exp(−jωn)} as a real and an imaginary part. */
    public static double[] at(double[] x, double omega) {
        double[] sum = new double[2];
        for (int n = 0; n < x.length; n++) {
            sum[0] += x[n] * Math.cos(omega * n);
            sum[1] -= x[n] * Math.sin(omega * n);
        }
        return sum;
    }

    /** Returns the squared magnitude of one value. */
    public static double power(double[] complex, int k) {
        return complex[2 * k] * complex[2 * k] + complex[2 * k + 1] * complex[2 * k + 1];
    }
}
