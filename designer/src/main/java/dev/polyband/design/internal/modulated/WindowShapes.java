package dev.polyband.design.internal.modulated;

import dev.polyband.Tapers;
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
        double[] sums = Vectors.of(bands + 1, n -> Tapers.kaiser(Math.PI * alpha, 2.0 * n / bands - 1));
        for (int n = 1; n <= bands; n++) {
            sums[n] += sums[n - 1];
        }
        return mirrored(bands, n -> Math.sqrt(sums[n] / sums[bands]));
    }

    private static double[] mirrored(int bands, IntToDoubleFunction rise) {
        return Vectors.of(2 * bands, n -> rise.applyAsDouble(Math.min(n, 2 * bands - 1 - n)) / Math.sqrt(2 * bands));
    }
}
