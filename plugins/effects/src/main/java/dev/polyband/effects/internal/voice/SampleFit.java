package dev.polyband.effects.internal.voice;

/** Notices a sample of noise that is too quiet for the sound: even the pauses of speech then stay well above it. */
final class SampleFit extends Part<Grid> {
    static final String ADVICE =
            "the sound is never as quiet as the sample of noise, so noise may stay; the sample must"
                    + " have the level and the whole spectrum that the noise has after any earlier effects";

    private static final double SMOOTH_SECONDS = 0.02;

    /** A band's ratio of power to the sample's counts up to this, so that a few bands of speech do not decide. */
    private static final float MOST_RATIO = 10;

    private static final float MISFIT = 3.5f;
    private static final double LEAST_SECONDS = 1;

    private final float[] ratios = powers();
    private final float smoothing = grid.share(SMOOTH_SECONDS);
    private final int risingSteps = grid.steps(grid.riseSeconds);
    private final int leastSteps = risingSteps + grid.steps(LEAST_SECONDS);
    private final float[] waiting = row(2 * risingSteps + 1, MOST_RATIO);
    private int steps;
    private int at;
    private float mean;
    private float least;

    SampleFit(Grid grid) {
        super(grid);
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
        resetRows();
        steps = 0;
        mean = MOST_RATIO;
        least = MOST_RATIO;
    }
}
