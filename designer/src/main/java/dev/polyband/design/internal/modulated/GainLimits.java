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
            double[] sum = Vectors.of(shape.length(), n -> 1 / (1.02 * Math.sqrt(shape.bands())));
            all.add(new GainLimit(sum, new double[sum.length], 0, 1, /* relative= */ false));
        }
        if (Double.isFinite(limits.overshootDb())) {
            double most = Vectors.fromDb(withMargin(limits.overshootDb()));
            int points = (int) Math.ceil(16 * edge * shape.length());
            for (int p = 1; p <= points; p++) {
                double omega = Math.PI * edge * p / points;
                double[] cosines = Vectors.of(shape.length(), n -> Math.cos(omega * n));
                double[] sines = Vectors.of(shape.length(), n -> Math.sin(omega * n));
                all.add(new GainLimit(cosines, sines, 0, most, /* relative= */ true));
            }
        }
        if (Double.isFinite(limits.tiltDb())) {
            all.addAll(shape.outerBands(withMargin(limits.tiltDb())));
        }
        return all;
    }

    private static double withMargin(double db) {
        return 0.99 * db - MARGIN_DB;
    }
}
