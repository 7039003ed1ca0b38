package dev.polyband.io.internal.tags;

import dev.polyband.io.Tags;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Two tags of one file, such as ID3v2 and ID3v1, which mostly say the same. */
public final class Rivals {
    private static final int MOST_COMPARED = 1000;

    private Rivals() {}

    /** Returns both, where the first wins, and names each field in which the second says something else. */
    public static Tags merge(Tags first, Tags second) {
        Tags.Builder merged = Tags.builder().complete(first).complete(second);
        Map<String, String> known = first.fields().stream()
                .collect(Collectors.groupingBy(
                        Tags.Field::name, Collectors.mapping(field -> gist(field.value()), Collectors.joining())));
        second.fields().stream()
                .limit(MOST_COMPARED)
                // The oldest tags have only a short list of genres, and each track has its own time.
                .filter(field ->
                        known.containsKey(field.name()) && !field.name().matches("GENRE|CREATION_TIME"))
                .filter(field -> !known.getOrDefault(field.name(), "").contains(gist(field.value())))
                .forEach(field -> merged.onlyInBlocks("a second " + field.name() + " that differs from the first"));
        return merged.build();
    }

    /** A poorer tag may shorten a value, and garble whatever is not ASCII. */
    private static String gist(String value) {
        return value.replaceAll("[^A-Za-z0-9]", "").toLowerCase(Locale.ROOT);
    }
}
