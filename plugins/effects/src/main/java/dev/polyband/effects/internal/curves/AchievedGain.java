package dev.polyband.effects.internal.curves;

import dev.polyband.SubbandLayout;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The gain that an equaliser really has, beside the one that was asked for, at rising frequencies. Immutable. */
final class AchievedGain {
    /** Where misses start to count, but for those at the curve's own corners. */
    static final double LOWEST_HZ = 20;

    private static final int POINTS_AN_OCTAVE = 16;
    private static final int POINTS_A_BAND = 2;

    private final double[] hz;
    private final double[] db;
    private final double missDb;
    private final double missHz;

    /** Gains below {@code floorDb} count as that. {@code spotsHz} are frequencies that must not be passed over. */
    AchievedGain(
            DoubleUnaryOperator gotDb,
            DoubleUnaryOperator wantedDb,
            double floorDb,
            DoubleStream spotsHz,
            SubbandLayout layout) {
        hz = DoubleStream.concat(grid(layout), spotsHz)
                .filter(f -> f < layout.sampleRateHz() / 2)
                .sorted()
                .distinct()
                .toArray();
        db = Arrays.stream(hz).map(gotDb).toArray();
        double worst = 0;
        double worstHz = 0;
        for (int i = 0; i < hz.length; i++) {
            double miss = Math.abs(Math.max(floorDb, db[i]) - Math.max(floorDb, wantedDb.applyAsDouble(hz[i])));
            if (miss > worst) {
                worst = miss;
                worstHz = hz[i];
            }
        }
        missDb = worst;
        missHz = worstHz;
    }

    /** Returns frequencies close enough together for anything that one gain a band can do. */
    static DoubleStream grid(SubbandLayout layout) {
        return DoubleStream.concat(
                        DoubleStream.iterate(
                                LOWEST_HZ,
                                f -> f < layout.sampleRateHz() / 2,
                                f -> f * Math.pow(2, 1.0 / POINTS_AN_OCTAVE)),
                        layout.bands().stream()
                                .flatMapToDouble(band -> IntStream.range(0, POINTS_A_BAND)
                                        .mapToDouble(i -> band.lowHz() + band.widthHz() * i / POINTS_A_BAND)))
                .filter(f -> f >= LOWEST_HZ);
    }

    double missDb() {
        return missDb;
    }

    double missHz() {
        return missHz;
    }

    /** Interpolates, and allocates nothing. */
    double db(double at) {
        int found = Arrays.binarySearch(hz, at);
        int below = found < 0 ? -found - 2 : found;
        if (below < 0 || below == hz.length - 1) {
            return hz.length == 0 ? Double.NaN : db[Math.max(0, below)];
        }
        double part = (at - hz[below]) / (hz[below + 1] - hz[below]);
        return Double.isInfinite(db[below] + db[below + 1])
                ? db[below]
                : db[below] + part * (db[below + 1] - db[below]);
    }
}
