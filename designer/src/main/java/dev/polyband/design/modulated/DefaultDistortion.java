package dev.polyband.design.modulated;

import dev.polyband.design.internal.Balance;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.Limits;
import dev.polyband.design.internal.modulated.OptimalPrototype;
import dev.polyband.design.internal.modulated.Problem;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.design.internal.optimize.Goal;

/** The limit on distortion for a linear-phase prototype of a given length: it moves from its usual value as the stopband does. */
final class DefaultDistortion {
    private static final double USUAL_DB = -100;

    /** The limit hardly depends on the number of bands, so that of a large bank is found on one of this many. */
    private static final int MODEL_BANDS = 12;

    private final Request request;
    private final int bands;

    private DefaultDistortion(Request request) {
        this.request = request;
        bands = request.bands <= 16 ? request.bands : MODEL_BANDS;
    }

    static double of(Request request, int length) {
        DefaultDistortion finder = new DefaultDistortion(request);
        double usual = finder.stopbandDb((double) request.usualLength() * finder.bands / request.bands, USUAL_DB);
        double taps = (double) length * finder.bands / request.bands;
        boolean shorter = length < request.usualLength();
        return Vectors.fromDb(Balance.limitDb(
                limit -> USUAL_DB + finder.stopbandDb(taps, limit) - usual,
                -20 - 80.0 * length / request.usualLength(),
                shorter ? USUAL_DB : Vectors.db(Request.TIGHTEST_DEFAULT),
                shorter ? Vectors.db(Request.LOOSEST_DEFAULT) : USUAL_DB));
    }

    /** A model's length may fall between two even ones. */
    private double stopbandDb(double taps, double limitDb) {
        int below = bands == request.bands ? (int) taps : 2 * (int) (taps / 2);
        double low = designed(below, limitDb);
        return taps == below ? low : low + (taps - below) / 2 * (designed(below + 2, limitDb) - low);
    }

    private double designed(int taps, double limitDb) {
        Problem wanted = request.problem(request.usualLength());
        double limit = Vectors.fromDb(limitDb);
        Limits limits = new Limits(limit, limit / 5, Limits.FREE);
        Problem model = new Problem(wanted.shape(), wanted.stopbands(), limits, Goal.PEAK)
                .withShape(new Shape(bands, wanted.shape().oversampling(), taps, taps - 1));
        return Vectors.db(
                model.measure(OptimalPrototype.design(model, line -> {})).stopbandPeak());
    }
}
