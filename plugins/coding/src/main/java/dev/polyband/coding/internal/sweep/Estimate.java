package dev.polyband.coding.internal.sweep;

import dev.polyband.reports.internal.Numbers;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A figure of a corpus, with the half width of its 95% confidence interval. The files count as a sample of all such files.
 *
 * @param margin NaN for a single file
 */
public record Estimate(double value, double margin) {
    /** Returns the mean, with Student's interval. */
    static Estimate ofMean(double[] values) {
        double mean = Arrays.stream(values).average().orElse(Double.NaN);
        int n = values.length;
        return new Estimate(mean, n < 2 ? Double.NaN : student(n - 1) * Math.sqrt(scatter(values) / (n - 1) / n));
    }

    /** Returns any figure with the jackknife's interval. The function leaves out one of the files, or for −1, none. */
    static Estimate ofJackknife(int files, IntToDoubleFunction without) {
        double margin = files < 2
                ? Double.NaN
                : student(files - 1)
                        * Math.sqrt(scatter(IntStream.range(0, files)
                                        .mapToDouble(without)
                                        .toArray())
                                * (files - 1)
                                / files);
        return new Estimate(without.applyAsDouble(-1), margin);
    }

    private static double scatter(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return Arrays.stream(values)
                .map(value -> (value - mean) * (value - mean))
                .sum();
    }

    /** Returns the value that Student's t stays within 95% of the time. */
    static double student(int freedom) {
        double low = 0;
        double high = Math.PI / 2;
        for (int round = 0; round < 50; round++) {
            double angle = (low + high) / 2;
            if (within(angle, freedom) < 0.95) {
                low = angle;
            } else {
                high = angle;
            }
        }
        return Math.sqrt(freedom) * Math.tan(low);
    }

    /** The chance that {@code |t| < √freedom·tan(angle)}, by the finite series in the angle's cosine. */
    private static double within(double angle, int freedom) {
        double cos = Math.cos(angle);
        double sum = 0;
        double term = freedom % 2 == 0 ? 1 : cos;
        for (int power = freedom % 2; power <= freedom - 2; power += 2) {
            sum += term;
            term *= cos * cos * (power + 1) / (power + 2);
        }
        return freedom % 2 == 0 ? Math.sin(angle) * sum : 2 / Math.PI * (angle + Math.sin(angle) * sum);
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
