package dev.polyband.coding.internal.sweep;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Bjøntegaard's delta rate: how many more bits one codec needs than another for the same quality, on average over the qualities
 * that both reach. The logarithm of the rate is interpolated over the quality by a monotone cubic (PCHIP).
 */
final class BdRate {
    private static final int STEPS = 1000;

    private final double[] qualities;
    private final double[] logRates;

    /** A point that is no better than one at a lower rate is left out, since it would fold the curve back. */
    private BdRate(double[] rates, double[] quality) {
        int[] kept = IntStream.range(0, rates.length)
                .filter(i -> Double.isFinite(quality[i]) && rates[i] > 0)
                .filter(i -> IntStream.range(0, rates.length)
                        .noneMatch(j -> quality[j] >= quality[i]
                                && (rates[j] < rates[i]
                                        || (rates[j] == rates[i] && (j < i || quality[j] > quality[i])))))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> quality[i]))
                .mapToInt(i -> i)
                .toArray();
        qualities = Arrays.stream(kept).mapToDouble(i -> quality[i]).toArray();
        logRates = Arrays.stream(kept).mapToDouble(i -> Math.log(rates[i])).toArray();
    }

    /** Returns the mean logarithm of the ratio of the rates, or NaN if the curves share no range. Higher qualities are better. */
    static double logRatio(double[] rates, double[] qualities, double[] baseRates, double[] baseQualities) {
        BdRate own = new BdRate(rates, qualities);
        BdRate base = new BdRate(baseRates, baseQualities);
        if (own.qualities.length < 2 || base.qualities.length < 2) {
            return Double.NaN;
        }
        double low = Math.max(own.qualities[0], base.qualities[0]);
        double high = Math.min(own.qualities[own.qualities.length - 1], base.qualities[base.qualities.length - 1]);
        return high <= low
                ? Double.NaN
                : IntStream.range(0, STEPS)
                        .mapToDouble(i -> low + (high - low) * (i + 0.5) / STEPS)
                        .map(quality -> own.at(quality) - base.at(quality))
                        .average()
                        .orElseThrow();
    }

    private double at(double quality) {
        int i = 0;
        while (i + 2 < qualities.length && qualities[i + 1] < quality) {
            i++;
        }
        double t = (quality - qualities[i]) / width(i);
        return logRates[i]
                + width(i) * t * (secant(i) * t * (3 - 2 * t) + (1 - t) * (slope(i) * (1 - t) - slope(i + 1) * t));
    }

    private double width(int piece) {
        return qualities[piece + 1] - qualities[piece];
    }

    private double secant(int piece) {
        return (logRates[piece + 1] - logRates[piece]) / width(piece);
    }

    /** Inside, a weighted harmonic mean of the secants; at an end, a parabola's slope. */
    private double slope(int point) {
        int last = qualities.length - 1;
        if (last == 1) {
            return secant(0);
        }
        if (point == 0 || point == last) {
            int near = point == 0 ? 0 : last - 1;
            int far = point == 0 ? 1 : last - 2;
            return Math.max(0, secant(near) + width(near) * (secant(near) - secant(far)) / (width(near) + width(far)));
        }
        double before = 2 * width(point) + width(point - 1);
        double after = width(point) + 2 * width(point - 1);
        return (before + after) / (before / secant(point - 1) + after / secant(point));
    }
}
