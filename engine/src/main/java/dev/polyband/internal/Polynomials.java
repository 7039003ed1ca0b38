package dev.polyband.internal;

import dev.polyband.internal.kernel.Idft;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** Arithmetic on polynomials in {@code z⁻¹}, that is, on impulse responses. Arguments are never changed. */
public final class Polynomials {
    private static final long MOST_DIRECT_PRODUCTS = 1 << 21;

    private Polynomials() {}

    public static double[] multiply(double[] a, double[] b) {
        double[] product = new double[a.length + b.length - 1];
        if ((long) a.length * b.length > MOST_DIRECT_PRODUCTS) {
            int size = 2 * Integer.highestOneBit(product.length);
            double[] x = spectrum(a, size);
            double[] y = spectrum(b, size);
            for (int i = 0; i < x.length; i += 2) {
                double re = x[i] * y[i] - x[i + 1] * y[i + 1];
                x[i + 1] = x[i] * y[i + 1] + x[i + 1] * y[i];
                x[i] = re;
            }
            new DoubleFFT_1D(size).complexInverse(x, /* scale= */ true);
            Arrays.setAll(product, n -> x[2 * n]);
            return product;
        }
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b.length; j++) {
                product[i + j] += a[i] * b[j];
            }
        }
        return product;
    }

    /** Returns the response at {@code size} frequencies around the circle, interleaved. */
    public static double[] spectrum(double[] a, int size) {
        double[] values = new double[2 * size];
        for (int n = 0; n < a.length; n++) {
            values[2 * (n % size)] += a[n];
        }
        Idft.keepOnCallingThread(4 * size);
        new DoubleFFT_1D(size).complexForward(values);
        return values;
    }

    public static double[] add(double[] a, double[] b) {
        double[] sum = Arrays.copyOf(a, Math.max(a.length, b.length));
        for (int n = 0; n < b.length; n++) {
            sum[n] += b[n];
        }
        return sum;
    }

    public static double[] scale(double[] a, double factor) {
        return Arrays.stream(a).map(x -> factor * x).toArray();
    }

    /** Returns {@code z^(−delay)·A(z^factor)}. */
    public static double[] stretch(double[] a, int factor, int delay) {
        double[] stretched = new double[delay + factor * (a.length - 1) + 1];
        for (int n = 0; n < a.length; n++) {
            stretched[delay + factor * n] = a[n];
        }
        return stretched;
    }

    /** Returns every second coefficient from index 0 or 1 on; at least one. */
    public static double[] phase(double[] a, int first) {
        double[] part = new double[Math.max(1, (a.length + 1 - first) / 2)];
        Arrays.setAll(part, m -> 2 * m + first < a.length ? a[2 * m + first] : 0);
        return part;
    }

    /** Returns {@code A(−z)}. */
    public static double[] alternate(double[] a) {
        return IntStream.range(0, a.length)
                .mapToDouble(n -> n % 2 == 0 ? a[n] : -a[n])
                .toArray();
    }

    public static double[] reverse(double[] a) {
        return IntStream.range(0, a.length)
                .mapToDouble(n -> a[a.length - 1 - n])
                .toArray();
    }

    /** Returns the magnitude of the response at a frequency in radians. */
    public static double gain(double[] a, double omega) {
        double cos = Math.cos(omega);
        double sin = Math.sin(omega);
        double re = 0;
        double im = 0;
        for (double tap : a) {
            double next = re * cos - im * sin + tap;
            im = re * sin + im * cos;
            re = next;
        }
        return Math.hypot(re, im);
    }

    /** Returns the index of the largest magnitude. */
    public static int peak(double[] a) {
        int peak = 0;
        for (int n = 0; n < a.length; n++) {
            peak = Math.abs(a[n]) > Math.abs(a[peak]) ? n : peak;
        }
        return peak;
    }

    /** Tells whether all roots of a polynomial that starts with 1 lie within a radius, by Schur and Cohn's test. */
    public static boolean hasRootsWithin(double[] a, double radius) {
        double[] c = IntStream.range(0, a.length)
                .mapToDouble(n -> a[n] / Math.pow(radius, n))
                .toArray();
        for (int order = c.length - 1; order > 0; order--) {
            double k = c[order];
            if (!(Math.abs(k) < 1)) {
                return false;
            }
            double[] before = c.clone();
            for (int n = 0; n < order; n++) {
                c[n] = (before[n] - k * before[order - n]) / (1 - k * k);
            }
        }
        return true;
    }
}
