package dev.polyband.coding.internal.peaq;

import dev.polyband.coding.internal.Ear;

/** The loudness of an excitation (3.3), and that of noise beside a masker (4.3), in sone. */
final class Loudness {
    /** A row of Table 11. */
    record Masking(double alpha, double modulationWeight, double leastIndex) {}

    private static final double EXPONENT = 0.23;
    private static final double AUDIBLE_SONE = 0.1;

    private final Pitches pitches;
    private final double scale;
    private final double[] thresholds;
    private final double[] indices;

    /** The scale makes a tone of 1 kHz and 40 dB SPL one sone in the ear model at hand. */
    Loudness(Pitches pitches, double scale) {
        this.pitches = pitches;
        this.scale = scale;
        thresholds = pitches.map(hz -> Ear.power(Ear.bassDb(hz)));
        indices = pitches.map(hz ->
                Ear.power(-2 - 2.05 * Math.atan(hz / 4000) - 0.75 * Math.atan(Math.pow(hz / 1600, 2))));
    }

    /** Tells whether an excitation is loud enough for the loudness of noise to start counting (5.2.4.2). */
    boolean isAudible(double[] excitation) {
        double sum = 0;
        for (int k = 0; k < pitches.count; k++) {
            double s = indices[k];
            sum += Math.pow(thresholds[k] / (s * 1e4), EXPONENT)
                    * Math.max(0, Math.pow(1 - s + s * excitation[k] / thresholds[k], EXPONENT) - 1);
        }
        return scale * 24 * sum / pitches.count > AUDIBLE_SONE;
    }

    /** Returns the loudness of what {@code whole} has beyond {@code masker} (66). */
    double ofExcess(
            Masking masking, double[] masker, Modulation maskerModulation, double[] whole, Modulation wholeModulation) {
        double sum = 0;
        for (int k = 0; k < pitches.count; k++) {
            double maskerIndex = masking.modulationWeight * maskerModulation.depths[k] + masking.leastIndex;
            double wholeIndex = masking.modulationWeight * wholeModulation.depths[k] + masking.leastIndex;
            double excess = wholeIndex * whole[k] - maskerIndex * masker[k];
            if (excess > 0) {
                double beta = Math.exp(-masking.alpha * (whole[k] - masker[k]) / masker[k]);
                double quiet = pitches.noise[k];
                sum += raised(quiet / wholeIndex) * (raised(1 + excess / (quiet + maskerIndex * masker[k] * beta)) - 1);
            }
        }
        return 24 * sum / pitches.count;
    }

    private static double raised(double value) {
        return Math.exp(EXPONENT * Math.log(value));
    }
}
