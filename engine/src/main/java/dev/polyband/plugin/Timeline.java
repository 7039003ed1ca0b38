package dev.polyband.plugin;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** A number by time: straight between its points, and level beyond them. A plain number has one point. Immutable. */
final class Timeline {
    private static final Pattern TIME = Pattern.compile("(?<=@)[^/,@]*[\\p{L}\\d]");

    private final double[] seconds;
    private final double[] values;
    private final String text;

    private Timeline(double[] seconds, double[] values, String text) {
        this.seconds = seconds;
        this.values = values;
        this.text = text;
    }

    static Timeline level(double value) {
        return new Timeline(new double[] {0}, new double[] {value}, Quantities.format(value));
    }

    /** Tells whether the text of a number is meant as values at times. */
    static boolean isWritten(String text) {
        return text.contains("@");
    }

    /** Reads {@code value@time/value@time...}. A value may hold a slash of its own, as the ratio {@code 4/1} does. */
    static Timeline parse(String text, ToDoubleFunction<String> reader) {
        List<String> parts = List.of(Typography.unquoted(text).split("@", -1));
        double[] seconds = new double[parts.size() - 1];
        double[] values = new double[seconds.length];
        String value = parts.get(0);
        for (int i = 0; i < seconds.length; i++) {
            String[] timeAndNext = parts.get(i + 1).split("/", 2);
            if ((timeAndNext.length == 2) == (i == seconds.length - 1)) {
                throw new IllegalArgumentException("values at times are written like 0@0s/-30@2.5s");
            }
            values[i] = reader.applyAsDouble(value);
            seconds[i] = seconds(timeAndNext[0]);
            if (i > 0 && seconds[i] < seconds[i - 1]) {
                throw new IllegalArgumentException("the times must rise, but " + timeAndNext[0].strip() + " follows "
                        + Quantities.format(seconds[i - 1]) + "s");
            }
            value = timeAndNext[timeAndNext.length - 1];
        }
        int kept = Arrays.stream(values).allMatch(each -> each == values[0]) ? 1 : values.length;
        return new Timeline(Arrays.copyOf(seconds, kept), Arrays.copyOf(values, kept), text);
    }

    /** Returns a line with the times of all its timelines later by so many seconds. A lone {@code @} may be part of a file's name. */
    static String later(String line, double seconds) {
        return Arrays.stream(line.split(",", -1))
                .map(item -> item.indexOf('@') == item.lastIndexOf('@')
                        ? item
                        : TIME.matcher(item)
                                .replaceAll(time -> Quantities.format(seconds(time.group()) + seconds) + "s"))
                .collect(Collectors.joining(","));
    }

    private static double seconds(String text) {
        double ms = Quantities.parse(text, Unit.MS).orElse(Double.NaN);
        boolean lacksUnit = ms != 0 && Quantities.parse(text, Unit.NUMBER).isPresent();
        if (!(ms >= 0 && Double.isFinite(ms)) || lacksUnit) {
            throw new IllegalArgumentException(
                    "'" + text + "' is no time; it takes a unit and counts from the start, like 2.5s or 300ms");
        }
        return ms / 1000;
    }

    /** Returns the value at a time, or the later one where it jumps. It allocates nothing. */
    double at(double time) {
        int next = pointsUpTo(time);
        if (next == 0 || next == values.length) {
            return values[Math.max(0, next - 1)];
        }
        return between(
                values[next - 1], values[next], (time - seconds[next - 1]) / (seconds[next] - seconds[next - 1]));
    }

    /** Returns the value at a time, or the earlier one where it jumps. */
    double before(double time) {
        int next = pointsUpTo(Math.nextDown(time));
        return next < seconds.length && seconds[next] == time ? values[next] : at(time);
    }

    /** Tells whether it has one value from one time to a later one. */
    boolean isLevel(double from, double to) {
        int next = pointsUpTo(from);
        return next == pointsUpTo(to) && (next == 0 || next == values.length || values[next - 1] == values[next]);
    }

    private int pointsUpTo(double time) {
        int low = 0;
        int high = seconds.length;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (seconds[middle] <= time) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** No straight line reaches infinity. The way to -inf is straight in amplitude, and that to inf in the reciprocal. */
    static double between(double from, double to, double part) {
        if (from == to || part == 0) {
            return from;
        }
        if (Double.isFinite(to - from)) {
            return from + part * (to - from);
        }
        return Math.min(from, to) == Double.NEGATIVE_INFINITY
                ? betweenAmplitudes(from, to, part)
                : 1 / ((1 - part) / from + part / to);
    }

    static double betweenAmplitudes(double fromDb, double toDb, double part) {
        return 20 * Math.log10((1 - part) * Math.pow(10, fromDb / 20) + part * Math.pow(10, toDb / 20));
    }

    double first() {
        return values[0];
    }

    DoubleStream times() {
        return Arrays.stream(seconds);
    }

    DoubleStream values() {
        return Arrays.stream(values);
    }

    boolean isConstant() {
        return values.length == 1;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Timeline line
                && Arrays.equals(seconds, line.seconds)
                && Arrays.equals(values, line.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    /** Returns it as it was written. */
    @Override
    public String toString() {
        return text;
    }
}
