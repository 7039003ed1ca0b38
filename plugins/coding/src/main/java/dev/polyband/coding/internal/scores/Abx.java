package dev.polyband.coding.internal.scores;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;

/** The binomial tests of ABX. */
public final class Abx {
    /** An empty clip or listener stands for all. Each way of grouping the answers is a family of tests. */
    private static final List<Function<Rating, List<String>>> GROUPINGS = List.of(
            one -> List.of(one.condition(), "", ""),
            one -> List.of(one.condition(), one.clip(), ""),
            one -> List.of(one.condition(), "", one.listener()));

    private Abx() {}

    public static Table of(List<Rating> answers) {
        Table table = new Table(
                "abx.csv",
                "ABX",
                Table.CONDITION,
                Table.CLIP,
                Table.LISTENER,
                new Table.Column("correct", "Right"),
                new Table.Column("rounds", "Rounds"),
                Table.P,
                Table.HOLM,
                Table.SIGNIFICANT);
        for (Function<Rating, List<String>> grouping : GROUPINGS) {
            List<List<Object>> tests = new ArrayList<>();
            Rating.grouped(answers, grouping).forEach((key, own) -> {
                int right = (int) own.stream().mapToDouble(Rating::value).sum();
                double p = Significance.ofGuessing(right, own.size());
                tests.add(List.of(key.get(0), key.get(1), key.get(2), right, own.size(), p));
            });
            tests.sort(Comparator.comparing(Object::toString));
            table.addTests(tests);
        }
        return table;
    }
}
