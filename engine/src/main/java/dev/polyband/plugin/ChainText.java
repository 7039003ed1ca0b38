package dev.polyband.plugin;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;

/** Reads the text in which people write effects, and changes to a chain. */
final class ChainText {
    // The settings of a whole chain.
    static final Parameter MIX = Parameter.number("mix", Unit.NUMBER, 0, 1, 1, "");
    static final Parameter BYPASS = Parameter.toggle("bypass", false, "");

    enum Verb {
        SET,
        ADD,
        REMOVE,
        CLEAR,
        MIX,
        BYPASS
    }

    /** A line: what it does, and to which effect or with which value. */
    record Change(Verb verb, String text) {}

    private ChainText() {}

    static Change change(String line) {
        String text = Typography.unquoted(Typography.strip(line).replaceFirst("^[\\p{Pd}\u2212]{1,2}fx[\\h=]", ""));
        String plain = Typography.plain(text);
        String[] words = plain.split("[\\s=:]+", 2);
        String value = words.length > 1 ? words[1] : "";
        return switch (words[0].toLowerCase(Locale.ROOT)) {
            case "clear" -> new Change(Verb.CLEAR, value);
            case "mix" -> new Change(Verb.MIX, value);
            case "mix.cc", "bypass.cc" ->
                throw new IllegalArgumentException(
                        "the whole chain takes no controller; give one to an effect, like gain:" + words[0] + "=1");
            case "bypass" -> new Change(Verb.BYPASS, value);
            default ->
                plain.startsWith("+") || plain.startsWith("-")
                        ? new Change(plain.startsWith("+") ? Verb.ADD : Verb.REMOVE, text.substring(1))
                        : new Change(Verb.SET, text);
        };
    }

    /** Returns the part of {@code name:key=value,...} before the colon. */
    static String name(String effect) {
        return Typography.plain(parts(effect)[0]);
    }

    /** Returns the part after it. */
    static String settings(String effect) {
        String[] parts = parts(effect);
        return parts.length > 1 ? parts[1] : "";
    }

    /** Returns an effect with the path of each file that it names changed. */
    static String withFiles(String effect, Plugin plugin, UnaryOperator<Path> change) {
        String[] halves = effect.split(":", 2);
        List<String> files = plugin.parameters().stream()
                .filter(Parameter::isFile)
                .map(Parameter::name)
                .toList();
        if (halves.length < 2 || files.isEmpty()) {
            return effect;
        }
        StringJoiner settings = new StringJoiner(",", halves[0] + ":", "");
        // A comma belongs to a file's name unless a setting follows it.
        for (String item : halves[1].split(",(?=[^,]*=|\\h*$)", -1)) {
            String[] pair = item.split("=", 2);
            String name = pair.length < 2 ? "" : Typography.unquoted(pair[1]);
            settings.add(
                    !name.isEmpty() && files.contains(Quantities.word(pair[0]))
                            ? pair[0] + "=" + change.apply(Path.of(name))
                            : item);
        }
        return settings.toString();
    }

    private static String[] parts(String effect) {
        return Typography.unquoted(effect).split(":", 2);
    }
}
