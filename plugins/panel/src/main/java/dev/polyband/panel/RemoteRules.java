package dev.polyband.panel;

import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Plugins;
import dev.polyband.plugin.Unit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a page or an OSC message may set: anything but files and free text, which can name things on this machine.
 *
 * <p>A plugin may act on such a setting as soon as it checks it, so the rules come first. They let through only the keys that
 * they know to be harmless, since the chain reads many spellings of each.
 */
final class RemoteRules {
    private RemoteRules() {}

    /** A file is text too. */
    static boolean isLocalOnly(Parameter parameter) {
        return parameter.unit() == Unit.TEXT;
    }

    static boolean hasCurve(Plugin plugin) {
        return plugin.parameters().stream().anyMatch(parameter -> parameter.unit() == Unit.CURVE);
    }

    /** Tells whether a key is a curve's frequency. Names start with a letter. */
    static boolean isPoint(Plugin plugin, String key) {
        return hasCurve(plugin) && key.matches("[+.0-9].*");
    }

    /** Returns the values as {@code key=value,...}, or throws if one of them is not for a remote control to set. */
    static String settings(Plugin plugin, List<Map.Entry<String, String>> values) {
        return values.stream()
                .map(value -> key(plugin, value.getKey()) + "=" + single(value.getValue()))
                .collect(Collectors.joining(","));
    }

    /** Throws if an effect, written as in a chain file, has a setting that is not for a remote control to set. */
    static void checkEffect(Plugins plugins, String effect) {
        String[] halves = effect.split(":", 2);
        Plugin plugin = plugins.get(halves[0]);
        List<Map.Entry<String, String>> values = new ArrayList<>();
        for (String item : halves.length < 2 ? new String[0] : halves[1].split(",", -1)) {
            String[] pair = item.split("=", 2);
            if (!item.isBlank()) {
                values.add(Map.entry(pair[0], pair.length < 2 ? "" : pair[1]));
            }
        }
        settings(plugin, values);
    }

    /** Returns why a value was refused, without the advice on writing an effect as text that the chain wraps it in. */
    static String reason(RuntimeException refusal) {
        return String.valueOf(
                (refusal.getCause() instanceof IllegalArgumentException cause ? cause : refusal).getMessage());
    }

    private static String key(Plugin plugin, String given) {
        String key = single(given).replaceAll("^\\h+|\\h+$", "").toLowerCase(Locale.ROOT);
        if (isPoint(plugin, key)) {
            return key;
        }
        Parameter parameter = Stream.concat(plugin.parameters().stream(), Plugins.commonParameters().stream())
                .filter(known -> known.name().equals(key.replaceFirst("\\.cc$", "")))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("'" + key + "' is not a setting of " + plugin.name()));
        if (isLocalOnly(parameter)) {
            throw new IllegalArgumentException("'" + key + "' of " + plugin.name()
                    + " can name something on this machine, so only the terminal or the command line may set it");
        }
        return key;
    }

    private static String single(String text) {
        if (!text.matches("[^,=\\p{Cc}]*") || (text.length() > 100 && !text.contains("@"))) {
            throw new IllegalArgumentException("a value must be one number or word (decimals take a point)");
        }
        return text;
    }
}
