package dev.polyband.plugin;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Carries the settings of a chain's effects over to a new version of their code. */
final class Succession {
    private static final String POINTS = "its points";

    /** By effect and parameter, what the present version has no place for. It returns when a later one has. */
    private Map<Long, Map<String, String>> shelves = Map.of();

    private record Heir(Plugin plugin, String settings) {}

    /** One hand-over, which may yet be refused. */
    private final class Draft {
        final Plugins plugins;
        final List<Plugin> before;
        final List<Plugin> after;
        final Map<Long, Map<String, String>> shelved = new HashMap<>();
        final List<String> changes = new ArrayList<>();

        Draft(Plugins old, PluginCode code) {
            plugins = old.with(code);
            before = old.loaded().stream()
                    .filter(loaded -> loaded.files.equals(code.files))
                    .flatMap(loaded -> loaded.plugins().stream())
                    .toList();
            after = code.plugins();
        }

        Effect successor(Effect old) {
            return heirOf(old)
                    .map(heir -> Effect.of(old.id(), heir.plugin, heir.settings).at(old.place()))
                    .orElse(old);
        }

        /** Returns nothing for an effect of other code. It leaves the plugin's own check of the settings for later. */
        Optional<Heir> heirOf(Effect old) {
            Map<String, String> wanted = new LinkedHashMap<>(shelves.getOrDefault(old.id(), Map.of()));
            shelved.put(old.id(), wanted);
            if (!before.contains(old.plugin())) {
                return Optional.empty();
            }
            Plugin plugin = newer(old.plugin().name());
            List<Parameter> parameters = Effect.parameters(plugin);
            Map<String, String> given = given(old);
            wanted.putAll(given);
            List<String> kept = new ArrayList<>();
            if (parameters.stream().anyMatch(parameter -> parameter.unit() == Unit.CURVE)) {
                boolean fit = wanted.containsKey(POINTS) && takes(parameters, wanted.get(POINTS));
                kept.add(fit ? wanted.remove(POINTS) : examplePoints(plugin));
            }
            List<String> curve = List.copyOf(kept);
            wanted.entrySet()
                    .removeIf(setting -> !setting.getKey().equals(POINTS)
                            && takes(parameters, String.join(",", curve) + "," + setting)
                            && kept.add(setting.toString()));
            given.keySet().stream()
                    .filter(wanted::containsKey)
                    .forEach(key -> changes.add("; " + plugin.name() + " does not take "
                            + (key.equals(POINTS) ? key : key + "=" + given.get(key))));
            return Optional.of(new Heir(plugin, String.join(",", kept)));
        }

        /** Where one name has gone and one has come, the effect was renamed. */
        private Plugin newer(String name) {
            List<Plugin> come = without(after, before);
            return after.stream()
                    .filter(plugin -> plugin.name().equals(name))
                    .findAny()
                    .orElseGet(() -> {
                        if (come.size() != 1 || without(before, after).size() != 1) {
                            throw new IllegalArgumentException("it has no effect " + name
                                    + ", which is in the chain; remove that, and save again");
                        }
                        changes.add("; " + name + " has become " + come.get(0).name());
                        return come.get(0);
                    });
        }
    }

    /** Returns the chain's effects of that code as they would become, each as {@link EffectChain#add} takes it. */
    List<String> effectsAfter(EffectChain chain, PluginCode code) {
        Draft draft = new Draft(chain.plugins(), code);
        return chain.present().stream()
                .flatMap(effect -> draft.heirOf(effect).stream())
                .map(heir -> heir.plugin.name() + (heir.settings.isEmpty() ? "" : ":" + heir.settings))
                .toList();
    }

    /** Fades the chain to the code. Returns a clause for each thing that could not stay as it was. */
    List<String> handOver(EffectChain chain, PluginCode code) {
        Draft draft = new Draft(chain.plugins(), code);
        chain.succeed(draft.plugins, draft::successor);
        shelves = draft.shelved;
        return draft.changes;
    }

    private static List<Plugin> without(List<Plugin> some, List<Plugin> others) {
        return some.stream()
                .filter(plugin ->
                        others.stream().noneMatch(other -> other.name().equals(plugin.name())))
                .toList();
    }

    private static Map<String, String> given(Effect effect) {
        Settings settings = effect.settings().withoutCommands();
        Map<String, String> given = new LinkedHashMap<>();
        if (!settings.points().isEmpty()) {
            given.put(POINTS, points(settings));
        }
        Effect.parameters(effect.plugin()).stream()
                .filter(parameter -> parameter.unit() != Unit.CURVE && settings.isGiven(parameter.name()))
                .forEach(parameter -> given.put(parameter.name(), settings.text(parameter.name())));
        settings.mappings().forEach((key, mapping) -> given.put(key + Mapping.SUFFIX, mapping.toString()));
        return given;
    }

    private static String points(Settings settings) {
        return settings.points().keySet().stream()
                .map(hz -> Quantities.format(hz) + "=" + settings.written(hz.toString()))
                .collect(Collectors.joining(","));
    }

    private static String examplePoints(Plugin plugin) {
        return points(Settings.defaults(Effect.parameters(plugin)).with(ChainText.settings(plugin.example())));
    }

    private static boolean takes(List<Parameter> parameters, String settings) {
        try {
            Settings.defaults(parameters).with(settings);
            return true;
        } catch (IllegalArgumentException refused) {
            return false;
        }
    }
}
