package dev.polyband.effects.internal.curves;

import dev.polyband.effects.internal.fit.Complex;

/** A second-order section, {@code (b0 + b1/z + b2/z²)/(a0 + a1/z + a2/z²)}, in the forms of Bristow-Johnson's cookbook. */
public record Biquad(double b0, double b1, double b2, double a0, double a1, double a2, double hz, double q) {
    public enum Kind {
        PEAK,
        LOW_SHELF,
        HIGH_SHELF,
        LOW_PASS,
        HIGH_PASS,
        BAND_PASS,
        NOTCH,
        ALL_PASS
    }

    public static Biquad of(Kind kind, double hz, double db, double q, double rateHz) {
        double cos = Math.cos(2 * Math.PI * hz / rateHz);
        double alpha = Math.sin(2 * Math.PI * hz / rateHz) / (2 * q);
        double a = Math.pow(10, db / 40);
        return switch (kind) {
            case PEAK ->
                new Biquad(1 + alpha * a, -2 * cos, 1 - alpha * a, 1 + alpha / a, -2 * cos, 1 - alpha / a, hz, q);
            case LOW_SHELF -> shelf(a, cos, alpha, 1, hz, q);
            case HIGH_SHELF -> shelf(a, -cos, alpha, -1, hz, q);
            case LOW_PASS -> new Biquad((1 - cos) / 2, 1 - cos, (1 - cos) / 2, 1 + alpha, -2 * cos, 1 - alpha, hz, q);
            case HIGH_PASS -> new Biquad((1 + cos) / 2, -1 - cos, (1 + cos) / 2, 1 + alpha, -2 * cos, 1 - alpha, hz, q);
            case BAND_PASS -> new Biquad(alpha, 0, -alpha, 1 + alpha, -2 * cos, 1 - alpha, hz, q);
            case NOTCH -> new Biquad(1, -2 * cos, 1, 1 + alpha, -2 * cos, 1 - alpha, hz, q);
            case ALL_PASS -> new Biquad(1 - alpha, -2 * cos, 1 + alpha, 1 + alpha, -2 * cos, 1 - alpha, hz, q);
        };
    }

    public static Biquad firstOrder(boolean highPass, double hz, double rateHz) {
        double k = Math.tan(Math.PI * hz / rateHz);
        return new Biquad(highPass ? 1 : k, highPass ? -1 : k, 0, k + 1, k - 1, 0, hz, 0.5);
    }

    /** A high shelf is a low one with {@code z} negated. */
    private static Biquad shelf(double a, double cos, double alpha, int sign, double hz, double q) {
        double beta = 2 * Math.sqrt(a) * alpha;
        return new Biquad(
                a * (a + 1 - (a - 1) * cos + beta),
                sign * 2 * a * (a - 1 - (a + 1) * cos),
                a * (a + 1 - (a - 1) * cos - beta),
                a + 1 + (a - 1) * cos + beta,
                sign * -2 * (a - 1 + (a + 1) * cos),
                a + 1 + (a - 1) * cos - beta,
                hz,
                q);
    }

    /** Tells whether its gain alone implies its phase, which that of an all-pass or an inversion does not. */
    boolean isMinimumPhase() {
        return b0 / a0 > 0 && Math.abs(b2 / b0) <= 1 + 1e-9 && Math.abs(b1 / b0) <= 1 + b2 / b0 + 1e-9;
    }

    /** Takes the cosine and the sine of the tone's angle a sample. */
    Complex at(double cos, double sin) {
        return new Complex((b0 + b2) * cos + b1, (b0 - b2) * sin)
                .over(new Complex((a0 + a2) * cos + a1, (a0 - a2) * sin));
    }
}
