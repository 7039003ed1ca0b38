package dev.polyband.effects.internal.common;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.plugin.Settings;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** Decibels and time constants. */
public final class Levels {
    public static final double MAX_DB = 120;
    /** State below this is set to zero, since decay would otherwise end in slow subnormal numbers. */
    public static final float TINY = 1e-25f;

    private static final double NEPERS_A_DB = Math.log(10) / 20;
    private static final double LOG_2 = Math.log(2);
    private static final double SILENT_DB = -300;

    /** The tables have this many bits of steps in an octave, with straight lines between. */
    private static final int BITS = 9;

    private static final int STEPS = 1 << BITS;
    private static final double[] DECIBELS = table(x -> 10 * Math.log10(1 + x));
    private static final double[] POWERS_OF_TWO = table(x -> Math.pow(2, x));

    /** Around this value, a double's last bit is 1. That converts to and from integers faster than a cast does. */
    private static final double BIAS = 0x1.8p52;

    private Levels() {}

    public static double amplitude(double db) {
        return db < SILENT_DB ? 0 : Math.exp(db * NEPERS_A_DB);
    }

    /** {@link #amplitude} to within 1e-5 dB, several times as fast. */
    public static float quickAmplitude(double db) {
        double steps = (db > SILENT_DB ? db : SILENT_DB) * (STEPS * NEPERS_A_DB / LOG_2);
        double biased = steps + BIAS;
        int whole = (int) Double.doubleToRawLongBits(biased);
        double between = 1 + (steps - (biased - BIAS)) * (LOG_2 / STEPS);
        long octaves = (long) (whole >> BITS) << 52;
        return (float) (between
                * Double.longBitsToDouble(Double.doubleToRawLongBits(POWERS_OF_TWO[whole & (STEPS - 1)]) + octaves));
    }

    /** Returns a power in dB, to within 1e-5. */
    public static double powerDb(double power) {
        long bits = Double.doubleToRawLongBits(power + TINY);
        int step = (int) (bits >> (52 - BITS)) & (STEPS - 1);
        double between = (bits & ((1L << (52 - BITS)) - 1)) * (STEPS * 0x1p-52);
        double octavesDb = ((int) (bits >> 52) - 1023) * (0.5 * LOG_2 / NEPERS_A_DB);
        return octavesDb + DECIBELS[step] + between * (DECIBELS[step + 1] - DECIBELS[step]);
    }

    private static double[] table(DoubleUnaryOperator entry) {
        return IntStream.rangeClosed(0, STEPS)
                .mapToDouble(i -> entry.applyAsDouble((double) i / STEPS))
                .toArray();
    }

    /** Returns {@code k} for {@code y += k·(x − y)}, which covers 63% of a step in the given time. */
    public static double smoothing(double ms, double rateHz) {
        return ms <= 0 ? 1 : -Math.expm1(-1000 / (ms * rateHz));
    }

    /** Returns the larger of a value and 0, faster than {@code Math.max} or a branch that goes either way. */
    public static double positive(double value) {
        return 0.5 * (value + Math.abs(value));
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
