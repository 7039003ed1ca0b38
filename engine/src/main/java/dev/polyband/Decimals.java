package dev.polyband;

import java.util.OptionalDouble;
import java.util.regex.Pattern;

/**
 * The grammar of the numbers that people type: a sign, digits with a decimal point, and an exponent. Java's own also takes
 * {@code NaN}, {@code 0x1p3} and {@code 5d}, which nobody means.
 */
public final class Decimals {
    /** A regular expression for a number without its sign. It captures no group. */
    public static final String UNSIGNED = "(?:\\d++\\.?\\d*+|\\.\\d++)(?:[eE][+-]?\\d++)?";

    private static final Pattern NUMBER = Pattern.compile("[+-]?" + UNSIGNED);

    private Decimals() {}

    /** Returns nothing if the text is no number, or one too large for a double. White space around it does not count. */
    public static OptionalDouble parse(String text) {
        String bare = text.strip();
        double value = NUMBER.matcher(bare).matches() ? Double.parseDouble(bare) : Double.NaN;
        return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
    }
}
