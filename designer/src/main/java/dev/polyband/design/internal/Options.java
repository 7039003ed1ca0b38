package dev.polyband.design.internal;

import dev.polyband.reports.internal.Numbers;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A request's options under their names on the command line, and checks of their values. */
public final class Options {
    private final Map<String, String> table = new LinkedHashMap<>();

    /** Notes an option, unless it is null. */
    public Options with(String name, @Nullable Object value) {
        if (value != null) {
            table.put(
                    name,
                    value instanceof Number number
                            ? Numbers.text(number.doubleValue())
                            : value instanceof Enum<?> choice ? word(choice) : value.toString());
        }
        return this;
    }

    public Map<String, String> table() {
        return table;
    }

    public static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Returns a number from a stored request, where it is one and lies strictly within a range. */
    public static double stated(Map<String, String> request, String name, double above, double below, double usual) {
        try {
            double value = Double.parseDouble(request.getOrDefault(name, ""));
            return value > above && value < below ? value : usual;
        } catch (NumberFormatException none) {
            return usual;
        }
    }

    public static double within(String name, double value, double least, double most) {
        if (!(value >= least && value <= most)) {
            throw outOfRange(name, Numbers.text(value), Numbers.text(least) + " to " + Numbers.text(most));
        }
        return value;
    }

    /** The same for a count, which is printed in full. */
    public static int countWithin(String name, int value, int least, int most) {
        if (value < least || value > most) {
            throw outOfRange(name, Integer.toString(value), least + " to " + most);
        }
        return value;
    }

    private static IllegalArgumentException outOfRange(String name, String value, String range) {
        return new IllegalArgumentException(name + " must be from " + range + ", not " + value);
    }

    public static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw new IllegalArgumentException(message);
        }
    }
}
