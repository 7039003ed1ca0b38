package dev.polyband.formats.internal.flac;

import dev.polyband.formats.internal.BitWriter;

/** One channel of one block, on its way to being written in its shortest form. */
final class Subframe {
    private static final int CONSTANT = 0;
    private static final int VERBATIM = 1;
    private static final int FIXED = 8;
    private static final int FITTED = 31;

    /** The samples that are taken to have one level. */
    private static final int PART = 256;

    /** About how many bits more a Rice code takes than its mean value has. */
    private static final double RICE_BITS = 1.5;

    private final long[] samples;
    private final int width;
    private final boolean constant;

    /** The low bits that are zero throughout, as where 16 bits were saved as 24. The samples are kept without them. */
    private final int wasted;

    private final Predictor fixed;
    private final double roughBits;

    /** It may change the samples. */
    Subframe(long[] samples, int width) {
        this.samples = samples;
        this.width = width;
        constant = isConstant(samples);
        wasted = constant ? 0 : wastedBits(samples);
        for (int n = 0; wasted > 0 && n < samples.length; n++) {
            samples[n] >>= wasted;
        }
        // The level may change within a block, as after a drum's stroke, and the Rice codes follow it.
        long[][] errors = new long[Math.max(1, samples.length / PART)][];
        long[] totals = new long[Predictor.FIXED_ORDERS];
        for (int part = 0; part < errors.length; part++) {
            errors[part] = Predictor.fixedErrors(
                    samples, part * samples.length / errors.length, (part + 1) * samples.length / errors.length);
            for (int order = 0; order < totals.length; order++) {
                totals[order] += errors[part][order];
            }
        }
        fixed = Predictor.fixed(totals);
        double logs = 0;
        for (long[] part : errors) {
            logs += Math.log(1 + 2.0 * part[fixed.order()] * errors.length / samples.length);
        }
        roughBits = logs / errors.length / Math.log(2);
    }

    private static boolean isConstant(long[] samples) {
        int n = 1;
        while (n < samples.length && samples[n] == samples[0]) {
            n++;
        }
        return n == samples.length;
    }

    private static int wastedBits(long[] samples) {
        long any = 0;
        for (int n = 0; n < samples.length && (any & 1) == 0; n++) {
            any |= samples[n];
        }
        return Long.numberOfTrailingZeros(any);
    }

    /** Returns a quick guess of its bits a sample, for choosing among the forms of a stereo pair. */
    double roughBits() {
        return constant ? 0 : Math.min(width - wasted, roughBits + RICE_BITS);
    }

    void write(BitWriter frame, Workspace room) {
        if (constant) {
            frame.put(2 * CONSTANT, 8).put(samples[0], width);
            return;
        }
        int bits = width - wasted;
        Residual residual = shortest(bits, room);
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

    private Residual shortest(int bits, Workspace room) {
        Predictor predictor = Predictor.fitted(samples, bits, room);
        Residual fitted = predictor == null ? null : new Residual(predictor, samples, bits, room.fittedErrors);
        // A fixed predictor is worth trying only where the guess says that it may come close.
        if (fitted != null
                && fitted.bits() < (roughBits + RICE_BITS - 0.2) * samples.length
                && fitted.bits() > 3L * samples.length) {
            return fitted;
        }
        Residual plain = new Residual(fixed, samples, bits, room.fixedErrors);
        return fitted != null && fitted.bits() < plain.bits() ? fitted : plain;
    }
}
