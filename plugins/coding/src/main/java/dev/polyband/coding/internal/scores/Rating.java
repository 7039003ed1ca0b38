package dev.polyband.coding.internal.scores;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * One score of MUSHRA, or one answer of ABX.
 *
 * @param rate the bit rate that was asked for, or empty
 * @param value the score, or 1 for a right answer and 0 for a wrong one
 * @param round the trial and what was shown in it, which with {@code time} tells a repeated rating from a copied one
 */
public record Rating(
        String listener,
        boolean abx,
        String clip,
        String condition,
        String rate,
        double value,
        String round,
        String time) {
    static final String REFERENCE = "reference";
    static final String MID_ANCHOR = "anchor-7000";

    /** Our names of the anchors, by webMUSHRA's. */
    static final Map<String, String> ANCHORS = Map.of("anchor35", "anchor-3500", "anchor70", MID_ANCHOR);

    /** Tells whether a condition is the hidden reference or an anchor. */
    public static boolean isControl(String condition) {
        return Set.of(REFERENCE, "anchor-3500", MID_ANCHOR).contains(ANCHORS.getOrDefault(condition, condition));
    }

    /** The groups are in the order in which they first occur. */
    static <K> Map<K, List<Rating>> grouped(Collection<Rating> ratings, Function<Rating, K> key) {
        return ratings.stream().collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
    }

    Rating named(String otherListener, String otherCondition) {
        return new Rating(otherListener, abx, clip, otherCondition, rate, value, round, time);
    }

    /** Returns what stays of it whatever a spreadsheet does to the time, and whoever gave it. */
    String content() {
        return List.of(abx, clip, condition, rate, value, round).toString();
    }
}
