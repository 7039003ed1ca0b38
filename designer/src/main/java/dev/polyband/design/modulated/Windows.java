package dev.polyband.design.modulated;

import dev.polyband.Tapers;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.modulated.ModulatedBank;
import java.util.function.IntToDoubleFunction;

/**
 * The exact cosine banks of {@code 2M} taps that audio codecs know as the MDCT. Their bands overlap widely, but what they
 * pick up from far away falls quickly.
 *
 * <pre>{@code
 * ModulatedBank mdct = Windows.sine(256); // 512 taps, 511 samples late
 * }</pre>
 */
public final class Windows {
    /** The shape of AAC's long Kaiser-Bessel-derived window. */
    public static final double USUAL_ALPHA = 4;

    private Windows() {}

    /** Returns the bank of the window {@code sin(π(n + ½)/2M)}. */
    public static ModulatedBank sine(int bandCount) {
        return bank(
                Shape.checkedBands(bandCount),
                n -> Math.sin(Math.PI * (n + 0.5) / (2 * bandCount)),
                new Options().with("window", "sine"));
    }

    /**
     * Returns the bank of the Kaiser-Bessel-derived window, whose square is the running sum of a Kaiser window with {@code β = πα}.
     *
     * @param alpha from 0.5 to 20; a larger one widens the bands, and lowers what they pick up from far away
     */
    public static ModulatedBank kbd(int bandCount, double alpha) {

        double beta = Math.PI * Options.within("the window's alpha", alpha, 0.5, 20);
        double[] sums =
                Vectors.of(Shape.checkedBands(bandCount) + 1, n -> Tapers.kaiser(beta, 2.0 * n / bandCount - 1));
        for (int n = 1; n <= bandCount; n++) {
            sums[n] += sums[n - 1];
        }
        return bank(
                bandCount,
                n -> Math.sqrt(sums[n] / sums[bandCount]),
                new Options().with("window", "kbd").with("alpha", alpha));
    }

    /** With {@code h[n]² + h[n + M]² = 1/2M}, it is exact. */
    private static ModulatedBank bank(int bands, IntToDoubleFunction rise, Options options) {
        double[] taps =
                Vectors.of(2 * bands, n -> rise.applyAsDouble(Math.min(n, 2 * bands - 1 - n)) / Math.sqrt(2 * bands));
        return ModulatedBank.cosine(bands, taps, taps.length - 1)
                .withRequest(options.with("bands", bands).table());
    }
}
