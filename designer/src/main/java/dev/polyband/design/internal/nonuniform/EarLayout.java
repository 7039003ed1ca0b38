package dev.polyband.design.internal.nonuniform;

import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Partition;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;

/** Finds the partition whose edges are nearest to equal steps on a scale, by dynamic programming. */
public final class EarLayout {
    public static final int LARGEST_DECIMATION = 2048;

    /** The delay grows with the largest decimation, so a finer grid is used only while some band is further off than this. */
    private static final double GOOD_FIT = 1.7;

    /** The same for the distance from a standard centre, in steps. */
    private static final double GOOD_CENTRE = 0.4;

    /** Which bands may be chosen. */
    public enum Bands {
        /** Any that fit side by side. */
        FREE,
        /** Only those that need no shift, and are a power of two wide. */
        HALVED
    }

    private EarLayout() {}

    public static Partition of(Ruler ruler, int bands, double sampleRateHz, Bands allowed) {
        Partition best = null;
        for (int largest = 256; largest <= LARGEST_DECIMATION; largest *= 2) {
            // 720 has many divisors, and keeps the bank's period short.
            int period = allowed == Bands.HALVED ? largest : 720 * (largest / 256);
            double[] places = Vectors.of(period + 1, i -> ruler.steps((double) i / period, bands, sampleRateHz));

            Partition partition = nearest(places, bands, largest, allowed);
            if (best == null || flaw(ruler, partition, sampleRateHz) < flaw(ruler, best, sampleRateHz) - 1e-3) {
                best = partition;
            }
            if (flaw(ruler, best, sampleRateHz) <= GOOD_FIT) {
                break;
            }
        }
        return Objects.requireNonNull(best);
    }

    private static double flaw(Ruler ruler, Partition partition, double sampleRateHz) {
        return Math.max(
                ruler.misfit(partition, sampleRateHz),
                GOOD_FIT * ruler.offCentre(partition, sampleRateHz) / GOOD_CENTRE);
    }

    /** {@code places} holds, for each edge that a band may have, its place in steps. */
    private static Partition nearest(double[] places, int bands, int largest, Bands allowed) {
        int period = places.length - 1;
        int[] widths = IntStream.rangeClosed(2, largest)
                .filter(n -> period % n == 0)
                .map(n -> period / n)
                .toArray();
        double[][] costs = new double[bands + 1][period + 1];
        int[][] chosen = new int[bands + 1][period + 1];
        Arrays.stream(costs).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
        costs[0][0] = 0;
        for (int k = 1; k <= bands; k++) {
            for (int width : widths) {
                for (int end = width; end <= period; end += allowed == Bands.HALVED ? width : 1) {
                    double cost = costs[k - 1][end - width] + cost(places[end] - k, places[end] - places[end - width]);
                    if (cost < costs[k][end]) {
                        costs[k][end] = cost;
                        chosen[k][end] = width;
                    }
                }
            }
        }
        int[] decimations = new int[bands];
        for (int k = bands, end = period; k > 0; end -= chosen[k][end], k--) {
            decimations[k - 1] = period / chosen[k][end];
        }
        return new Partition(decimations);
    }

    /** A band that is far from one step wide costs much more than an edge that is out of place. */
    private static double cost(double offset, double width) {
        double excess = Math.max(0, Math.max(width, 1 / Math.max(width, 1e-3)) - GOOD_FIT);
        return offset * offset + (width - 1) * (width - 1) + 1000 * excess * excess;
    }
}
