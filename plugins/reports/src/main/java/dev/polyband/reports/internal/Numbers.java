package dev.polyband.reports.internal;

import java.util.Locale;

/** Prints numbers the same way in every locale. */
public final class Numbers {
    private Numbers() {}

    /** Returns text that parses to the same double, without a needless ".0". */
    public static String text(double value) {
        return Double.toString(value).replaceFirst("\\.0(?=E|$)", "").replace('E', 'e');
    }

    public static String format(String pattern, double value) {
        return String.format(Locale.ROOT, pattern, value);
    }

    /** Returns an amplitude with its level, as in "1.00e-05 (-100.0 dB)". */
    public static String amplitude(double value) {
        return value == 0 ? "0" : format("%.2e", value) + format(" (%.1f dB)", 20 * Math.log10(value));
    }

    /** Describes a figure that is past its limit. */
    public static String miss(String name, String pattern, double reached, double wanted) {
        return name + " " + format(pattern, reached) + " where " + format(pattern, wanted) + " is the limit";
    }
}
