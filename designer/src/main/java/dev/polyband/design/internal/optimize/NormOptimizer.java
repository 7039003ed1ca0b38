package dev.polyband.design.internal.optimize;

import java.util.List;

/** {@link Optimizer}'s method for banks of more than one filter, whose gains are fixed by limits on their passbands. */
public final class NormOptimizer {
    private static final int MAX_TIGHTENINGS = 60;
    private static final double FINAL_GAP = 1e-3;

    private NormOptimizer() {}

    /**
     * Returns the best unknowns found, which may miss the limits.
     *
     * @param energy steers until the limits are met; {@code goal} may be the same
     */
    public static double[] run(double[] start, NormTerm energy, NormTerm goal, RippleTerm ripple, Residuals residuals) {
        Symmetry free = Symmetry.none(start.length);
        ResidualTerm errors = new ResidualTerm(residuals);
        Newton newton = new Newton(free, start, List.of(errors, ripple, energy));
        boolean loose = true;
        for (int i = 0; i < MAX_TIGHTENINGS && loose; i++) {
            newton.minimize(1e-4);
            boolean errorsLoose = errors.tighten(newton.taps, energy.largest(newton.taps));
            loose = ripple.tighten(newton.taps) || errorsLoose;
        }
        return loose ? newton.taps : descend(newton.taps, goal, ripple, errors, residuals);
    }

    /** Improves an exact bank that meets the limits, and never lets go of them. */
    public static double[] improve(double[] start, NormTerm goal, RippleTerm ripple, Residuals residuals) {
        ResidualTerm errors = new ResidualTerm(residuals);
        boolean loose = true;
        while (loose) {
            loose = errors.tighten(start, 1e-4 * goal.largest(start));
        }
        return descend(start, goal, ripple, errors, residuals);
    }

    private static double[] descend(
            double[] start, NormTerm goal, RippleTerm ripple, ResidualTerm errors, Residuals residuals) {
        errors.raiseBarriers();
        ripple.raiseBarriers();
        Newton newton = new Newton(Symmetry.none(start.length), start, List.of(errors, ripple, goal));
        for (double gap = 1; gap > FINAL_GAP / 4; gap /= 4) {
            errors.mu = gap / Math.max(1, errors.barrierCount() + ripple.barrierCount());
            ripple.mu = errors.mu;
            goal.exponent = Math.min(512, 2 / gap);
            newton.minimize(0.02 * gap);
        }
        return residuals.limits()[0] > 0 ? newton.taps : Projection.solve(newton.taps, residuals);
    }
}
