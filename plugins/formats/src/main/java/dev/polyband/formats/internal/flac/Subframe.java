package dev.polyband.formats.internal.flac;

import dev.polyband.formats.internal.BitWriter;
import java.util.Arrays;

/** One channel of one block, on its way to being written in its shortest form. */
final class Subframe {
    private static final int CONSTANT = 0;
    private static final int VERBATIM = 1;
    private static final int FIXED = 8;
    private static final int FITTED = 31;

    private final long[] samples;
    private final int width;
    private final boolean constant;

    /** The low bits that are zero throughout, as where 16 bits were saved as 24. The samples are kept without them. */
    private final int wasted;

    private final long[] fixedErrors;

    /** Takes the array for its own. */
    Subframe(long[] samples, int width) {
        this.samples = samples;
        this.width = width;
        long any = 0;
        long differences = 0;
        for (long sample : samples) {
            any |= sample;
            differences |= sample ^ samples[0];
        }
        constant = differences == 0;
        wasted = constant ? 0 : Long.numberOfTrailingZeros(any);
        for (int n = 0; wasted > 0 && n < samples.length; n++) {
            samples[n] >>= wasted;
        }
        fixedErrors = Predictor.fixedErrors(samples);
    }

    /** Returns a quick guess of its bits a sample, for choosing among the forms of a stereo pair. */
    double roughBits() {
        return Math.log(1 + 2.0 * Arrays.stream(fixedErrors).min().orElseThrow() / samples.length) / Math.log(2);
    }

    /** Returns a taper over the outer quarters of a block, for {@link #write}. */
    static double[] window(int length) {
        double[] window = new double[length];
        Arrays.setAll(
                window,
                n -> Math.pow(
                        Math.sin(Math.PI / 2 * Math.min(1, 4 * Math.min(n + 0.5, length - n - 0.5) / length)), 2));
        return window;
    }

    void write(BitWriter frame, double[] window) {
        if (constant) {
            frame.put(2 * CONSTANT, 8).put(samples[0], width);
            return;
        }
        int bits = width - wasted;
        Residual residual = shortest(bits, window);
        Predictor predictor = residual.predictor;
        boolean verbatim = residual.bits() >= (long) bits * samples.length;
        frame.put(verbatim ? VERBATIM : (predictor.precision == 0 ? FIXED : FITTED) + predictor.order(), 7);
        frame.put(wasted == 0 ? 0 : 1L << wasted | 1, wasted + 1);
        for (int n = 0; n < (verbatim ? samples.length : predictor.order()); n++) {
            frame.put(samples[n], bits);
        }
        if (verbatim) {
            return;
        }
        if (predictor.precision > 0) {
            frame.put(predictor.precision - 1, 4).put(predictor.shift, 5);
            for (long coefficient : predictor.coefficients) {
                frame.put(coefficient, predictor.precision);
            }
        }
        residual.write(frame);
    }

    private Residual shortest(int bits, double[] window) {
        Predictor predictor = Predictor.fitted(samples, bits, window);
        Residual fitted = predictor == null ? null : new Residual(predictor, samples, bits);
        // A Rice code takes about one and a half bits more than its mean value has, so a fixed predictor is seldom
        // worth trying.
        if (fitted != null
                && fitted.bits() < (roughBits() + 1.3) * samples.length
                && fitted.bits() > 3L * samples.length) {
            return fitted;
        }
        Residual fixed = new Residual(Predictor.fixed(fixedErrors), samples, bits);
        return fitted != null && fitted.bits() < fixed.bits() ? fitted : fixed;
    }
}
