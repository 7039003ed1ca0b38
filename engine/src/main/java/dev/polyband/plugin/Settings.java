package dev.polyband.plugin;

import dev.polyband.internal.Blame;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values of one effect's parameters, each within its range. Immutable. */
public final class Settings {
    private final List<Parameter> parameters;
    private final Map<String, String> given;
    private final Map<String, Integer> timesGiven;
    private final NavigableMap<Double, Double> points;

    /** The numbers that were given as values at times, by name or by {@link #pointKey}. */
    private final Map<String, Timeline> timelines;

    /** By the same keys. */
    private final Map<String, Mapping> mappings;

    /** Gives the moving numbers of the processor that is being made. */
    private final @Nullable Function<Parameter, Moving> mover;

    private Settings(
            List<Parameter> parameters,
            Map<String, String> given,
            Map<String, Integer> timesGiven,
            NavigableMap<Double, Double> points,
            Map<String, Timeline> timelines,
            Map<String, Mapping> mappings,
            @Nullable Function<Parameter, Moving> mover) {
        this.mappings = mappings;
        this.timesGiven = timesGiven;
        this.parameters = parameters;
        this.given = given;
        this.points = Collections.unmodifiableNavigableMap(points);
        this.timelines = timelines;
        this.mover = mover;
    }

    static Settings defaults(List<Parameter> parameters) {
        return new Settings(parameters, Map.of(), Map.of(), new TreeMap<>(), Map.of(), Map.of(), null);
    }

    /** Returns these settings changed by {@code key=value,...}. Any points replace the whole curve. */
    Settings with(String text) {
        Map<String, String> changes = new LinkedHashMap<>();
        NavigableMap<Double, Double> newPoints = new TreeMap<>();
        Map<String, Timeline> lines = new LinkedHashMap<>(timelines);
        Map<String, String> controllers = new LinkedHashMap<>();
        Optional<Parameter> curve = curve();
        boolean afterChannels = false;
        for (String item : items(text)) {
            if (Typography.strip(item).isEmpty()) {
                continue;
            }
            String[] pair = item.split("=", 2);
            if (pair.length < 2) {
                String hint = afterChannels
                        ? " (several channels are written like 1+2)"
                        : item.contains("@")
                                ? " (a timeline is written like 0@1s/-30@3s, and decimals take a point)"
                                : " (decimals take a point)";
                throw new IllegalArgumentException(
                        "'" + item + "' is not key=value" + (text.contains(",") ? hint : ""));
            }
            String key = Quantities.word(pair[0]);
            String value = Typography.strip(pair[1]);
            OptionalDouble hz = Quantities.parse(key, Unit.HZ);
            boolean repeated;
            if (key.endsWith(Mapping.SUFFIX)) {
                repeated = controllers.put(mappedKey(key), value) != null;
            } else if (curve.isPresent() && hz.isPresent()) {
                if (!(hz.getAsDouble() > 0 && Double.isFinite(hz.getAsDouble()))) {
                    throw new IllegalArgumentException("a point needs a frequency above 0, not '" + key + "'");
                }
                if (newPoints.isEmpty()) {
                    points.keySet().forEach(old -> lines.remove(pointKey(old)));
                }
                repeated = newPoints.put(hz.getAsDouble(), read(curve.get(), pointKey(hz.getAsDouble()), value, lines))
                        != null;
            } else {
                read(parameter(key), key, value, lines);
                repeated = changes.put(key, parameter(key).isFile() ? Typography.unquoted(value) : value) != null;
            }
            afterChannels = changes.containsKey(key) && parameter(key).unit() == Unit.CHANNELS;
            if (repeated) {
                throw new IllegalArgumentException("'" + key + "' is given twice");
            }
        }
        Map<String, String> merged = new LinkedHashMap<>(given);
        merged.putAll(changes);
        boolean hasFile = parameters.stream()
                .anyMatch(p -> p.isFile() && !merged.getOrDefault(p.name(), "").isEmpty());
        if (curve.isPresent() && newPoints.isEmpty() && points.isEmpty() && !hasFile) {
            throw new IllegalArgumentException("there must be at least one Hz=dB point");
        }
        Map<String, Integer> counted = new LinkedHashMap<>(timesGiven);
        changes.keySet().forEach(key -> counted.merge(key, 1, Integer::sum));
        Settings changed = new Settings(
                parameters, merged, counted, newPoints.isEmpty() ? points : newPoints, lines, mappings, null);
        return changed.mapped(controllers);
    }

    private String mappedKey(String key) {
        return key(key.substring(0, key.length() - Mapping.SUFFIX.length()));
    }

    /** Returns these settings with other controllers for some keys, and without those of points that are gone. */
    private Settings mapped(Map<String, String> controllers) {
        Map<String, Mapping> all = new LinkedHashMap<>(mappings);
        all.keySet().removeIf(key -> written(key).isEmpty());
        controllers.forEach((key, text) -> {
            if (pointHz(key).isPresent() && written(key).isEmpty()) {
                throw new IllegalArgumentException("the curve has no point at " + key + " Hz for a controller to turn");
            }
            all.compute(
                    key,
                    (same, old) ->
                            Quantities.word(text).equals(Mapping.NONE) ? null : new Mapping(parameterOf(key), text));
        });
        return new Settings(parameters, given, timesGiven, points, timelines, all, null);
    }

    Map<String, Mapping> mappings() {
        return mappings;
    }

    /** Checks a value, notes its timeline or that it has none, and returns what it starts with. */
    private static double read(Parameter parameter, String key, String value, Map<String, Timeline> lines) {
        Timeline line = parameter.timeline(value);
        lines.compute(key, (same, old) -> parameter.isTimeline(value) ? line : null);
        return line.first();
    }

    private Optional<Parameter> curve() {
        return parameters.stream().filter(p -> p.unit() == Unit.CURVE).findAny();
    }

    private static String pointKey(double hz) {
        return BigDecimal.valueOf(hz).stripTrailingZeros().toPlainString();
    }

    /** Returns a parameter's name or a point's frequency in its one spelling. */
    String key(String text) {
        String word = Quantities.word(text);
        OptionalDouble hz = pointHz(word);
        return hz.isPresent() ? pointKey(hz.getAsDouble()) : parameter(word).name();
    }

    private OptionalDouble pointHz(String key) {
        OptionalDouble hz = curve().isPresent() ? Quantities.parse(key, Unit.HZ) : OptionalDouble.empty();
        return hz.stream().filter(Double::isFinite).findAny();
    }

    /** Returns the parameter of a name, or the curve for a frequency. */
    Parameter parameterOf(String key) {
        return pointHz(key).isPresent() ? curve().orElseThrow() : parameter(key);
    }

    /** Splits at commas. Those within a file's name stay, which shows by the lack of an equals sign after them. */
    private List<String> items(String text) {
        List<String> items = new ArrayList<>();
        boolean inName = false;
        for (String part : text.split("(?=,)", -1)) {
            String item = part.replaceFirst("^,", "");
            String[] pair = item.split("=", 2);
            if (inName && pair.length < 2 && !Typography.strip(item).isEmpty()) {
                items.set(items.size() - 1, items.get(items.size() - 1) + part);
            } else {
                items.add(item);
                inName = pair.length == 2
                        && parameters.stream()
                                .anyMatch(p -> p.isFile() && p.name().equals(Quantities.word(pair[0])));
            }
        }
        return items;
    }

    /** Returns these settings with one number changed, or with one point of the curve changed or added. */
    Settings with(String key, double value) {
        String word = key(key);
        Settings changed = with(word + "=" + parameterOf(word).textOf(value));
        if (pointHz(word).isEmpty()) {
            return changed;
        }
        NavigableMap<Double, Double> merged = new TreeMap<>(points);
        merged.putAll(changed.points);
        Map<String, Timeline> lines = new LinkedHashMap<>(timelines);
        lines.remove(word);
        return new Settings(parameters, given, timesGiven, merged, lines, mappings, null);
    }

    Settings with(Map<String, Double> values) {
        Settings changed = this;
        for (Map.Entry<String, Double> value : values.entrySet()) {
            changed = changed.with(value.getKey(), value.getValue());
        }
        return changed;
    }

    Settings movedBy(Function<Parameter, Moving> source) {
        return new Settings(parameters, given, timesGiven, points, timelines, mappings, source);
    }

    /** Returns the keys of the numbers that change with time. */
    List<String> automated() {
        return timelines.keySet().stream()
                .filter(key -> !timeline(key).isConstant())
                .toList();
    }

    Timeline timeline(String key) {
        Timeline line = timelines.get(key);
        return line != null ? line : Timeline.level(number(key));
    }

    /** Returns the times of some timelines' points, in order. */
    double[] times(List<String> keys) {
        return keys.stream()
                .flatMapToDouble(key -> timeline(key).times())
                .sorted()
                .distinct()
                .toArray();
    }

    /** Returns these settings with one value of each timeline in its place. */
    Settings fixed(ToDoubleFunction<Timeline> pick) {
        return with(
                automated().stream().collect(Collectors.toMap(key -> key, key -> pick.applyAsDouble(timeline(key)))));
    }

    /** Returns the settings without automation on both sides of each of its points, between which all others lie. */
    Stream<Settings> extremes() {
        return automated().isEmpty()
                ? Stream.of(this)
                : Arrays.stream(times(automated()))
                        .boxed()
                        .flatMap(time -> Stream.of(fixed(line -> line.before(time)), fixed(line -> line.at(time))));
    }

    /** Returns these settings as the successors of others. A command that reads the same in both is not given anew. */
    Settings following(Settings old) {
        Map<String, Integer> counted = new LinkedHashMap<>(timesGiven);
        for (Parameter parameter : parameters) {
            String name = parameter.name();
            if (parameter.isRepeatable()) {
                counted.put(name, old.timesGiven(name) + (text(name).equals(old.text(name)) ? 0 : 1));
            }
        }
        return new Settings(parameters, given, counted, points, timelines, mappings, null);
    }

    Settings withoutCommands() {
        Map<String, String> kept = new LinkedHashMap<>(given);
        kept.keySet().removeIf(name -> parameter(name).isRepeatable());
        return new Settings(parameters, kept, timesGiven, points, timelines, mappings, null);
    }

    /** Returns a number, in its parameter's unit. Of one that is automated, it is the first value. */
    public double number(String name) {
        Timeline line = timelines.get(name);
        return line != null ? line.first() : parameter(name).check(text(name));
    }

    /**
     * Returns a number for a processor to read as it runs. Ask for it while the processor is made or prepared. A plugin that
     * {@linkplain Plugin#blendsItself blends itself} may ask for {@code mix}.
     *
     * <p>Unless the number is {@linkplain Parameter#moving declared as moving}, a change still brings a new processor, which suits
     * one that has both a filter to fit and an oscillator to keep in tune.
     */
    public Moving moving(String name) {
        Parameter parameter = parameter(name);
        parameter.requireNumeric();
        return mover == null ? new Moving(parameter.unit(), timeline(name), new Clock()) : mover.apply(parameter);
    }

    /** Returns the value of a parameter or a point as it is written, or nothing if there is none such. */
    String written(String key) {
        OptionalDouble hz = pointHz(key);
        if (hz.isEmpty()) {
            return parameters.stream().anyMatch(p -> p.name().equals(key) && p.unit() != Unit.CURVE) ? text(key) : "";
        }
        Double db = points.get(hz.getAsDouble());
        return db == null
                ? ""
                : timelines
                        .getOrDefault(pointKey(hz.getAsDouble()), Timeline.level(db))
                        .toString();
    }

    /** Returns the state of a switch. */
    public boolean isOn(String name) {
        return number(name) != 0;
    }

    /** Returns a choice as a constant of the enum that declared it. */
    public <E extends Enum<E>> E choice(String name, Class<E> type) {
        return type.getEnumConstants()[(int) number(name)];
    }

    /** Returns a value as it was written. The name may also be a point's frequency, or that of a controller, such as {@code db.cc}. */
    public String text(String name) {
        if (name.endsWith(Mapping.SUFFIX)) {
            return Objects.toString(mappings.get(mappedKey(name)), Mapping.NONE);
        }
        return pointHz(name).isPresent()
                ? written(key(name))
                : given.getOrDefault(name, parameter(name).defaultText());
    }

    /** Returns the curve's points, as dB by Hz. */
    public NavigableMap<Double, Double> points() {
        return points;
    }

    /** Tells whether the user set this parameter. A default that the bank cannot honour deserves no warning. */
    public boolean isGiven(String name) {
        return given.containsKey(parameter(name).name());
    }

    /** Tells whether a number, or the point at a frequency, was given as values at times. */
    public boolean isAutomated(String name) {
        return timelines.containsKey(key(name));
    }

    /** Returns how many of the changes to this effect have named a parameter; see {@link Parameter#repeatable}. */
    public int timesGiven(String name) {
        return timesGiven.getOrDefault(parameter(name).name(), 0);
    }

    /** Tells whether the other settings have the same points, and the same values for these parameters. */
    boolean agrees(Settings other, List<Parameter> compared) {
        return points.equals(other.points)
                && points.keySet().stream()
                        .map(Settings::pointKey)
                        .allMatch(key -> Objects.equals(timelines.get(key), other.timelines.get(key)))
                && compared.stream()
                        .allMatch(p -> p.unit() == Unit.CURVE || text(p.name()).equals(other.text(p.name())))
                && compared.stream()
                        .noneMatch(p -> p.isRepeatable() && timesGiven(p.name()) != other.timesGiven(p.name()));
    }

    private Parameter parameter(String name) {
        List<Parameter> named =
                parameters.stream().filter(p -> p.unit() != Unit.CURVE).toList();
        return named.stream()
                .filter(p -> p.name().equals(name))
                .findAny()
                .orElseThrow(() -> unknown("'" + name + "' is not a setting"
                        + (named.size() < parameters.size() ? " or a number in Hz" : "") + "; there are "
                        + named.stream().map(Parameter::name).collect(Collectors.joining(", "))));
    }

    /** Blames a plugin's code if that has asked, and otherwise the one who wrote the effect's text. */
    private static RuntimeException unknown(String message) {
        return Blame.line(new Throwable().getStackTrace())
                .<RuntimeException>map(line -> new IllegalStateException(line + ": in this code, " + message))
                .orElseGet(() -> new IllegalArgumentException(message));
    }

    /** Returns what was given, as {@code key=value,...}. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",");
        points.forEach((hz, db) -> text.add(Quantities.format(hz) + "=" + written(pointKey(hz))));
        given.forEach((key, value) -> text.add(key + "=" + value));
        mappings.forEach((key, mapping) -> text.add(key + Mapping.SUFFIX + "=" + mapping));
        return text.toString();
    }
}
