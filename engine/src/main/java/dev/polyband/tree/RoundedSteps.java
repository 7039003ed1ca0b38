package dev.polyband.tree;

import dev.polyband.internal.kernel.Flow;
import java.util.Arrays;
import java.util.List;

/**
 * {@link Shear}s at work, each rounding what it adds to a whole number of 16-bit steps. Synthesis subtracts the same rounded
 * amounts, so 16-bit audio gives whole numbers in the bands, and comes back bit for bit. Between the shears the signals are
 * doubles, which hold such numbers exactly however large a gain makes them.
 */
final class RoundedSteps implements Step.Running {
    private static final double STEPS = 1 << 15;

    private final Shear[] shears;
    private final boolean analyzes;
    private final Line[] lags;
    private final Line[] delays;
    private final double[] pair = new double[2];

    RoundedSteps(List<Shear> inAnalysis, Flow flow) {
        analyzes = flow == Flow.TO_BANDS;
        shears = new Shear[inAnalysis.size()];
        Arrays.setAll(shears, s -> inAnalysis.get(analyzes ? s : shears.length - 1 - s));
        lags = Arrays.stream(shears).map(shear -> new Line(shear.lag())).toArray(Line[]::new);
        delays = Arrays.stream(shears).map(shear -> new Line(shear.delay())).toArray(Line[]::new);
    }

    @Override
    public void apply(float[] a, float[] b, int count) {
        for (int n = 0; n < count; n++) {
            pair[0] = a[n];
            pair[1] = b[n];
            for (int s = 0; s < shears.length; s++) {
                int target = shears[s].target();
                double lift = Math.rint(STEPS * shears[s].gain() * lags[s].next(pair[1 - target])) / STEPS;
                int delayed = analyzes ? target : 1 - target;
                pair[delayed] = delays[s].next(pair[delayed]);
                pair[target] += analyzes ? lift : -lift;
            }
            a[n] = (float) pair[0];
            b[n] = (float) pair[1];
        }
    }

    @Override
    public void reset() {
        for (int s = 0; s < shears.length; s++) {
            Arrays.fill(lags[s].ring, 0);
            Arrays.fill(delays[s].ring, 0);
        }
    }

    /** A delay line. */
    private static final class Line {
        final double[] ring;
        private int cursor;

        Line(int delay) {
            ring = new double[delay + 1];
        }

        double next(double value) {
            ring[cursor] = value;
            cursor = cursor + 1 == ring.length ? 0 : cursor + 1;
            return ring[cursor];
        }
    }
}
