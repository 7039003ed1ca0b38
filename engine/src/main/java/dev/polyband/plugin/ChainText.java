package dev.polyband.plugin;

import java.util.Locale;

/** Reads the text in which people write effects, and changes to a chain. */
final class ChainText {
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

    private static String[] parts(String effect) {
        return Typography.unquoted(effect).split(":", 2);
    }
}
