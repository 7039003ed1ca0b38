package dev.polyband.coding.internal.scores;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.stat.StatUtils;

/** Computes p-values. */
final class Significance {
    private Significance() {}

    /** Returns the two-sided p-value of Student's test that the true mean is zero, or for a single value, NaN. */
    static double ofMean(double[] values) {
        if (values.length < 2) {
            return Double.NaN;
        }
        double mean = Math.abs(StatUtils.mean(values));
        double error = Math.sqrt(StatUtils.variance(values) / values.length);
        return mean == 0 ? 1 : 2 * new TDistribution(values.length - 1).cumulativeProbability(-mean / error);
    }

    /** Returns the chance of so many right answers, or more, by guessing between two. */
    static double ofGuessing(int right, int rounds) {
        return right == 0 ? 1 : Beta.regularizedBeta(0.5, right, rounds - right + 1);
    }

    /** Returns p-values that allow for their number, by Holm's step-down method. */
    static double[] holm(double[] p) {
        List<Integer> order = IntStream.range(0, p.length)
                .filter(i -> !Double.isNaN(p[i]))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> p[i]))
                .toList();
        double[] adjusted = Arrays.copyOf(p, p.length);
        double highest = 0;
        for (int rank = 0; rank < order.size(); rank++) {
            highest = Math.max(highest, Math.min(1, (order.size() - rank) * p[order.get(rank)]));
            adjusted[order.get(rank)] = highest;
        }
        return adjusted;
    }
}
