package dev.polyband.formats.internal.flac;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A way to guess each sample from those before it: {@code (Σ c[i]·x[n − 1 − i]) >> shift}. */
final class Predictor {
    static final int MOST_ORDER = 8;
    static final int FIXED_ORDERS = 5;

    private static final int MOST_SHIFT = 15;
    static final long[][] FIXED = {{}, {1}, {2, -1}, {3, -3, 1}, {4, -6, 4, -1}};

    final long[] coefficients;
    final int shift;

    /** The bits of each coefficient, or 0 for one of the format's fixed predictors, which need not be stored. */
    final int precision;

    private Predictor(long[] coefficients, int shift, int precision) {
        this.coefficients = coefficients;
        this.shift = shift;
        this.precision = precision;
    }

    int order() {
        return coefficients.length;
    }

    /** Returns, for each fixed order, about the sum of the magnitudes that it leaves in a range. A long block is only sampled. */
    static long[] fixedErrors(long[] x, int from, int to) {
        long sum0 = 0;
        long sum1 = 0;
        long sum2 = 0;
        long sum3 = 0;
        long sum4 = 0;
        int step = x.length < 1024 ? 1 : 7;
        for (int n = Math.max(4, from); n < to; n += step) {
            long first = x[n] - x[n - 1];
            long second = first - x[n - 1] + x[n - 2];
            long third = second - x[n - 1] + 2 * x[n - 2] - x[n - 3];
            sum0 += Math.abs(x[n]);
            sum1 += Math.abs(first);
            sum2 += Math.abs(second);
            sum3 += Math.abs(third);
            sum4 += Math.abs(third - x[n - 1] + 3 * (x[n - 2] - x[n - 3]) + x[n - 4]);
        }
        return new long[] {step * sum0, step * sum1, step * sum2, step * sum3, step * sum4};
    }

    /** Returns the fixed predictor with the least of its {@link #fixedErrors}. */
    static Predictor fixed(long[] errors) {
        int best = 0;
        for (int order = 1; order < errors.length; order++) {
            best = errors[order] < errors[best] ? order : best;
        }
        return new Predictor(FIXED[best], 0, 0);
    }

    /**
     * Fits a predictor by Levinson's recursion, of the order whose gain best outweighs its own size. It returns null where
     * there is nothing to predict.
     */
    static @Nullable Predictor fitted(long[] samples, int bits, Workspace room) {
        if (samples.length <= 2 * MOST_ORDER) {
            return null;
        }
        taper(samples, room.window, room.tapered);
        double[] r = autocorrelation(room.tapered);
        int precision = bits <= 17 ? 13 : 15;
        double[] a = {};
        double[] best = a;
        double error = r[0];
        double fewest = Double.POSITIVE_INFINITY;
        for (int order = 1; order <= MOST_ORDER && error > 0; order++) {
            double k = r[order];
            for (int i = 0; i < a.length; i++) {
                k -= a[i] * r[order - 1 - i];
            }
            k /= error;
            double[] longer = Arrays.copyOf(a, order);
            for (int i = 0; i < a.length; i++) {
                longer[i] -= k * a[order - 2 - i];
            }
            longer[order - 1] = k;
            a = longer;
            error *= 1 - k * k;
            double size = samples.length / 2.0 * Math.log(error) / Math.log(2) + order * (precision + bits);
            if (size < fewest) {
                fewest = size;
                best = a;
            }
        }
        return rounded(best, precision);
    }

    private static void taper(long[] samples, double[] window, double[] tapered) {
        for (int n = 0; n < samples.length; n++) {
            tapered[MOST_ORDER + n] = (double) samples[n] * window[n];
        }
    }

    /** All lags in one pass, so that their sums proceed side by side. */
    private static double[] autocorrelation(double[] x) {
        double r0 = 0;
        double r1 = 0;
        double r2 = 0;
        double r3 = 0;
        double r4 = 0;
        double r5 = 0;
        double r6 = 0;
        double r7 = 0;
        double r8 = 0;
        for (int n = MOST_ORDER; n < x.length; n++) {
            r0 += x[n] * x[n];
            r1 += x[n] * x[n - 1];
            r2 += x[n] * x[n - 2];
            r3 += x[n] * x[n - 3];
            r4 += x[n] * x[n - 4];
            r5 += x[n] * x[n - 5];
            r6 += x[n] * x[n - 6];
            r7 += x[n] * x[n - 7];
            r8 += x[n] * x[n - 8];
        }
        return new double[] {r0, r1, r2, r3, r4, r5, r6, r7, r8};
    }

    /** Each coefficient makes up for the rounding of the one before. */
    private static @Nullable Predictor rounded(double[] exact, int precision) {
        double largest = 0;
        for (double value : exact) {
            largest = Math.max(largest, Math.abs(value));
        }
        int shift = Math.min(MOST_SHIFT, precision - 2 - Math.getExponent(largest));
        if (largest == 0 || shift < 0) {
            return null;
        }
        long limit = 1L << (precision - 1);
        long[] coefficients = new long[exact.length];
        double owed = 0;
        for (int i = 0; i < exact.length; i++) {
            owed += Math.scalb(exact[i], shift);
            coefficients[i] = Math.max(-limit, Math.min(limit - 1, Math.round(owed)));
            owed -= (double) coefficients[i];
        }
        return new Predictor(coefficients, shift, precision);
    }

    /**
     * Writes each sample's error, folded so that 0, -1, 1, -2 become 0, 1, 2, 3. The first {@link #order} are 0. It returns the
     * bits that are set in any of them.
     */
    long foldErrors(long[] x, long[] folded) {
        Arrays.fill(folded, 0, Math.min(order(), x.length), 0);
        long any = 0;
        long[] c = Arrays.copyOf(coefficients, MOST_ORDER);
        for (int n = order(); n < Math.min(MOST_ORDER, x.length); n++) {
            long sum = 0;
            for (int i = 0; i < order(); i++) {
                sum += c[i] * x[n - 1 - i];
            }
            folded[n] = fold(x[n] - (sum >> shift));
            any |= folded[n];
        }
        long c0 = c[0];
        long c1 = c[1];
        long c2 = c[2];
        long c3 = c[3];
        long c4 = c[4];
        long c5 = c[5];
        long c6 = c[6];
        long c7 = c[7];
        for (int n = MOST_ORDER; n < x.length; n++) {
            long sum = c0 * x[n - 1]
                    + c1 * x[n - 2]
                    + c2 * x[n - 3]
                    + c3 * x[n - 4]
                    + c4 * x[n - 5]
                    + c5 * x[n - 6]
                    + c6 * x[n - 7]
                    + c7 * x[n - 8];
            folded[n] = fold(x[n] - (sum >> shift));
            any |= folded[n];
        }
        return any;
    }

    /** Turns errors back into samples. The first values, one for each coefficient, are samples already. */
    static void restore(long[] x, int length, long[] coefficients, int shift) {
        int slow = coefficients.length > MOST_ORDER ? length : Math.min(length, MOST_ORDER);
        for (int n = coefficients.length; n < slow; n++) {
            long sum = 0;
            for (int i = coefficients.length - 1; i >= 0; i--) {
                sum += coefficients[i] * x[n - 1 - i];
            }
            x[n] += sum >> shift;
        }
        if (slow < length) {
            restoreShort(x, length, Arrays.copyOf(coefficients, MOST_ORDER), shift);
        }
    }

    /** The latest sample is added last and from a register, since each must wait for it. */
    private static void restoreShort(long[] x, int length, long[] c, int shift) {
        long latest = x[MOST_ORDER - 1];
        for (int n = MOST_ORDER; n < length; n++) {
            long older = c[7] * x[n - 8]
                    + c[6] * x[n - 7]
                    + c[5] * x[n - 6]
                    + c[4] * x[n - 5]
                    + c[3] * x[n - 4]
                    + c[2] * x[n - 3]
                    + c[1] * x[n - 2];
            latest = x[n] + ((older + c[0] * latest) >> shift);
            x[n] = latest;
        }
    }

    private static long fold(long error) {
        return error << 1 ^ error >> 63;
    }
}
