package dev.polyband.effects;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.plugin.Settings;
import java.util.Locale;
import java.util.function.Consumer;

/** Decibels and time constants. */
final class Levels {
    static final double MAX_DB = 120;
    /** State below this is set to zero, since decay would otherwise end in slow subnormal numbers. */
    static final float TINY = 1e-25f;

    private static final double NEPERS_A_DB = Math.log(10) / 20;
    private static final double SILENT_DB = -300;

    private Levels() {}

    static double amplitude(double db) {
        return db < SILENT_DB ? 0 : Math.exp(db * NEPERS_A_DB);
    }

    static double powerDb(double power) {
        return Math.log(power + TINY) / (2 * NEPERS_A_DB);
    }

    /** Returns {@code k} for {@code y += k·(x − y)}, which covers 63% of a step in the given time. */
    static double smoothing(double ms, double rateHz) {
        return ms <= 0 ? 1 : -Math.expm1(-1000 / (ms * rateHz));
    }

    static float flush(float value) {
        return Math.abs(value) < TINY ? 0 : value;
    }

    /** Warns of a time that the user set below what the bank can follow: half the inverse of its widest band. */
    static void checkTime(String name, Settings settings, SubbandLayout layout, Consumer<String> warn) {
        double widestHz = layout.bands().stream()
                .mapToDouble(Band::noiseBandwidthHz)
                .max()
                .orElseThrow();
        double leastMs = 500 / widestHz;
        if (settings.isGiven(name) && settings.number(name) < leastMs) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "%s=%s is quicker than this bank can resolve, which is %.1f ms; use fewer bands",
                    name,
                    settings.text(name),
                    leastMs));
        }
    }
}
