package dev.polyband.plugin;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and writes numbers with units. */
final class Quantities {
    private static final Pattern QUANTITY =
            Pattern.compile("([+-]?(?:inf|(?:\\d+\\.?\\d*|\\.\\d+)(?:e[+-]?\\d+)?)) ?(.*)");

    private Quantities() {}

    static OptionalDouble parse(String text, Unit unit) {
        Matcher match = QUANTITY.matcher(text.toLowerCase(Locale.ROOT).replace('\u2212', '-'));
        if (!match.matches()) {
            return OptionalDouble.empty();
        }
        Map<String, Double> factors =
                switch (unit) {
                    case HZ -> Map.of("", 1.0, "hz", 1.0, "k", 1e3, "khz", 1e3);
                    case DB, CURVE -> Map.of("", 1.0, "db", 1.0, "dbfs", 1.0);
                    case MS -> Map.of("", 1.0, "ms", 1.0, "s", 1e3);
                    default -> Map.of("", 1.0, ":1", 1.0, "%", 0.01);
                };
        Double factor = factors.get(match.group(2));
        return factor == null
                ? OptionalDouble.empty()
                : OptionalDouble.of(factor * Double.parseDouble(match.group(1).replace("inf", "Infinity")));
    }

    static String format(double value) {
        if (!Double.isFinite(value)) {
            return value < 0 ? "-inf" : "inf";
        }
        return new BigDecimal(value, new MathContext(7)).stripTrailingZeros().toPlainString();
    }
}
