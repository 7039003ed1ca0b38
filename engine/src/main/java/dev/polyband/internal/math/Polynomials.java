package dev.polyband.internal.math;

import dev.polyband.Fft;
import dev.polyband.internal.Checks;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Arithmetic on FIR filters, each an array of taps {@code a} that stands for the polynomial {@code A(z) = Σ_n a[n]·z⁻ⁿ}.
 *
 * <p>Any thread may call these methods but the audio thread, since they allocate. They never change their arguments.
 */
public final class Polynomials {
    private static final long MOST_DIRECT_PRODUCTS = 1 << 21;

    private Polynomials() {}

    /** Returns {@code A(z)·B(z)}: the convolution, which is the two filters in series. */
    public static double[] multiply(double[] a, double[] b) {
        if (a.length == 0 || b.length == 0) {
            return new double[0];
        }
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
            Fft.backward(x);
            Arrays.setAll(product, n -> x[2 * n] / size);
            return product;
        }
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < b.length; j++) {
                product[i + j] += a[i] * b[j];
            }
        }
        return product;
    }

    /** Returns the response at the {@code size} frequencies {@code 2πk/size}, with real and imaginary parts in turn. */
    public static double[] spectrum(double[] a, int size) {
        double[] values = new double[2 * Checks.inRange("the size", size, 1, 1 << 28)];
        for (int n = 0; n < a.length; n++) {
            values[2 * (n % size)] += a[n];
        }
        Fft.forward(values);
        return values;
    }

    /** Returns {@code A(z) + B(z)}, which is as long as the longer. */
    public static double[] add(double[] a, double[] b) {
        double[] sum = Arrays.copyOf(a, Math.max(a.length, b.length));
        for (int n = 0; n < b.length; n++) {
            sum[n] += b[n];
        }
        return sum;
    }

    /** Returns {@code factor·A(z)}. */
    public static double[] scale(double[] a, double factor) {
        return Arrays.stream(a).map(x -> factor * x).toArray();
    }

    /** Returns {@code z^(−delay)·A(z^factor)}. */
    public static double[] stretch(double[] a, int factor, int delay) {
        Checks.inRange("the factor", factor, 1, Integer.MAX_VALUE);
        Checks.inRange("the delay", delay, 0, Integer.MAX_VALUE);
        double[] stretched = new double[a.length == 0 ? delay : Math.toIntExact(delay + factor * (a.length - 1L) + 1)];
        for (int n = 0; n < a.length; n++) {
            stretched[delay + factor * n] = a[n];
        }
        return stretched;
    }

    /** Returns a polyphase component: every second tap from index 0 or 1 on, or a single zero if there is none. */
    public static double[] phase(double[] a, int first) {
        Checks.inRange("the first index", first, 0, 1);
        double[] part = new double[Math.max(1, (a.length + 1 - first) / 2)];
        Arrays.setAll(part, m -> 2 * m + first < a.length ? a[2 * m + first] : 0);
        return part;
    }

    /** Returns {@code A(−z)}, which turns a lowpass filter into its mirror image, a highpass one. */
    public static double[] alternate(double[] a) {
        return IntStream.range(0, a.length)
                .mapToDouble(n -> n % 2 == 0 ? a[n] : -a[n])
                .toArray();
    }

    /** Returns the taps from last to first. */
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

    /** Returns the index of the first tap of the largest magnitude; 0 if there are no taps. */
    public static int peak(double[] a) {
        int peak = 0;
        for (int n = 0; n < a.length; n++) {
            peak = Math.abs(a[n]) > Math.abs(a[peak]) ? n : peak;
        }
        return peak;
    }

    /**
     * Tells whether all roots lie strictly within a radius, by Schur and Cohn's test. For a denominator and a radius of 1, that is
     * whether the filter is stable.
     */
    public static boolean hasRootsWithin(double[] a, double radius) {
        double[] c = IntStream.range(0, a.length)
                .mapToDouble(n -> a[n] / a[0] / Math.pow(radius, n))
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
