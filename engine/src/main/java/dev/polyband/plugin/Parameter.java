package dev.polyband.plugin;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** One setting that a {@link Plugin} declares. Immutable. */
public final class Parameter {
    private static final List<Unit> NUMBERS = List.of(Unit.HZ, Unit.DB, Unit.MS, Unit.NUMBER);
    private static final String AUTO = "auto";
    private static final List<String> ON = List.of("on", "true", "yes", "1");
    private static final List<String> OFF = List.of("off", "false", "no", "0");

    private final String name;
    private final Unit unit;
    private final double min;
    private final double max;
    private final List<String> choices;
    private final String defaultText;
    private final String help;
    private final boolean file;
    private final boolean repeatable;
    private final boolean moving;

    private Parameter(
            String name, Unit unit, double min, double max, List<String> choices, String defaultText, String help) {
        this(name, unit, min, max, choices, defaultText, help, false, false, false);
    }

    private Parameter(
            String name,
            Unit unit,
            double min,
            double max,
            List<String> choices,
            String defaultText,
            String help,
            boolean file,
            boolean repeatable,
            boolean moving) {
        this.moving = moving;
        this.file = file;
        this.repeatable = repeatable;
        Names.requireWord(name);
        this.name = name;
        this.unit = unit;
        this.min = min;
        this.max = max;
        this.choices = List.copyOf(choices);
        this.defaultText = defaultText;
        this.help = help;
        if (unit != Unit.CURVE) {
            check(defaultText);
        }
    }

    /** Declares a number in {@link Unit#HZ}, {@link Unit#DB}, {@link Unit#MS} or {@link Unit#NUMBER}. */
    public static Parameter number(String name, Unit unit, double min, double max, double defaultValue, String help) {
        return number(name, unit, min, max, Quantities.format(defaultValue), help);
    }

    /** Declares a number above 0 that the plugin finds by itself unless it is given. Its default is {@code auto}, which reads as 0. */
    public static Parameter automatic(String name, Unit unit, double min, double max, String help) {
        if (!(min > 0)) {
            throw new IllegalArgumentException("0 stands for auto, so the range of " + name + " must lie above it");
        }
        return number(name, unit, min, max, AUTO, help);
    }

    private static Parameter number(String name, Unit unit, double min, double max, String defaultText, String help) {
        if (!NUMBERS.contains(unit)) {
            throw new IllegalArgumentException(unit + " is not a unit of numbers");
        }
        return new Parameter(name, unit, min, max, List.of(), defaultText, help);
    }

    /** Declares a switch. */
    public static Parameter toggle(String name, boolean defaultOn, String help) {
        return new Parameter(name, Unit.SWITCH, 0, 1, List.of("on", "off"), defaultOn ? "on" : "off", help);
    }

    /** Declares a choice among the constants of an enum, written in lower case. */
    public static Parameter choice(String name, Enum<?> defaultValue, String help) {
        List<String> words = Arrays.stream(defaultValue.getDeclaringClass().getEnumConstants())
                .map(value -> value.name().toLowerCase(Locale.ROOT))
                .toList();
        return new Parameter(name, Unit.CHOICE, 0, 0, words, defaultValue.name().toLowerCase(Locale.ROOT), help);
    }

    public static Parameter text(String name, String defaultValue, String help) {
        return new Parameter(name, Unit.TEXT, 0, 0, List.of(), defaultValue, help);
    }

    /** Declares the name of a file, which is empty unless it is given. Its unit is {@link Unit#TEXT}, but it may hold commas. */
    public static Parameter file(String name, String help) {
        return new Parameter(name, Unit.TEXT, 0, 0, List.of(), "", help, true, false, false);
    }

    static Parameter channels(String name, String help) {
        return new Parameter(name, Unit.CHANNELS, 0, 0, List.of(), ChannelChoice.ALL, help);
    }

    /** Declares that the plugin takes {@code Hz=dB} points: at least one, unless it is given a {@link #file}. */
    public static Parameter curve(double minDb, double maxDb, String help) {
        return new Parameter("hz", Unit.CURVE, minDb, maxDb, List.of(), "", help);
    }

    /**
     * Returns this parameter as a command: giving it again makes a new processor even if its value is the same. That
     * processor can tell a new command from another change by {@link Settings#timesGiven}.
     */
    public Parameter repeatable() {
        return new Parameter(name, unit, min, max, choices, defaultText, help, file, true, moving);
    }

    /**
     * Returns this number as one that moves: a processor that reads it through {@link Settings#moving} runs on when it is set or
     * automated. One that reads {@link Settings#number} instead is replaced, as for any other setting.
     */
    public Parameter moving() {
        if (!NUMBERS.contains(unit)) {
            throw new IllegalArgumentException("only a number can move, and " + name + " is none");
        }
        return new Parameter(name, unit, min, max, choices, defaultText, help, file, repeatable, true);
    }

    public boolean isMoving() {
        return moving;
    }

    /** Tells whether this is {@linkplain #repeatable a command}. */
    public boolean isRepeatable() {
        return repeatable;
    }

    public String name() {
        return name;
    }

    public Unit unit() {
        return unit;
    }

    /** Tells whether the value names a file on this machine. */
    public boolean isFile() {
        return file;
    }

    /** Returns the words of a choice or a switch, and otherwise none. */
    public List<String> choices() {
        return choices;
    }

    /** Returns the least value of a number. */
    public double min() {
        return min;
    }

    /** Returns the greatest value of a number. */
    public double max() {
        return max;
    }

    /** Returns the default as a user would write it. */
    public String defaultText() {
        return defaultText;
    }

    /** Returns the values that it takes, for people: {@code -80 to 0 dB}, or {@code on, off}. */
    public String rangeText() {
        return switch (unit) {
            case TEXT -> file ? "a file" : "text";
            case CHANNELS -> "all, 2, left, 1+2";
            case SWITCH, CHOICE -> String.join(", ", choices);
            default ->
                (Quantities.format(min) + " to " + Quantities.format(max) + " " + unit.symbol()).strip()
                        + (defaultText.equals(AUTO) ? ", or auto" : "");
        };
    }

    public String help() {
        return help;
    }

    /** Returns the text of a value that is given as {@link #check} returns it. It keeps every digit of a number. */
    String textOf(double value) {
        if (unit != Unit.CHANNELS) {
            requireNumeric();
        }
        if (unit == Unit.SWITCH && (value == 0 || value == 1)) {
            return value == 1 ? "on" : "off";
        }
        if (unit == Unit.CHOICE && value == Math.rint(value) && value >= 0 && value < choices.size()) {
            return choices.get((int) value);
        }
        if (Double.isNaN(value)) {
            return "NaN";
        }
        return Double.isInfinite(value)
                ? Quantities.format(value)
                : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** Returns the value as a number: for a switch 1 or 0, for a choice its index, for channels how many are named, and for text 0. */
    double check(String text) {
        String word = Quantities.word(text);
        double value =
                switch (unit) {
                    case TEXT -> 0;
                    case CHANNELS -> ChannelChoice.names(text).size();
                    case SWITCH -> ON.contains(word) ? 1 : OFF.contains(word) ? 0 : Double.NaN;
                    case CHOICE -> choices.contains(word) ? choices.indexOf(word) : Double.NaN;
                    default -> numberInRange(text);
                };
        if (Double.isNaN(value)) {
            throw new IllegalArgumentException(name + " must be one of " + rangeText() + ", not '" + text + "'");
        }
        return value;
    }

    /** Throws unless numbers stand for its values. */
    void requireNumeric() {
        if (unit == Unit.TEXT || unit == Unit.CHANNELS) {
            throw new IllegalArgumentException(name + " takes " + rangeText() + ", not a number");
        }
    }

    /** Tells whether a value is meant as automation, which only a number can have. */
    boolean isTimeline(String text) {
        return unit != Unit.TEXT && Timeline.isWritten(text);
    }

    /** Reads a number, or values at times. */
    Timeline timeline(String text) {
        if (!isTimeline(text)) {
            return Timeline.level(check(text));
        }
        if (repeatable || !(NUMBERS.contains(unit) || unit == Unit.CURVE)) {
            throw new IllegalArgumentException(name + " cannot follow a timeline, since it is "
                    + (repeatable ? "a command" : "no number") + (name.equals("bypass") ? "; mix can" : ""));
        }
        Timeline line = Timeline.parse(text, this::check);
        if (defaultText.equals(AUTO) && line.values().anyMatch(value -> value == 0)) {
            throw new IllegalArgumentException("a timeline of " + name + " takes numbers, and not auto");
        }
        return line;
    }

    /** Returns the value that it takes which is nearest to any number. It allocates nothing. */
    double nearest(double value) {
        if (!choices.isEmpty()) {
            return Math.max(0, Math.min(choices.size() - 1, Math.rint(value)));
        }
        return value <= 0 && defaultText.equals(AUTO) ? 0 : Math.max(min, Math.min(max, value));
    }

    private double numberInRange(String text) {
        String subject = unit == Unit.CURVE ? "a point's gain" : name;
        boolean automatic = defaultText.equals(AUTO);
        double value = Quantities.parse(automatic && Quantities.word(text).equals(AUTO) ? "0" : text, unit)
                .orElseThrow(() -> new IllegalArgumentException("the value '" + text + "' of " + subject
                        + " is not a number" + (unit == Unit.NUMBER ? "" : " in " + unit.symbol())));
        if ((value < min || value > max) && !(automatic && value == 0)) {
            throw new IllegalArgumentException(subject + " must be from " + rangeText() + ", not '" + text + "'");
        }
        return value;
    }
}
