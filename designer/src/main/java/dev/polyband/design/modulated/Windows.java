package dev.polyband.design.modulated;

import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.modulated.Spacing;
import dev.polyband.design.internal.modulated.WindowShapes;
import dev.polyband.modulated.ModulatedBank;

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
        return bank(Spacing.cosine(bandCount), WindowShapes.sine(bandCount), new Options().with("window", "sine"));
    }

    /**
     * Returns the bank of the Kaiser-Bessel-derived window.
     *
     * @param alpha from 0.5 to 20; a larger one widens the bands, and lowers what they pick up from far away
     */
    public static ModulatedBank kbd(int bandCount, double alpha) {
        return bank(
                Spacing.cosine(bandCount),
                WindowShapes.kbd(bandCount, Options.within("the window's alpha", alpha, 0.5, 20)),
                new Options().with("window", "kbd").with("alpha", alpha));
    }

    private static ModulatedBank bank(Spacing spacing, double[] taps, Options options) {
        return ModulatedBank.cosine(spacing.bands(), taps, taps.length - 1)
                .withRequest(options.with("bands", spacing.bands()).table());
    }
}
