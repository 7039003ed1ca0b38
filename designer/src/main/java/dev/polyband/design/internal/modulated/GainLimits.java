package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.GainLimit;
import java.util.ArrayList;
import java.util.List;

/** The artefacts of a low-delay prototype, as limits for the optimiser. */
final class GainLimits {
    /** Covers the penalty's excess, and peaks between the points. */
    private static final double MARGIN_DB = 0.002;

    private GainLimits() {}

    static List<GainLimit> of(Shape shape, Limits limits, double edge) {
        List<GainLimit> all = new ArrayList<>();
        if (!shape.linearPhase() && edge * shape.bands() > 1.001) {
            // Where three bands overlap, huge ones can cancel each other, and would flatter the relative stopband.
            all.add(GainLimit.onSum(shape.length(), 1.02 * Math.sqrt(shape.bands())));
        }
        if (Double.isFinite(limits.overshootDb())) {
            double most = Vectors.fromDb(withMargin(limits.overshootDb()));
            int points = (int) Math.ceil(16 * edge * shape.length());
            for (int p = 1; p <= points; p++) {
                double omega = Math.PI * edge * p / points;
                all.add(GainLimit.relative(
                        Vectors.of(shape.length(), n -> Math.cos(omega * n)),
                        Vectors.of(shape.length(), n -> Math.sin(omega * n)),
                        0,
                        most));
            }
        }
        if (Double.isFinite(limits.tiltDb())) {
            all.addAll(OuterBands.limits(shape, withMargin(limits.tiltDb())));
        }
        return all;
    }

    private static double withMargin(double db) {
        return 0.99 * db - MARGIN_DB;
    }
}
