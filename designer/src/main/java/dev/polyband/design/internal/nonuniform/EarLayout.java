package dev.polyband.design.internal.nonuniform;

import dev.polyband.Scale;
import dev.polyband.design.internal.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Finds the partition whose edges are nearest to equal steps on a scale, by dynamic programming. */
public final class EarLayout {
    private static final int LARGEST_DECIMATION = 256;

    /** It has many divisors, and keeps the bank's period short. */
    private static final int FREE_PERIOD = 720;

    /** Which bands may be chosen. */
    public enum Bands {
        /** Any that fit side by side. */
        FREE,
        /** Only those that need no shift, and are a power of two wide. */
        HALVED
    }

    private EarLayout() {}

    public static int[] decimations(Scale scale, int bands, double sampleRateHz, Bands allowed) {
        boolean halving = allowed == Bands.HALVED;
        int period = halving ? LARGEST_DECIMATION : FREE_PERIOD;
        double bottom = scale.position(0);
        double[] places = Vectors.of(
                period + 1,
                i -> bands
                        * (scale.position(sampleRateHz / 2 * i / period) - bottom)
                        / (scale.position(sampleRateHz / 2) - bottom));
        int[] widths = IntStream.rangeClosed(2, LARGEST_DECIMATION)
                .filter(n -> period % n == 0)
                .map(n -> period / n)
                .toArray();
        double[][] costs = new double[bands + 1][period + 1];
        int[][] chosen = new int[bands + 1][period + 1];
        Arrays.stream(costs).forEach(row -> Arrays.fill(row, Double.POSITIVE_INFINITY));
        costs[0][0] = 0;
        for (int k = 1; k <= bands; k++) {
            for (int width : widths) {
                for (int end = width; end <= period; end += halving ? width : 1) {
                    double cost = costs[k - 1][end - width]
                            + Math.pow(places[end] - k, 2)
                            + Math.pow(places[end] - places[end - width] - 1, 2);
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
        return decimations;
    }
}
