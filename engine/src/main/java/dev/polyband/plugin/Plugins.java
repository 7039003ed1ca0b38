package dev.polyband.plugin;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;

/** A set of plugins, by name. Immutable. */
public final class Plugins {
    private final Map<String, Plugin> byName;
    private final Map<CodeFiles, PluginCode> loaded;

    private Plugins(Map<String, Plugin> byName, Map<CodeFiles, PluginCode> loaded) {
        this.byName = byName;
        this.loaded = loaded;
    }

    static Plugins none() {
        return new Plugins(Map.of(), Map.of());
    }

    /** Returns the plugins on the class path. */
    public static Plugins installed() {
        Plugins plugins = none();
        for (Plugin plugin : ServiceLoader.load(Plugin.class)) {
            plugins = plugins.with(plugin);
        }
        return plugins;
    }

    /** Returns these plugins and one more, which replaces another version of its class. */
    public Plugins with(Plugin plugin) {
        Names.requireWord(plugin.name());
        Set<String> names = new HashSet<>();
        for (Parameter parameter : Effect.parameters(plugin)) {
            if (!names.add(parameter.name())) {
                throw new IllegalArgumentException("the plugin " + plugin.name() + " declares '" + parameter.name()
                        + "' twice, or although every effect has it");
            }
        }
        Map<String, Plugin> more = new LinkedHashMap<>(byName);
        Plugin before = more.put(plugin.name(), plugin);
        if (before != null
                && !before.getClass().getName().equals(plugin.getClass().getName())) {
            throw new IllegalArgumentException("two plugins are named " + plugin.name() + ": "
                    + before.getClass().getName() + " and " + plugin.getClass().getName()
                    + "; rename your class, or override its name()");
        }
        return new Plugins(more, loaded);
    }

    /** Returns these plugins and those of some code, which take the place of any that came from the same path. */
    public Plugins with(PluginCode code) {
        Plugins plugins = new Plugins(new LinkedHashMap<>(byName), new LinkedHashMap<>(loaded));
        PluginCode before = plugins.loaded.put(code.files, code);
        if (before != null) {
            plugins.byName.values().removeAll(before.plugins());
        }
        for (Plugin plugin : code.plugins()) {
            plugins = plugins.with(plugin);
        }
        return plugins;
    }

    /** Returns these plugins and those that {@link PluginCode#load} finds at a path. */
    public Plugins withJar(Path jar) throws IOException {
        return with(PluginCode.load(jar));
    }

    List<PluginCode> loaded() {
        return List.copyOf(loaded.values());
    }

    public List<Plugin> all() {
        return List.copyOf(byName.values());
    }

    /** Returns the plugin of that name, in any case. */
    public Plugin get(String name) {
        Plugin plugin = byName.get(name.strip().toLowerCase(Locale.ROOT));
        if (plugin == null && name.matches("[^\\s=]+=.*")) {
            throw new IllegalArgumentException("'" + name + "' lacks its effect; write it like EFFECT:" + name);
        }
        if (plugin == null) {
            throw new IllegalArgumentException("there is no effect '" + name + "'; "
                    + (byName.isEmpty()
                            ? "put polyband-effects on the class path"
                            : "the effects are " + String.join(", ", byName.keySet()) + ", and --plugin loads others"));
        }
        return plugin;
    }

    /** Returns the parameters that every effect has beside its own. */
    public static List<Parameter> commonParameters() {
        return Effect.common(1);
    }
}
