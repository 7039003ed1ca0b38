package dev.polyband.plugin;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The values of one effect's parameters, each within its range. Immutable. */
public final class Settings {
    private final List<Parameter> parameters;
    private final Map<String, String> given;
    private final Map<String, Integer> timesGiven;
    private final NavigableMap<Double, Double> points;

    private Settings(
            List<Parameter> parameters,
            Map<String, String> given,
            Map<String, Integer> timesGiven,
            NavigableMap<Double, Double> points) {
        this.timesGiven = timesGiven;
        this.parameters = parameters;
        this.given = given;
        this.points = Collections.unmodifiableNavigableMap(points);
    }

    static Settings defaults(List<Parameter> parameters) {
        return new Settings(parameters, Map.of(), Map.of(), new TreeMap<>());
    }

    /** Returns these settings changed by {@code key=value,...}. Any points replace the whole curve. */
    Settings with(String text) {
        Map<String, String> changes = new LinkedHashMap<>();
        NavigableMap<Double, Double> newPoints = new TreeMap<>();
        Optional<Parameter> curve =
                parameters.stream().filter(p -> p.unit() == Unit.CURVE).findAny();
        boolean afterChannels = false;
        for (String item : items(text)) {
            if (Typography.strip(item).isEmpty()) {
                continue;
            }
            String[] pair = item.split("=", 2);
            if (pair.length < 2) {
                String hint = afterChannels ? " (several channels are written like 1+2)" : " (decimals take a point)";
                throw new IllegalArgumentException(
                        "'" + item + "' is not key=value" + (text.contains(",") ? hint : ""));
            }
            String key = Quantities.word(pair[0]);
            String value = Typography.strip(pair[1]);
            OptionalDouble hz = Quantities.parse(key, Unit.HZ);
            boolean repeated;
            if (curve.isPresent() && hz.isPresent()) {
                if (!(hz.getAsDouble() > 0 && Double.isFinite(hz.getAsDouble()))) {
                    throw new IllegalArgumentException("a point needs a frequency above 0, not '" + key + "'");
                }
                repeated = newPoints.put(hz.getAsDouble(), curve.get().check(value)) != null;
            } else {
                parameter(key).check(value);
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
        return new Settings(parameters, merged, counted, newPoints.isEmpty() ? points : newPoints);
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
        String word = Quantities.word(key);
        Optional<Parameter> curve =
                parameters.stream().filter(p -> p.unit() == Unit.CURVE).findAny();
        if (curve.isEmpty() || Quantities.parse(word, Unit.HZ).isEmpty()) {
            return with(word + "=" + parameter(word).textOf(value));
        }
        NavigableMap<Double, Double> merged = new TreeMap<>(points);
        merged.putAll(with(word + "=" + curve.get().textOf(value)).points);
        return new Settings(parameters, given, timesGiven, merged);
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
        return new Settings(parameters, given, counted, points);
    }

    Settings withoutCommands() {
        Map<String, String> kept = new LinkedHashMap<>(given);
        kept.keySet().removeIf(name -> parameter(name).isRepeatable());
        return new Settings(parameters, kept, timesGiven, points);
    }

    /** Returns a number, in its parameter's unit. */
    public double number(String name) {
        return parameter(name).check(text(name));
    }

    /** Returns the state of a switch. */
    public boolean isOn(String name) {
        return number(name) != 0;
    }

    /** Returns a choice as a constant of the enum that declared it. */
    public <E extends Enum<E>> E choice(String name, Class<E> type) {
        return type.getEnumConstants()[(int) number(name)];
    }

    /** Returns a value as it was written. */
    public String text(String name) {
        return given.getOrDefault(name, parameter(name).defaultText());
    }

    /** Returns the curve's points, as dB by Hz. */
    public NavigableMap<Double, Double> points() {
        return points;
    }

    /** Tells whether the user set this parameter. A default that the bank cannot honour deserves no warning. */
    public boolean isGiven(String name) {
        return given.containsKey(parameter(name).name());
    }

    /** Returns how many of the changes to this effect have named a parameter; see {@link Parameter#repeatable}. */
    public int timesGiven(String name) {
        return timesGiven.getOrDefault(parameter(name).name(), 0);
    }

    /** Tells whether the other settings have the same points, and the same values for these parameters. */
    boolean agrees(Settings other, List<Parameter> compared) {
        return points.equals(other.points)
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
                .orElseThrow(() -> new IllegalArgumentException("'" + name + "' is not a setting"
                        + (named.size() < parameters.size() ? " or a number in Hz" : "") + "; there are "
                        + named.stream().map(Parameter::name).collect(Collectors.joining(", "))));
    }

    /** Returns what was given, as {@code key=value,...}. */
    @Override
    public String toString() {
        StringJoiner text = new StringJoiner(",");
        points.forEach((hz, db) -> text.add(Quantities.format(hz) + "=" + Quantities.format(db)));
        given.forEach((key, value) -> text.add(key + "=" + value));
        return text.toString();
    }
}
