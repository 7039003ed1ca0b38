package dev.polyband.effects.internal.curves;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The band gains whose blend follows a curve best, for a bank whose bands take no filters. Bands overlap, so the curve's values at their centres would round off
 * its corners. From those values, coordinate descent lowers the relative error on a grid, and reweighting then favours
 * the worst places.
 */
final class CurveFit {
    private static final int POINTS_A_BAND = 4;
    private static final int REACH_BANDS = 6;
    private static final int ROUNDS = 6;
    private static final int SWEEPS = 10;
    /** Holds gains near the curve, where overlapping bands could trade large ones against each other. */
    private static final double RESTRAINT = 0.02;
    /** Misses below this are left as they are, in favour of those above. */
    private static final double LOWEST_HZ = 100;

    private final double[] gridHz;
    private final double[] target;
    /** The response over the target, less 1. */
    private final double[] error;

    private final double[] gains;
    private final int[] firstPoint;
    /** For each band, its share over the target from its first point on. */
    private final double[][] slopes;

    CurveFit(Curve curve, SubbandLayout layout) {
        List<Band> bands = layout.bands();
        DoubleStream even = bands.stream()
                .flatMapToDouble(band -> IntStream.range(0, POINTS_A_BAND)
                        .mapToDouble(i -> band.lowHz() + band.widthHz() * i / POINTS_A_BAND));
        DoubleStream corners = DoubleStream.concat(curve.cornersHz(), DoubleStream.of(LOWEST_HZ));
        gridHz = DoubleStream.concat(even, corners.filter(hz -> hz < layout.sampleRateHz() / 2))
                .sorted()
                .distinct()
                .toArray();
        target = Arrays.stream(gridHz).map(hz -> gain(curve, hz)).toArray();
        error = new double[gridHz.length];
        gains = bands.stream().mapToDouble(band -> gain(curve, band.centerHz())).toArray();
        firstPoint = new int[bands.size()];
        slopes = new double[bands.size()][];
        for (int k = 0; k < gains.length; k++) {
            int first = Arrays.binarySearch(
                    gridHz, bands.get(Math.max(0, k - REACH_BANDS)).lowHz());
            int end = k + REACH_BANDS + 1 < gains.length
                    ? Arrays.binarySearch(gridHz, bands.get(k + REACH_BANDS + 1).lowHz())
                    : gridHz.length;
            firstPoint[k] = first;
            slopes[k] = new double[end - first];
            for (int i = first; i < end; i++) {
                slopes[k][i - first] = layout.share(k, gridHz[i]) / target[i];
                // Measured from the target, so that the bank's own ripple is not fitted and a flat curve stays flat.
                error[i] += slopes[k][i - first] * (gains[k] - target[i]);
            }
        }
        descend();
    }

    /** Errors are relative, so a notch must not reach zero. */
    private static double gain(Curve curve, double hz) {
        return Levels.amplitude(Math.max(-Levels.MAX_DB, curve.db(hz)));
    }

    private void descend() {
        double[] start = gains.clone();
        double[] base =
                Arrays.stream(gridHz).map(hz -> hz < LOWEST_HZ ? 0.05 : 1).toArray();
        double[] weights = base.clone();
        for (int round = 0; round < ROUNDS; round++) {
            for (int sweep = 0; sweep < SWEEPS; sweep++) {
                for (int k = 0; k < gains.length; k++) {
                    improve(k, start[k], weights);
                }
            }
            for (int i = 0; i < weights.length; i++) {
                double excess = gridHz[i] < LOWEST_HZ ? 0 : Math.min(1, Math.abs(error[i]) / 0.05);
                weights[i] *= 1 + excess * excess;
            }
        }
    }

    private void improve(int k, double start, double[] weights) {
        double[] slope = slopes[k];
        double curvature = RESTRAINT / (start * start);
        double gradient = curvature * (gains[k] - start);
        for (int j = 0, i = firstPoint[k]; j < slope.length; j++, i++) {
            gradient += weights[i] * slope[j] * error[i];
            curvature += weights[i] * slope[j] * slope[j];
        }
        double step = Math.max(-gains[k], -gradient / curvature);
        gains[k] += step;
        for (int j = 0; j < slope.length; j++) {
            error[firstPoint[k] + j] += step * slope[j];
        }
    }

    double[] gains() {
        return gains;
    }
}
