package dev.polyband.effects.internal.fit;

import java.util.List;

/**
 * A response for filters inside bands to follow.
 *
 * @param response its value from 0 Hz to half the rate
 * @param causal whether the filters may not look ahead; otherwise the response is real, and they are linear-phase
 * @param cornersHz where it bends sharply, in rising order
 * @param floor the gain below which errors count as they would at that gain
 * @param tolerance the error to aim for, as a share of the gain
 */
public record Target(Response response, boolean causal, List<Double> cornersHz, double floor, double tolerance) {
    @FunctionalInterface
    public interface Response {
        Complex at(double hz);

        /** Returns the value at any frequency. Unless this is overridden, it is a real filter's, which repeats and is mirrored below 0 Hz. */
        default Complex around(double hz, double rateHz) {
            double folded = hz - rateHz * Math.rint(hz / rateHz);
            Complex value = at(Math.abs(folded));
            return new Complex(value.re(), folded < 0 ? -value.im() : value.im());
        }
    }
}
