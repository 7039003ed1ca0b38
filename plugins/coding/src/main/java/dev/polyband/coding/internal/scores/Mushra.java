package dev.polyband.coding.internal.scores;

import dev.polyband.coding.internal.sweep.Estimate;
import dev.polyband.reports.internal.html.Chart;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apache.commons.math3.stat.StatUtils;

/** The statistics of MUSHRA. One listener's ratings are not independent, so each listener gives one value to every figure. */
public final class Mushra {
    private static final Table.Column MEAN = new Table.Column("mean", "Mean");
    private static final Table.Column MARGIN = new Table.Column("ci95", "95% interval", "\u00b1 %.1f");

    /** The mean score of one condition, by listener and clip. */
    private record Condition(String name, Map<String, Map<String, Double>> scores) {
        double[] means() {
            return scores.values().stream()
                    .mapToDouble(clips -> mean(clips.values()))
                    .toArray();
        }

        double[] at(String clip) {
            return scores.values().stream()
                    .filter(clips -> clips.containsKey(clip))
                    .mapToDouble(clips -> clips.getOrDefault(clip, 0.0))
                    .toArray();
        }

        /** Returns each listener's mean difference, over the clips in which they rated both. */
        double[] above(Condition other) {
            return scores.entrySet().stream()
                    .mapToDouble(own -> {
                        Map<String, Double> theirs = other.scores.getOrDefault(own.getKey(), Map.of());
                        return mean(own.getValue().entrySet().stream()
                                .filter(clip -> theirs.containsKey(clip.getKey()))
                                .map(clip -> clip.getValue() - theirs.getOrDefault(clip.getKey(), 0.0))
                                .toList());
                    })
                    .filter(Double::isFinite)
                    .toArray();
        }
    }

    /** The best first. */
    private final List<Condition> conditions = new ArrayList<>();

    private final TreeSet<String> clips = new TreeSet<>();

    public Mushra(List<Rating> ratings, List<String> warnings) {
        ratings.forEach(rating -> clips.add(rating.clip()));
        Rating.grouped(ratings, Rating::condition)
                .forEach((name, own) -> conditions.add(new Condition(
                        name,
                        own.stream()
                                .collect(Collectors.groupingBy(
                                        Rating::listener,
                                        TreeMap::new,
                                        Collectors.groupingBy(
                                                Rating::clip, Collectors.averagingDouble(Rating::value)))))));
        conditions.sort(Comparator.comparingDouble((Condition one) -> -StatUtils.mean(one.means()))
                .thenComparing(Condition::name));
        long cells = ratings.stream()
                .map(one -> List.of(one.listener(), one.clip(), one.condition()))
                .distinct()
                .count();
        // A clip of a low sample rate has no place for an anchor.
        long offered = Rating.grouped(ratings, Rating::condition).entrySet().stream()
                .mapToLong(own -> Rating.isControl(own.getKey())
                        ? Rating.grouped(own.getValue(), Rating::clip).size()
                        : clips.size())
                .sum();
        long all = Rating.grouped(ratings, Rating::listener).size() * offered;
        if (cells < all) {
            warnings.add("not every listener rated every condition of every clip (" + cells + " of " + all
                    + "), so judge by the paired comparisons, which use only what was rated of both");
        }
    }

    private static double mean(Collection<Double> values) {
        return values.stream().mapToDouble(Double::doubleValue).average().orElse(Double.NaN);
    }

    public Table means() {
        Table table = new Table("means.csv", "Means", Table.CONDITION, MEAN, MARGIN, Table.LISTENERS);
        for (Condition condition : conditions) {
            double[] values = condition.means();
            table.add(
                    condition.name,
                    StatUtils.mean(values),
                    Estimate.ofMean(values).margin(),
                    values.length);
        }
        return table;
    }

    public Table byClip() {
        Table table =
                new Table("clips.csv", "Means by clip", Table.CLIP, Table.CONDITION, MEAN, MARGIN, Table.LISTENERS);
        for (String clip : clips) {
            for (Condition condition : conditions) {
                double[] values = condition.at(clip);
                if (values.length > 0) {
                    table.add(
                            clip,
                            condition.name,
                            StatUtils.mean(values),
                            Estimate.ofMean(values).margin(),
                            values.length);
                }
            }
        }
        return table;
    }

    public Table pairs() {
        List<List<Object>> tests = new ArrayList<>();
        for (int i = 0; i < conditions.size(); i++) {
            for (Condition other : conditions.subList(i + 1, conditions.size())) {
                double[] gaps = conditions.get(i).above(other);
                if (gaps.length > 0) {
                    tests.add(List.of(
                            conditions.get(i).name,
                            other.name,
                            StatUtils.mean(gaps),
                            Estimate.ofMean(gaps).margin(),
                            gaps.length,
                            Significance.ofMean(gaps)));
                }
            }
        }
        Table table = new Table(
                "pairs.csv",
                "Paired comparisons",
                Table.CONDITION,
                new Table.Column("against", "Against"),
                new Table.Column("difference", "Difference", "%+.1f"),
                MARGIN,
                Table.LISTENERS,
                Table.P,
                Table.HOLM,
                Table.SIGNIFICANT);
        table.addTests(tests);
        return table;
    }

    /** Returns a plot of the means, if there are any. */
    public List<Chart> charts() {
        List<Chart.Curve> curves = new ArrayList<>();
        for (Condition condition : conditions) {
            double row = -conditions.indexOf(condition);
            double mean = StatUtils.mean(condition.means());
            double margin = Estimate.ofMean(condition.means()).margin();
            curves.add(new Chart.Curve(
                    condition.name, Chart.Curve.Style.CIRCLES, new double[] {mean}, new double[] {row}));
            if (margin > 0) {
                double[] ends = {Math.max(0, mean - margin), Math.min(100, mean + margin)};
                curves.add(new Chart.Curve(condition.name, ends, new double[] {row, row}));
            }
        }
        // This draws nothing, but gives the axis the whole scale, with room for a circle at each end.
        curves.add(Chart.Curve.limit("", -2, 102, Double.NaN));
        String note = "Each circle is a mean, and its line the 95% confidence interval.";
        return conditions.isEmpty()
                ? List.of()
                : List.of(new Chart("Scores", note, "score", "", Double.NEGATIVE_INFINITY, curves)
                        .with(Chart.Across.ROWS));
    }
}
