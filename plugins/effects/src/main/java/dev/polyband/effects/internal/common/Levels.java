package dev.polyband.effects.internal.common;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.plugin.Settings;
import java.util.Locale;
import java.util.function.Consumer;

/** Decibels and time constants. */
public final class Levels {
    public static final double MAX_DB = 120;
    /** State below this is set to zero, since decay would otherwise end in slow subnormal numbers. */
    public static final float TINY = 1e-25f;

    private static final double NEPERS_A_DB = Math.log(10) / 20;
    private static final double LOG_2 = Math.log(2);
    private static final double ROOT_HALF = Math.sqrt(0.5);
    private static final double SILENT_DB = -300;
    /** Around this value, a double's last bit is 1. That converts to and from integers faster than a cast does. */
    private static final double BIAS = 0x1.8p52;

    private Levels() {}

    public static double amplitude(double db) {
        return db < SILENT_DB ? 0 : Math.exp(db * NEPERS_A_DB);
    }

    /** {@link #amplitude} to within 1e-5 dB, several times as fast. */
    public static float quickAmplitude(double db) {
        double octaves = (db > SILENT_DB ? db : SILENT_DB) * (NEPERS_A_DB / LOG_2);
        double biased = octaves + BIAS;
        long whole = Double.doubleToRawLongBits(biased) - Double.doubleToRawLongBits(BIAS);
        double x = (octaves - (biased - BIAS)) * LOG_2;
        double series =
                1 + x * (1 + x * (1 / 2.0 + x * (1 / 6.0 + x * (1 / 24.0 + x * (1 / 120.0 + x * (1 / 720.0))))));
        return (float) (series * Double.longBitsToDouble((1023 + whole) << 52));
    }

    /** Returns a power in dB, to within 1e-5, by the series of {@code log((1 + x)/(1 − x))}. */
    public static double powerDb(double power) {
        long bits = Double.doubleToRawLongBits(power + TINY);
        long octaves = (bits - Double.doubleToRawLongBits(ROOT_HALF)) >> 52;
        double rest = Double.longBitsToDouble(bits - (octaves << 52));
        double x = (rest - 1) / (rest + 1);
        double whole = Double.longBitsToDouble(Double.doubleToRawLongBits(BIAS) + octaves) - BIAS;
        return (whole * LOG_2 + 2 * x * (1 + x * x * (1 / 3.0 + x * x * (1 / 5.0 + x * x * (1 / 7.0)))))
                * (0.5 / NEPERS_A_DB);
    }

    /** Returns {@code k} for {@code y += k·(x − y)}, which covers 63% of a step in the given time. */
    public static double smoothing(double ms, double rateHz) {
        return ms <= 0 ? 1 : -Math.expm1(-1000 / (ms * rateHz));
    }

    public static float flush(float value) {
        return Math.abs(value) < TINY ? 0 : value;
    }

    /** Warns of a time that the user set below what the bank can follow: half the inverse of its widest band. */
    public static void checkTime(String name, Settings settings, SubbandLayout layout, Consumer<String> warn) {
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
