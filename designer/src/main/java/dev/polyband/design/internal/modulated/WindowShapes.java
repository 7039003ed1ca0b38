package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;
import java.util.function.IntToDoubleFunction;

/** Prototypes of {@code 2M} taps with {@code h[n]² + h[n + M]² = 1/2M}, which makes a cosine bank exact. */
public final class WindowShapes {
    private WindowShapes() {}

    public static double[] sine(int bands) {
        return mirrored(bands, n -> Math.sin(Math.PI * (n + 0.5) / (2 * bands)));
    }

    /** Its square is the running sum of a Kaiser window of {@code M + 1} points, with {@code β = πα}. */
    public static double[] kbd(int bands, double alpha) {
        double[] sums =
                Vectors.of(bands + 1, n -> besselI0(2 * Math.PI * alpha * Math.sqrt((double) n * (bands - n)) / bands));
        for (int n = 1; n <= bands; n++) {
            sums[n] += sums[n - 1];
        }
        return mirrored(bands, n -> Math.sqrt(sums[n] / sums[bands]));
    }

    private static double[] mirrored(int bands, IntToDoubleFunction rise) {
        return Vectors.of(2 * bands, n -> rise.applyAsDouble(Math.min(n, 2 * bands - 1 - n)) / Math.sqrt(2 * bands));
    }

    private static double besselI0(double x) {
        double sum = 1;
        double term = 1;
        for (int k = 1; term > 1e-18 * sum; k++) {
            term *= x * x / (4.0 * k * k);
            sum += term;
        }
        return sum;
    }
}
