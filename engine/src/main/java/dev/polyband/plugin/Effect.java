package dev.polyband.plugin;

import dev.polyband.AudioStage;
import dev.polyband.SubbandLayout;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plugin with its settings. It keeps its id for life, and its place, which rises along the band effects of a chain and along its stages, until it is moved. */
record Effect(long id, double place, Plugin plugin, Settings settings) {
    static final Parameter CHANNEL = Parameter.channels(
            "channel", "Leaves other channels alone. It takes numbers from 1, or speakers: left, right, centre, lfe.");

    static List<Parameter> common(double defaultMix) {
        double any = Double.POSITIVE_INFINITY;
        return List.of(
                Parameter.number("from", Unit.HZ, 0, any, 0, "Leaves lower frequencies alone."),
                Parameter.number("to", Unit.HZ, 0, any, any, "Leaves higher frequencies alone."),
                Parameter.number("mix", Unit.NUMBER, 0, 1, defaultMix, "The effect's share; the rest is dry.")
                        .moving(),
                Parameter.toggle("bypass", false, "Lets the dry sound through, with the same latency."),
                CHANNEL);
    }

    static List<Parameter> parameters(Plugin plugin) {
        Stream<Parameter> added = common(plugin.defaultMix()).stream()
                .filter(parameter -> !parameter.equals(CHANNEL) || !picksItsChannels(plugin));
        return Stream.concat(plugin.parameters().stream(), added).toList();
    }

    private static boolean picksItsChannels(Plugin plugin) {
        return plugin.parameters().stream().anyMatch(own -> own.name().equals(CHANNEL.name()));
    }

    /** Returns the channels that the chain must pick for it, by name; none if it gets them all. */
    List<String> channelNames() {
        return picksItsChannels(plugin) ? List.of() : ChannelChoice.names(settings.text(CHANNEL.name()));
    }

    static Effect of(long id, Plugin plugin, String settings) {
        return new Effect(id, (double) id, plugin, Settings.defaults(parameters(plugin))).with(settings);
    }

    /** Returns the stages among some effects, or the others. */
    static List<Effect> ofKind(List<Effect> effects, boolean stages) {
        return effects.stream().filter(effect -> effect.isStage() == stages).toList();
    }

    /** Returns the name of the first stage among some effects, or of the first that is none. */
    static @Nullable String firstName(Stream<Effect> effects, boolean stage) {
        return effects.filter(effect -> effect.isStage() == stage)
                .map(effect -> effect.plugin.name())
                .findFirst()
                .orElse(null);
    }

    /** Tells whether it works on the audio after the bank. */
    boolean isStage() {
        return plugin instanceof StagePlugin
                || (plugin instanceof OwnPlugin own && own.processor() instanceof AudioStage);
    }

    Effect at(double newPlace) {
        return new Effect(id, newPlace, plugin, settings);
    }

    Effect withoutAutomation() {
        return new Effect(id, place, plugin, settings.fixed(Timeline::first));
    }

    /** Sets one number, or one point of the curve. */
    Effect with(String key, double value) {
        return change(key + "=" + value, () -> settings.with(key, value));
    }

    /** Does the same, but returns this effect if it has that value already, or for NaN. */
    Effect holding(String key, double value) {
        if (Double.isNaN(value)) {
            return this;
        }
        Effect changed = with(key, value);
        return changed.settings.written(key).equals(settings.written(key)) ? this : changed;
    }

    /** Gives a controller to each mapping that waits for one. */
    Effect learning(int channel, int number) {
        String changes = settings.mappings().entrySet().stream()
                .filter(entry -> entry.getValue().isLearning())
                .map(entry ->
                        entry.getKey() + Mapping.SUFFIX + "=" + entry.getValue().learnt(channel, number))
                .collect(Collectors.joining(","));
        return changes.isEmpty() ? this : with(changes);
    }

    Stream<String> controllers() {
        return settings.mappings().entrySet().stream()
                .filter(entry -> !entry.getValue().isLearning())
                .map(entry -> entry.getValue()
                        .describe(plugin.name() + ":" + entry.getKey(), settings.parameterOf(entry.getKey())));
    }

    Effect with(String changes) {
        return change(changes, () -> settings.with(changes));
    }

    private Effect change(String changes, Supplier<Settings> change) {
        try {
            Settings changed = change.get();
            changed.extremes().forEach(this::check);
            return new Effect(id, place, plugin, changed);
        } catch (IllegalArgumentException e) {
            boolean exampleHelps = !Timeline.isWritten(changes) && !changes.contains(Mapping.SUFFIX);
            throw new IllegalArgumentException(
                    "in the effect '" + text(changes) + "', " + e.getMessage()
                            + (exampleHelps ? "; write it like " + plugin.example() : ""),
                    e);
        }
    }

    private void check(Settings fixed) {
        if (fixed.number("from") >= fixed.number("to")) {
            throw new IllegalArgumentException(
                    "from must be less than to, not " + fixed.text("from") + " and " + fixed.text("to"));
        }
        if (isStage() && (fixed.number("from") > 0 || Double.isFinite(fixed.number("to")))) {
            throw new IllegalArgumentException(
                    "from and to pick bands, but " + plugin.name() + " works on the whole audio, after the bank");
        }
        plugin.check(fixed);
    }

    /** Tells whether the chain applies a setting, and not the processor. */
    boolean leavesToChain(String key, SubbandLayout layout) {
        return key.equals("bypass") || (List.of("from", "to", "mix").contains(key) && !plugin.blendsItself(layout));
    }

    /** Tells whether another is of the same plugin, and has the same settings but for some. */
    boolean differsOnlyIn(Effect other, Predicate<String> names) {
        return plugin.equals(other.plugin)
                && settings.agrees(
                        other.settings,
                        parameters(plugin).stream()
                                .filter(parameter -> !names.test(parameter.name()))
                                .toList());
    }

    /** Returns the plugin's band width, or a finer one that {@code from} and {@code to} call for. */
    double bandWidthHz() {
        return isStage()
                ? Double.POSITIVE_INFINITY
                : settings.extremes().mapToDouble(this::bandWidthHz).min().orElseThrow();
    }

    private double bandWidthHz(Settings fixed) {
        double from = fixed.number("from");
        double narrowest = Math.min(fixed.number("to") - from, from > 0 ? from : Double.POSITIVE_INFINITY);
        double own = plugin.bandWidthHz(fixed);
        // Under 50 Hz only for a range that would otherwise miss much of the effect, since the filters grow long.
        return plugin.needsShortFilters(fixed)
                ? own
                : Math.min(own, Math.max(Math.min(50, (fixed.number("to") - from) / 4), narrowest / 8));
    }

    double widestBandHz() {
        return settings.extremes().mapToDouble(plugin::widestBandHz).min().orElseThrow();
    }

    boolean needsShortFilters() {
        return settings.extremes().anyMatch(plugin::needsShortFilters);
    }

    Stream<Path> files() {
        return plugin instanceof OwnPlugin own
                ? own.processor().files().stream()
                : plugin.parameters().stream()
                        .filter(Parameter::isFile)
                        .map(parameter -> settings.text(parameter.name()))
                        .filter(name -> !name.isEmpty())
                        .map(Path::of);
    }

    /** Warns of a range that the bank cannot single out: one whose middle gets less than 90% of the effect. */
    void checkRange(SubbandLayout layout, Consumer<String> warn) {
        double from = settings.number("from");
        double top = layout.sampleRateHz() / 2;
        if (from >= top) {
            warn.accept("it does nothing, since the audio ends at " + Quantities.format(top) + " Hz");
            return;
        }
        if (plugin.blendsItself(layout)) {
            return;
        }
        double to = Math.min(settings.number("to"), top);
        double middle = from == 0 ? 0 : to == top ? top : (from + to) / 2;
        double missed = IntStream.range(0, layout.bands().size())
                .mapToDouble(k -> (1 - Shares.inside(layout.bands().get(k), from, to)) * layout.share(k, middle))
                .sum();
        if (missed > 0.1) {
            warn.accept(String.format(
                    Locale.ROOT,
                    "%s to %s Hz is narrower than this bank can resolve, and gets %.0f%% of the effect; use more bands",
                    Quantities.format(from),
                    Quantities.format(to),
                    100 * Math.max(0, 1 - missed)));
        }
    }

    private String text(String values) {
        return plugin.name() + (values.isBlank() ? "" : ":" + values);
    }

    @Override
    public String toString() {
        return text(settings.toString());
    }
}
