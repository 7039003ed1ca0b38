package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.GainLimit;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * The gains at 0 of a cosine bank's lowest analysis and synthesis filters, which the highest band repeats at π. A complex band
 * has no mirror image to interfere with there, so an oversampled bank has none.
 */
public final class OuterBands {
    private OuterBands() {}

    /** Limits the gains to some decibels either side of the prototype's. */
    static List<GainLimit> limits(Shape shape, double tiltDb) {
        if (shape.oversampling() > 1) {
            return List.of();
        }
        double step = Math.PI / (2 * shape.bands());
        return DoubleStream.of(Math.PI / 4, -Math.PI / 4)
                .mapToObj(phase -> GainLimit.relative(
                        Vectors.of(shape.length(), n -> 2 * Math.cos(step * (n - shape.delay() / 2.0) + phase)),
                        new double[shape.length()],
                        Vectors.fromDb(-tiltDb),
                        Vectors.fromDb(tiltDb)))
                .toList();
    }

    /** Returns how far the gains are from the prototype's, at worst. */
    public static double tiltDb(Shape shape, double[] taps) {
        return limits(shape, 0).stream()
                .mapToDouble(limit -> Math.abs(Vectors.db(Math.abs(limit.gain(taps)))))
                .max()
                .orElse(0);
    }
}
