package dev.polyband.plugin;

import dev.polyband.Decimals;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes numbers with units. */
final class Quantities {
    /** A sign, a number whose thousands may be parted by spaces, and the rest. */
    private static final Pattern QUANTITY = Pattern.compile("([+-]?) *+(inf(?:inity)?|\u221e|"
            + "(?:[1-9]\\d{0,2}(?: \\d{3}){0,2} (?=\\d{3}))?" + Decimals.UNSIGNED + ")(.*)");

    private Quantities() {}

    /** Returns the value in the unit, or nothing if the text is no number, or one of another unit. */
    static OptionalDouble parse(String text, Unit unit) {
        Matcher match = QUANTITY.matcher(word(text));
        if (!match.matches()) {
            return OptionalDouble.empty();
        }
        String digits = match.group(2).replace(" ", "");
        double size = digits.startsWith("inf") || digits.equals("\u221e")
                ? Double.POSITIVE_INFINITY
                : Double.parseDouble(digits);
        double value = size * factor(match.group(3).replace(" ", ""), unit);
        return Double.isNaN(value)
                ? OptionalDouble.empty()
                : OptionalDouble.of(match.group(1).equals("-") ? -value : value);
    }

    /** Returns a name, a choice or a number in plain lower case. */
    static String word(String text) {
        return Typography.plain(Typography.unquoted(text)).toLowerCase(Locale.ROOT);
    }

    /** Returns NaN for a suffix that the unit does not have. */
    private static double factor(String suffix, Unit unit) {
        return switch (unit) {
            case HZ ->
                switch (suffix) {
                    case "", "hz", "hertz" -> 1;
                    case "k", "khz", "kilohertz" -> 1e3;
                    default -> Double.NaN;
                };
            case DB, CURVE ->
                switch (suffix) {
                    case "", "db", "dbfs", "dbtp", "decibel", "decibels" -> 1;
                    default -> Double.NaN;
                };
            case MS ->
                switch (suffix) {
                    case "us", "\u00b5s", "\u03bcs", "usec", "microsecond", "microseconds" -> 1e-3;
                    case "", "ms", "msec", "msecs", "millis", "millisecond", "milliseconds" -> 1;
                    case "s", "sec", "secs", "second", "seconds" -> 1e3;
                    case "min", "mins", "minute", "minutes" -> 6e4;
                    default -> Double.NaN;
                };
            default ->
                switch (suffix) {
                    case "", ":1", "\u22361", "/1", "to1" -> 1;
                    case "%", "percent" -> 0.01;
                    default -> Double.NaN;
                };
        };
    }

    /** Keeps so many significant digits. */
    static double rounded(double value, int digits) {
        return Double.isFinite(value) ? new BigDecimal(value, new MathContext(digits)).doubleValue() : value;
    }

    static String format(double value) {
        if (!Double.isFinite(value)) {
            return value < 0 ? "-inf" : "inf";
        }
        return new BigDecimal(value, new MathContext(7)).stripTrailingZeros().toPlainString();
    }
}
