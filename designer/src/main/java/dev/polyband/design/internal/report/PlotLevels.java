package dev.polyband.design.internal.report;

import java.util.Arrays;

/** Levels for plots. */
public final class PlotLevels {
    private static final int STRETCHES = 16;

    /** Below this lies only the rounding of doubles. */
    private static final double LOWEST_DB = -340;

    private PlotLevels() {}

    /** Returns an amplitude in dB with no floor, so that zero is minus infinity. */
    public static double db(double amplitude) {
        return 20 * Math.log10(amplitude);
    }

    /** Returns a round level that lies below a response's lobes all along it, though not below its nulls. */
    public static double belowLobes(double[] db) {
        double lowest = 0;
        for (int i = 0; i < STRETCHES; i++) {
            lowest = Math.min(
                    lowest,
                    Arrays.stream(db, i * db.length / STRETCHES, (i + 1) * db.length / STRETCHES)
                            .max()
                            .orElse(0));
        }
        return Math.max(LOWEST_DB, 20 * Math.floor(lowest / 20) - 20);
    }
}
