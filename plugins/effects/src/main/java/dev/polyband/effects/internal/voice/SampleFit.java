package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/** Notices a sample of noise that is too quiet for the sound: even the pauses of speech then stay well above it. */
final class SampleFit {
    private static final double SMOOTH_SECONDS = 0.02;

    /** A band's ratio of power to the sample's counts up to this, so that a few bands of speech do not decide. */
    private static final float MOST_RATIO = 10;

    private static final float MISFIT = 3.5f;
    private static final double LEAST_SECONDS = 1;

    private final float[] ratios;
    private final float[] waiting;
    private final float smoothing;
    private final int risingSteps;
    private final int leastSteps;
    private int steps;
    private int at;
    private float mean;
    private float least;

    SampleFit(Grid grid) {
        ratios = new float[grid.size];
        smoothing = grid.share(SMOOTH_SECONDS);
        risingSteps = grid.steps(grid.riseSeconds);
        waiting = new float[2 * risingSteps + 1];
        leastSteps = risingSteps + grid.steps(LEAST_SECONDS);
        reset();
    }

    void add(float[] power, float[] noise) {
        steps = Math.min(steps + 1, leastSteps);
        if (steps > risingSteps) {
            Rows.divide(ratios, power, noise);
            Rows.clamp(ratios, 0, MOST_RATIO);
            mean += smoothing * (Rows.sum(ratios) / ratios.length - mean);
            // The bank's fading at the end of a file must not pass for a pause, so each step counts only later.
            waiting[at] = mean;
            at = (at + 1) % waiting.length;
            least = Math.min(least, waiting[at]);
        }
    }

    boolean isTooQuiet() {
        return steps == leastSteps && least > MISFIT;
    }

    void reset() {
        steps = 0;
        mean = MOST_RATIO;
        least = MOST_RATIO;
        Arrays.fill(waiting, MOST_RATIO);
    }
}
