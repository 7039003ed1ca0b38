package dev.polyband.coding.internal.sweep;

import dev.polyband.reports.internal.Numbers;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.StatUtils;

/**
 * A figure of a corpus, with the half width of its 95% confidence interval. The files count as a sample of all such files.
 *
 * @param margin NaN for a single file
 */
public record Estimate(double value, double margin) {
    /** Returns the mean, with Student's interval. */
    public static Estimate ofMean(double[] values) {
        return new Estimate(StatUtils.mean(values), margin(values));
    }

    /** Returns any figure with the jackknife's interval. The function leaves out one of the files, or for −1, none. */
    static Estimate ofJackknife(int files, IntToDoubleFunction without) {
        double[] values =
                IntStream.range(0, files < 2 ? 0 : files).mapToDouble(without).toArray();
        return new Estimate(without.applyAsDouble(-1), (files - 1) * margin(values));
    }

    private static double margin(double[] values) {
        int n = values.length;
        return n < 2 ? Double.NaN : student(n - 1) * Math.sqrt(StatUtils.variance(values) / n);
    }

    /** Returns the value that Student's t stays within 95% of the time. */
    static double student(int freedom) {
        return new TDistribution(freedom).inverseCumulativeProbability(0.975);
    }

    /** Returns the value in a pattern, and the margin with it, on one line. */
    String text(String pattern) {
        if (Double.isNaN(value)) {
            return "";
        }
        return Numbers.format(pattern, value)
                + (Double.isNaN(margin) ? "" : " \u00b1 " + Numbers.format(pattern.replace("+", ""), margin));
    }
}
