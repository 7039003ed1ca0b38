package dev.polyband.effects;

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
record Target(Response response, boolean causal, List<Double> cornersHz, double floor, double tolerance) {
    @FunctionalInterface
    interface Response {
        Complex at(double hz);
    }

    /** Returns the response at any frequency: that of a real filter repeats, and is mirrored below 0 Hz. */
    Complex at(double hz, double rateHz) {
        double folded = hz - rateHz * Math.rint(hz / rateHz);
        Complex value = response.at(Math.abs(folded));
        return new Complex(value.re(), folded < 0 ? -value.im() : value.im());
    }
}
