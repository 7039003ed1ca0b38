package dev.polyband.coding.internal.scores;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Joins files of scores, so that each rating and each listener counts once. */
public final class Merge {
    private Merge() {}

    public static List<Rating> of(List<Path> files, List<String> warnings) throws IOException {
        Map<String, List<Sitting>> byPerson = new LinkedHashMap<>();
        for (Path file : files) {
            for (Sitting sitting : Sitting.read(file, warnings)) {
                byPerson.computeIfAbsent(sitting.person(), person -> new ArrayList<>())
                        .add(sitting);
            }
        }
        List<Rating> all = new ArrayList<>();
        byPerson.values().forEach(sittings -> all.addAll(ofOneListener(withoutCopies(sittings, warnings), warnings)));
        if (all.isEmpty()) {
            throw new IOException("there are no finished trials in " + files.get(0));
        }
        return withConditionsNamed(all);
    }

    /** A listener may save halfway, and again at the end. */
    private static List<Sitting> withoutCopies(List<Sitting> sittings, List<String> warnings) {
        Map<Sitting, Set<String>> kept = new LinkedHashMap<>();
        sittings.sort(Comparator.comparingInt(sitting -> -sitting.content().size()));
        for (Sitting sitting : sittings) {
            Set<String> content = sitting.content();
            kept.entrySet().stream()
                    .filter(other -> other.getValue().containsAll(content))
                    .findFirst()
                    .ifPresentOrElse(
                            other -> warnings.add("the scores of " + sitting.listener() + " in " + sitting.file()
                                    + " repeat those in " + other.getKey().file() + ", and count once"),
                            () -> kept.put(sitting, content));
        }
        return List.copyOf(kept.keySet());
    }

    private static List<Rating> ofOneListener(List<Sitting> sittings, List<String> warnings) {
        String name = sittings.get(0).listener();
        List<Rating> given = sittings.stream()
                .flatMap(sitting -> sitting.ratings().stream())
                .map(rating -> rating.named(name, rating.condition()))
                .toList();
        List<Rating> ratings = given.stream().distinct().toList();
        if (ratings.size() < given.size()) {
            warnings.add(name + " has duplicate rows, which count once: " + (given.size() - ratings.size()) + " of "
                    + given.size());
        }
        if (tookTwice(sittings, ratings)) {
            warnings.add(name + " took the test more than once, and counts as one listener;"
                    + " if they are several people, give each a name");
        }
        return ratings;
    }

    /** A version gets one score in a sitting, but many rounds of ABX. */
    private static boolean tookTwice(List<Sitting> sittings, List<Rating> ratings) {
        Set<List<String>> seen = new HashSet<>();
        return sittings.stream().filter(one -> one.ratings().get(0).abx()).count() > 1
                || ratings.stream()
                        .filter(one -> !one.abx() && !Rating.isControl(one.condition()))
                        .anyMatch(one -> !seen.add(List.of(one.clip(), one.condition(), one.rate())));
    }

    /** A condition that was tested at several rates becomes several. Anchors get our names, if any have those. */
    private static List<Rating> withConditionsNamed(List<Rating> all) {
        Map<String, Set<String>> rates = all.stream()
                .collect(
                        Collectors.groupingBy(Rating::condition, Collectors.mapping(Rating::rate, Collectors.toSet())));
        List<Rating> named = new ArrayList<>();
        for (Rating rating : all) {
            String condition = rating.condition();
            String ours = Rating.ANCHORS.getOrDefault(condition, condition);
            if (Rating.isControl(condition)) {
                condition = rates.containsKey(ours) ? ours : condition;
            } else if (rates.getOrDefault(condition, Set.of()).size() > 1
                    && !rating.rate().isEmpty()) {
                condition += " at " + rating.rate() + " kbit/s";
            }
            named.add(rating.named(rating.listener(), condition));
        }
        return named;
    }
}
