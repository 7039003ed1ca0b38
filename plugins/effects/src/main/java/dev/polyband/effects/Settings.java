package dev.polyband.effects;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code key=value,...} part of an effect's text. Reading a setting uses it up. */
final class Settings {
    private static final String NUMBER = "([+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[+-]?\\d+)?)";
    private static final Pattern HERTZ = Pattern.compile(NUMBER + " ?(k?)(?:hz)?");
    private static final Pattern DECIBELS = Pattern.compile(NUMBER + " ?(?:db)?");

    private final Map<String, String> unused = new LinkedHashMap<>();

    Settings(String text) {
        for (String item : text.toLowerCase(Locale.ROOT).replace('\u2212', '-').split(",", -1)) {
            String[] pair = item.split("=", 2);
            if (pair.length < 2 && !item.isBlank()) {
                throw new IllegalArgumentException("'" + item + "' is not key=value (decimals take a point)");
            }
            if (pair.length == 2 && unused.put(pair[0].strip(), pair[1].strip()) != null) {
                throw new IllegalArgumentException("'" + pair[0] + "' is given twice");
            }
        }
    }

    double fromHz() {
        return hertz(Objects.requireNonNullElse(unused.remove("from"), "0"));
    }

    double toHz() {
        String value = unused.remove("to");
        return value == null ? Double.POSITIVE_INFINITY : hertz(value);
    }

    /** Returns a level that must be given. */
    double decibels(String key) {
        String value = unused.remove(key);
        if (value == null) {
            throw new IllegalArgumentException(key + " is missing");
        }
        return level(value);
    }

    /** Returns the settings whose keys are frequencies, as dB by Hz. */
    Map<Double, Double> points() {
        Map<Double, Double> points = new HashMap<>();
        for (String key : List.copyOf(unused.keySet())) {
            if (HERTZ.matcher(key).matches() && points.put(hertz(key), decibels(key)) != null) {
                throw new IllegalArgumentException("'" + key + "' is given twice");
            }
        }
        return points;
    }

    void requireAllUsed() {
        if (!unused.isEmpty()) {
            throw new IllegalArgumentException("'" + unused.keySet().iterator().next() + "' is not a setting");
        }
    }

    private static double hertz(String text) {
        Matcher match = HERTZ.matcher(text);
        if (!match.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a frequency in Hz");
        }
        return Double.parseDouble(match.group(1)) * (match.group(2).isEmpty() ? 1 : 1000);
    }

    private static double level(String text) {
        Matcher match = DECIBELS.matcher(text);
        if (match.matches()) {
            return Double.parseDouble(match.group(1));
        }
        if (text.equals("-inf")) {
            return Double.NEGATIVE_INFINITY;
        }
        throw new IllegalArgumentException("'" + text + "' is not a level in dB");
    }
}
