package dev.polyband.effects.internal.curves;

import dev.polyband.effects.internal.common.Levels;
import dev.polyband.plugin.Settings;
import java.util.List;
import java.util.stream.DoubleStream;

/**
 * A curve with {@code from}, {@code to} and {@code mix} applied. The mix is of amplitudes, as if in phase. Each end of the
 * range is a smooth step in dB, with half of the effect at the frequency that was given.
 */
final class RangedCurve {
    /** A step is a semitone wide, but at least this many hertz where there is room. */
    private static final double LEAST_STEP_HZ = 20;

    private static final double SEMITONE = 0.06;

    /** What stands for a mute within a step. */
    private static final double DEEPEST_STEP_DB = -100;

    private final Curve curve;
    private final double from;
    private final double to;
    private final double mix;

    RangedCurve(Curve curve, Settings settings) {
        this.curve = curve;
        from = settings.number("from");
        to = settings.number("to") >= curve.rateHz() / 2 ? Double.POSITIVE_INFINITY : settings.number("to");
        mix = settings.number("mix");
    }

    /** Tells whether this is the curve itself. */
    boolean isWhole() {
        return from == 0 && Double.isInfinite(to) && mix == 1;
    }

    private double stepHz(double edge) {
        return Math.min(Math.max(SEMITONE * edge, LEAST_STEP_HZ), Math.min(edge, (to - from) / 2));
    }

    private double rise(double hz, double edge) {
        if (edge == 0 || edge >= curve.rateHz() / 2) {
            return edge == 0 ? 1 : 0;
        }
        double x = Math.max(0, Math.min(1, (hz - edge) / stepHz(edge) + 0.5));
        return x * x * (3 - 2 * x);
    }

    double db(double hz) {
        double inside = rise(hz, from) * (1 - rise(hz, to));
        if (inside == 0) {
            return 0;
        }
        double db = mix == 1 ? curve.db(hz) : 20 * Math.log10(1 - mix + mix * Levels.amplitude(curve.db(hz)));
        return inside == 1 ? db : inside * Math.max(DEEPEST_STEP_DB, db);
    }

    List<Double> cornersHz() {
        return DoubleStream.concat(
                        curve.cornersHz().filter(hz -> hz > from && hz < to),
                        DoubleStream.of(from, to)
                                .filter(edge -> edge > 0 && Double.isFinite(edge))
                                .flatMap(edge -> DoubleStream.of(-0.5, 0, 0.5).map(side -> edge + side * stepHz(edge))))
                .filter(hz -> hz < curve.rateHz() / 2)
                .sorted()
                .distinct()
                .boxed()
                .toList();
    }
}
