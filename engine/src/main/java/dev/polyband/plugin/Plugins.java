package dev.polyband.plugin;

import dev.polyband.internal.FileErrors;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;

/** A set of plugins, by name. Immutable. */
public final class Plugins {
    private static final String SERVICES = "META-INF/services/" + Plugin.class.getName();

    private final Map<String, Plugin> byName;

    private Plugins(Map<String, Plugin> byName) {
        this.byName = byName;
    }

    static Plugins none() {
        return new Plugins(Map.of());
    }

    /** Returns the plugins on the class path. */
    public static Plugins installed() {
        Plugins plugins = none();
        for (Plugin plugin : ServiceLoader.load(Plugin.class)) {
            plugins = plugins.with(plugin);
        }
        return plugins;
    }

    /** Returns these plugins and one more. */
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
        Plugin before = more.putIfAbsent(plugin.name(), plugin);
        if (before != null
                && !before.getClass().getName().equals(plugin.getClass().getName())) {
            throw new IllegalArgumentException("two plugins are named " + plugin.name() + ": "
                    + before.getClass().getName() + " and " + plugin.getClass().getName());
        }
        return new Plugins(more);
    }

    /** Returns these plugins and those of a jar, or of a folder of classes. Its code runs with the user's rights. */
    public Plugins withJar(Path jar) throws IOException {
        try {
            if (!Files.isDirectory(jar)) {
                Files.newInputStream(jar).close();
            }
            // Never closed, since the plugins load their classes as they go.
            URLClassLoader loader = new URLClassLoader(new URL[] {jar.toUri().toURL()}, Plugin.class.getClassLoader());
            if (loader.findResource(SERVICES) == null) {
                throw new IOException("it is not a jar that names plugins in " + SERVICES);
            }
            Plugins plugins = this;
            for (Plugin plugin : ServiceLoader.load(Plugin.class, loader)) {
                plugins = plugins.with(plugin);
            }
            return plugins;
        } catch (ServiceConfigurationError | LinkageError e) {
            String cause = e.getCause() == null ? "" : " (" + e.getCause() + ")";
            throw FileErrors.cannotRead(jar, new IOException("its plugin does not load: " + e.getMessage() + cause, e));
        } catch (IOException e) {
            throw FileErrors.cannotRead(jar, e);
        }
    }

    public List<Plugin> all() {
        return List.copyOf(byName.values());
    }

    /** Returns the plugin of that name, in any case. */
    public Plugin get(String name) {
        Plugin plugin = byName.get(name.strip().toLowerCase(Locale.ROOT));
        if (plugin == null) {
            throw new IllegalArgumentException("there is no effect '" + name + "'; "
                    + (byName.isEmpty()
                            ? "put polyband-effects on the class path"
                            : "the effects are " + String.join(", ", byName.keySet())));
        }
        return plugin;
    }

    /** Returns the parameters that every effect has beside its own. */
    public static List<Parameter> commonParameters() {
        return Effect.common(1);
    }
}
