package dev.polyband.plugin;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The MIDI controller that turns a setting, and the value for each of its positions. Immutable. */
final class Mapping {
    /** What follows a setting's name in the key of its controller. */
    static final String SUFFIX = ".cc";

    static final String NONE = "off";

    private static final Pattern FORM =
            Pattern.compile("(?:learn|(\\d{1,3}) *(?:ch *(\\d{1,2}))?)( *:(.+?)\\.\\.(.+))?");
    private static final int POSITIONS = 128;

    /** The numbers above it are commands, such as All Notes Off. */
    static final int LAST_CONTROLLER = 119;

    /** A gain may go to 120 dB, which nobody wants under a hand unasked. */
    private static final double USUAL_DB = 24;

    private final String text;
    private final String range;

    /** It is -1 while it waits for a controller to move. */
    private final int number;

    /** From 1, or 0 for any. */
    private final int channel;

    private final double[] values;

    /** Reads {@code 7}, {@code 7ch2} or {@code learn}, with a range such as {@code :-40..0} or without. */
    Mapping(Parameter parameter, String written) {
        text = Quantities.word(written);
        Matcher parts = FORM.matcher(text);
        boolean matches = parts.matches();
        number = matches && parts.group(1) != null ? Integer.parseInt(parts.group(1)) : -1;
        channel = matches && parts.group(2) != null ? Integer.parseInt(parts.group(2)) : 0;
        if (!matches || number > LAST_CONTROLLER || channel > 16 || (channel == 0 && parts.group(2) != null)) {
            throw new IllegalArgumentException(
                    "'" + written + "' is no controller; give one from 0 to " + LAST_CONTROLLER
                            + " like 7, with a channel like 7ch2, with a range like 7:-40..0, or learn or off");
        }
        if (parameter.isRepeatable()) {
            throw new IllegalArgumentException(parameter.name() + " is a command, which no controller can turn");
        }
        parameter.requireNumeric();
        range = parts.group(3) == null ? "" : parts.group(3);
        boolean isGain = parameter.unit().symbol().equals("dB") && parameter.min() < 0 && parameter.max() > USUAL_DB;
        double low =
                isGain && Double.isFinite(parameter.min()) ? Math.max(parameter.min(), -USUAL_DB) : parameter.min();
        double high = isGain
                ? USUAL_DB
                : parameter.choices().isEmpty()
                        ? parameter.max()
                        : parameter.choices().size() - 1;
        values = range.isEmpty()
                ? spread(parameter, low, high)
                : spread(parameter, parameter.check(parts.group(4)), parameter.check(parts.group(5)));
    }

    /** Spreads a range evenly where it is small, and otherwise by ratios. An end without a limit lies just past a large value. */
    private static double[] spread(Parameter parameter, double first, double last) {
        if (!parameter.choices().isEmpty()) {
            double steps = Math.abs(last - first) + 1;
            return IntStream.range(0, POSITIONS)
                    .mapToDouble(i -> first + Math.copySign(Math.floor(i * steps / POSITIONS), last - first))
                    .toArray();
        }
        Taper taper = Taper.of(parameter.unit());
        boolean even = Math.abs(last - first) <= taper.evenUpTo;
        double from = even ? first : taper.place(first, last);
        double to = even ? last : taper.place(last, first);
        double[] values = new double[POSITIONS];
        for (int i = 0; i < POSITIONS; i++) {
            double part = i <= 64 ? i / 128.0 : (i - 1) / 126.0; // A knob's detent, 64, is the very middle.
            double place = from + part * (to - from);
            values[i] = Quantities.rounded(even ? place : taper.knee * Math.sinh(place), 4);
        }
        values[0] = first;
        values[POSITIONS - 1] = last;
        return values;
    }

    /** For a unit: the widest range that is spread evenly, the size from which ratios count, and what stands for infinity. */
    private record Taper(double evenUpTo, double knee, double far) {
        static Taper of(Unit unit) {
            return switch (unit) {
                case DB, CURVE -> new Taper(Double.MAX_VALUE, 24, 96);
                case HZ -> new Taper(100, 30, 20_000);
                case MS -> new Taper(50, 1, 60_000);
                default -> new Taper(48, 1, 50);
            };
        }

        double place(double end, double otherEnd) {
            double beyond = Math.max(far, Double.isFinite(otherEnd) ? 2 * Math.abs(otherEnd) : 0);
            double x = (Double.isFinite(end) ? Math.abs(end) : beyond) / knee;
            return Math.copySign(Math.log(x + Math.hypot(x, 1)), end);
        }
    }

    boolean isLearning() {
        return number < 0;
    }

    /** Returns the text of this mapping for the controller that has moved. */
    String learnt(int movedChannel, int movedNumber) {
        return movedNumber + "ch" + movedChannel + range;
    }

    boolean hears(int movedChannel, int movedNumber) {
        return number == movedNumber && (channel == 0 || channel == movedChannel);
    }

    double value(int position) {
        return values[position];
    }

    /** Says which controller turns a setting, and how far. */
    String describe(String setting, Parameter parameter) {
        return "controller " + number + (channel == 0 ? "" : " of channel " + channel) + " turns " + setting + " from "
                + parameter.textOf(values[0]) + " to "
                + (parameter.textOf(values[POSITIONS - 1]) + " "
                                + parameter.unit().symbol())
                        .strip();
    }

    @Override
    public String toString() {
        return text;
    }
}
