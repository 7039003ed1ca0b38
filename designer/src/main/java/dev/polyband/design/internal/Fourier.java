package dev.polyband.design.internal;

import dev.polyband.Fft;
import java.util.Arrays;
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
        double[] spectrum = forward(x);
        double[] magnitudes = new double[size / 2 + 1];
        Arrays.setAll(magnitudes, k -> Math.sqrt(power(spectrum, k)));
        return magnitudes;
    }

    /** Returns {@code Σ_k Re(w[k]·exp(2πj·nk/size))} for {@code n < count}: the adjoint of {@link #forward}. */
    public double[] adjoint(double[] w, int count) {
        double[] packed = Arrays.copyOf(w, size);
        packed[0] = 2 * w[0];
        packed[1] = 2 * w[size];
        fft.realInverse(packed, /* scale= */ true); // Unscaled, its gain depends on the size.
        double[] sums = new double[count];
        Arrays.setAll(sums, n -> packed[n % size] * size / 2);
        return sums;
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
