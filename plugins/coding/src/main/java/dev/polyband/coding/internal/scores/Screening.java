package dev.polyband.coding.internal.scores;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/** The post-screening of ITU-R BS.1534-3, section 4.1.2. */
public final class Screening {
    private static final int MARK = 90;
    private static final int MOST_ITEMS_PERCENT = 15;
    private static final int MOST_LISTENERS_PERCENT = 25;

    /** For each listener, why they fail, or an empty text. */
    public final Map<String, String> faults = new TreeMap<>();

    /** Judges the listeners by their MUSHRA ratings. */
    public Screening(List<Rating> ratings, List<String> warnings) {
        Set<String> mild = mildClips(ratings);
        if (!mild.isEmpty()) {
            warnings.add("over a quarter of the listeners rated the 7 kHz anchor above " + MARK + " in "
                    + String.join(", ", mild) + ", so that counts against nobody");
        }
        List<String> unscreened = new ArrayList<>();
        Rating.grouped(ratings, Rating::listener).forEach((listener, own) -> {
            List<Rating> references = of(own, Rating.REFERENCE);
            if (references.isEmpty()) {
                unscreened.add(listener);
            }
            List<String> found = new ArrayList<>();
            judge(references, one -> one.value() < MARK, "the hidden reference below ", found);
            judge(
                    of(own, Rating.MID_ANCHOR),
                    one -> one.value() > MARK && !mild.contains(one.clip()),
                    "the 7 kHz anchor above ",
                    found);
            faults.put(listener, String.join(", and ", found));
        });
        if (!unscreened.isEmpty()) {
            warnings.add("there is no condition \"reference\" by which to screen " + String.join(", ", unscreened));
        }
    }

    public boolean passes(String listener) {
        return faults.getOrDefault(listener, "").isEmpty();
    }

    /** Returns the verdicts, which were or were not acted on. */
    public Table table(boolean applied) {
        Table table = new Table(
                "listeners.csv",
                "Listeners",
                Table.LISTENER,
                new Table.Column("kept", "Kept"),
                new Table.Column("reason", "Fails the screening, having"));
        faults.forEach((listener, fault) -> table.add(listener, applied && !fault.isEmpty() ? "no" : "yes", fault));
        return table;
    }

    private static void judge(List<Rating> items, Predicate<Rating> wrong, String what, List<String> found) {
        long count = items.stream().filter(wrong).count();
        if (100 * count > (long) MOST_ITEMS_PERCENT * items.size()) {
            found.add("rated " + what + MARK + " in " + count + " of " + items.size() + " trials");
        }
    }

    /** Returns the clips that the anchor's filter hardly harms. */
    private static Set<String> mildClips(List<Rating> ratings) {
        Set<String> mild = new TreeSet<>();
        Rating.grouped(of(ratings, Rating.MID_ANCHOR), Rating::clip).forEach((clip, anchors) -> {
            List<Rating> high =
                    anchors.stream().filter(one -> one.value() > MARK).toList();
            if (100 * listeners(high) > MOST_LISTENERS_PERCENT * listeners(anchors)) {
                mild.add(clip);
            }
        });
        return mild;
    }

    private static int listeners(List<Rating> ratings) {
        return Rating.grouped(ratings, Rating::listener).size();
    }

    private static List<Rating> of(List<Rating> ratings, String condition) {
        return ratings.stream()
                .filter(one -> condition.equals(Rating.ANCHORS.getOrDefault(one.condition(), one.condition())))
                .toList();
    }
}
