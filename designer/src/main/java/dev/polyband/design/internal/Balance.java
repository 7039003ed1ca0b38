package dev.polyband.design.internal;

import java.util.function.DoubleUnaryOperator;

/**
 * Finds a default limit that is in step with the stopband which it allows.
 *
 * <p>A limit that tightened with the length by a formula would now and then cost more stopband than the added taps bring. Here it
 * is a rising function of the stopband that is reached under it. More taps then improve both, or neither.
 */
public final class Balance {
    private static final int MOST_TRIALS = 7;
    private static final double TOLERANCE_DB = 0.3;

    private Balance() {}

    /**
     * Returns the limit, within a range, that {@code due} maps to itself. All are in dB.
     *
     * @param due designs under a limit, and returns the limit that suits the stopband which it reached; it falls as the limit rises
     */
    public static double limitDb(DoubleUnaryOperator due, double first, double least, double most) {
        double limit = Math.max(least, Math.min(most, first));
        double[] tight = {};
        double[] loose = {};
        for (int trial = 1; ; trial++) {
            double gap = Math.max(least - 6, Math.min(most + 6, due.applyAsDouble(limit))) - limit;
            if (Math.abs(gap) < TOLERANCE_DB || trial == MOST_TRIALS || (gap > 0 ? limit == most : limit == least)) {
                return limit;
            }
            // Shrinking the far end's gap keeps the false position from creeping up on one side.
            double[] far = gap > 0 ? loose : tight;
            if (far.length > 0 && trial > 2) {
                far[1] *= 0.7;
            }
            if (gap > 0) {
                tight = new double[] {limit, gap};
            } else {
                loose = new double[] {limit, gap};
            }
            limit = far.length == 0
                    ? Math.max(least, Math.min(most, limit + gap))
                    : tight[0] + (loose[0] - tight[0]) * tight[1] / (tight[1] - loose[1]);
        }
    }
}
