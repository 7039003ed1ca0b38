package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.GainLimit;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** The artefacts of a low-delay prototype, as limits for the optimiser. */
public final class GainLimits {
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
            all.addAll(outerBands(shape, withMargin(limits.tiltDb())));
        }
        return all;
    }

    /**
     * Limits the gains at 0 of a cosine bank's lowest analysis and synthesis filters, which the highest band repeats at π. A
     * complex band has no mirror image to interfere with there, so an oversampled bank has none.
     */
    private static List<GainLimit> outerBands(Shape shape, double tiltDb) {
        double step = Math.PI / (2 * shape.bands());
        double most = Vectors.fromDb(tiltDb);
        return DoubleStream.of(Math.PI / 4, -Math.PI / 4)
                .filter(phase -> shape.oversampling() == 1)
                .mapToObj(phase ->
                        Vectors.of(shape.length(), n -> 2 * Math.cos(step * (n - shape.delay() / 2.0) + phase)))
                .map(carrier ->
                        new GainLimit(carrier, new double[carrier.length], 1 / most, most, /* relative= */ true))
                .toList();
    }

    /** Returns how far those gains are from the prototype's, at worst. */
    public static double tiltDb(Shape shape, double[] taps) {
        return outerBands(shape, 0).stream()
                .mapToDouble(limit -> Math.abs(Vectors.db(Math.abs(limit.gain(taps)))))
                .max()
                .orElse(0);
    }

    private static double withMargin(double db) {
        return 0.99 * db - MARGIN_DB;
    }
}
