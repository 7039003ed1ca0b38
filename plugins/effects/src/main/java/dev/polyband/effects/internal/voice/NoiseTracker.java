package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * Follows the noise power in each band of one channel. A stream starts from no noise at all, and a file from what its preview has
 * taught. The estimate needs evidence to rise:
 *
 * <ul>
 *   <li>A step counts as far as it is unlikely to hold signal, after Gerkmann and Hendriks (2012).
 *   <li>The estimate stays near the least power of the tracking time, which is trusted more the longer it has listened.
 *   <li>A sound that keeps its shape, has no pitch and is louder everywhere is new noise, and is taken at once. Dense
 *       music is all that too, so this holds only under speech.
 *   <li>A {@link NoiseCeiling} keeps held notes out.
 * </ul>
 */
final class NoiseTracker extends Part<Grid> {
    private static final double AVERAGE_SECONDS = 0.0035;
    private static final double SLOW_SECONDS = 0.027;
    /** The signal-to-noise ratio that signal is assumed to have. */
    private static final float SIGNAL_RATIO = 12f;
    /** The time constant of the estimate, as a share of the tracking time. */
    private static final float FOLLOW_SHARE = 0.3f;

    private static final double EASE_SECONDS = 0.53;
    /** The range of the estimate around the minimum. Music seldom leaves a band. */
    private static final float LEAST = 0.45f;

    private static final float MOST = 1.5f;
    private static final float LEAST_MUSIC = 0.8f;
    private static final float MOST_BIAS = 3f;
    /** How long new noise must hold its shape: before any speech has been heard, and after. */
    private static final double FIRST_STEADY_SECONDS = 0.08;

    private static final double STEADY_SECONDS = 0.22;
    private static final double SIGNAL_SECONDS = 0.25;
    private static final double CATCH_UP_SECONDS = 0.38;
    private static final double RUN_SECONDS = 0.08;
    /** Factors on new noise, for the minimum and for the estimate. The second errs high, since the noise may still be rising. */
    private static final float FORGET = 0.7f;

    private static final float CATCH_BIAS = 2.3f;
    private static final double SIGNAL_MEMORY_SECONDS = 10;
    /** A second pass starts from at least these shares of the usual noise, since the first may have ended in a fade. */
    private static final float USUAL = 0.7f;

    private static final float USUAL_MINIMUM = 0.2f;
    /** After an opening of this length, it starts from at most a multiple of it, since the noise may have risen later. */
    private static final double OPENING_SECONDS = 3;

    private static final float MOST_USUAL = 2;

    /** The estimate. */
    final float[] noise = new float[grid.size];

    private final Steadiness steadiness = new Steadiness(grid);
    private final NoiseCeiling ceiling = new NoiseCeiling(grid);
    private final RecentMinimum minimum;
    private final float[] quick = powers();
    private final float[] slow = powers();
    private final float[] run = powers();
    /** The estimate at the end of the opening, and until then the mean estimate. */
    private final float[] usual = row(grid.size, 0);

    private final float[] odds = powers();
    // A minimum lies further below the mean in a narrow band, whose power varies more.
    private final float[] leastFactors = grid.byFreedom(2 * SLOW_SECONDS, n -> 1 + 1 / Math.sqrt(n));
    private final float[] mostFactors = grid.byFreedom(2 * SLOW_SECONDS, n -> 1 + MOST_BIAS / Math.sqrt(n));
    private final float quickShare = grid.share(AVERAGE_SECONDS);
    private final float slowShare = grid.share(SLOW_SECONDS);
    private final float runShare = grid.share(RUN_SECONDS);
    private final int openingSteps = grid.steps(OPENING_SECONDS);
    private final float noiseShare;
    private int risingSteps;
    private int stepsHeard;
    /** The steps in which the sound fell below all its minima, as ringing does and noise does not. */
    private int dyingSteps;

    private int catchUpSteps;
    /** The recent time with changing sound above the noise. After some, new noise must prove itself for longer. */
    private double signalSeconds;

    NoiseTracker(Grid grid, double trackSeconds) {
        super(grid);
        minimum = new RecentMinimum(grid, Math.max(0.5, trackSeconds));
        noiseShare = grid.share(FOLLOW_SHARE * trackSeconds);
        reset();
    }

    /** Takes a step's mean powers and its last frame, and whether the step before had a pitch. */
    void add(float[] power, ComplexRow frame, boolean voiced, boolean music) {
        if (risingSteps > 0) {
            risingSteps--;
            steadiness.add(power, voiced || music);
            ceiling.apply(noise, frame, music);
            return;
        }
        stepsHeard = Math.min(stepsHeard + 1, 1 << 30);
        Rows.follow(quick, power, quickShare);
        Rows.follow(slow, power, Math.max(slowShare, 1f / stepsHeard));
        followWhereSignalIsAbsent();
        if (stepsHeard >= grid.steps(SLOW_SECONDS)) {
            dyingSteps += stepsHeard < openingSteps && Rows.sum(slow) < Rows.sum(minimum.least) ? 1 : 0;
            minimum.add(slow);
            float trust = (float) Math.min(1, stepsHeard * grid.stepSeconds / EASE_SECONDS);
            keepNearMinimum(trust * trust * trust * (music ? LEAST_MUSIC : LEAST));
        }
        catchUp(power, steadiness.add(power, voiced || music));
        ceiling.apply(noise, frame, music);
        if (stepsHeard <= openingSteps) {
            Rows.follow(usual, noise, stepsHeard == openingSteps ? 1 : 1f / stepsHeard);
        }
    }

    /** Passes over the next steps, in which a sound that follows silence is still on its way into the bands. */
    void awaitSound() {
        risingSteps = grid.steps(grid.riseSeconds);
    }

    private void keepNearMinimum(float below) {
        float[] least = minimum.least;
        for (int k = 0; k < noise.length; k++) {
            noise[k] =
                    Math.min(Math.max(noise[k], below * least[k] * leastFactors[k]), MOST * least[k] * mostFactors[k]);
        }
    }

    /** The odds of signal are {@code exp(x)/(1 + ratio)}, in which {@code (1 + x/16)^16} stands for the exponential. */
    private void followWhereSignalIsAbsent() {
        float slope = SIGNAL_RATIO / (1 + SIGNAL_RATIO) / 16;
        float prior = 1 / (1 + SIGNAL_RATIO);
        for (int k = 0; k < odds.length; k++) {
            odds[k] = 1 + Math.min(4, slope * quick[k] / noise[k]);
        }
        for (int k = 0; k < odds.length; k++) {
            float second = odds[k] * odds[k];
            float fourth = second * second;
            float eighth = fourth * fourth;
            odds[k] = noiseShare / (1 + prior * eighth * eighth);
        }
        for (int k = 0; k < odds.length; k++) {
            noise[k] += odds[k] * Math.min(quick[k] - noise[k], 100 * noise[k]);
        }
    }

    private void catchUp(float[] power, int steadySteps) {
        Rows.follow(run, power, Math.max(runShare, 1f / (steadySteps + 1)));
        double needed = signalSeconds < SIGNAL_SECONDS ? FIRST_STEADY_SECONDS : STEADY_SECONDS;
        signalSeconds = Math.max(0, signalSeconds - grid.stepSeconds * SIGNAL_SECONDS / SIGNAL_MEMORY_SECONDS);
        if (steadySteps < grid.steps(needed)) {
            if (Rows.sum(quick) > 10 * Rows.sum(noise)) {
                signalSeconds = Math.min(2 * SIGNAL_SECONDS, signalSeconds + grid.stepSeconds);
            }
            catchUpSteps = 0;
            return;
        }
        if (steadiness.exceeds(noise)) {
            catchUpSteps = grid.steps(CATCH_UP_SECONDS);
            signalSeconds = signalSeconds < SIGNAL_SECONDS ? 0 : signalSeconds;
        }
        if (catchUpSteps > 0) {
            catchUpSteps--;
            Rows.scale(noise, run, CATCH_BIAS);
            minimum.raise(run, FORGET);
        }
    }

    void takeOver(NoiseTracker other) {
        Rows.copy(noise, other.noise);
        signalSeconds = other.signalSeconds;
        risingSteps = other.risingSteps;
    }

    /** Goes on from what it knows, as the same recording starts again. Music must show its minima anew, since they are notes. */
    void rewind(boolean music) {
        if (music) {
            forgetEvidence();
        } else if (stepsHeard < openingSteps && 2 * dyingSteps > stepsHeard) {
            reset();
        } else {
            Rows.raise(noise, usual, USUAL);
            Rows.raise(slow, usual, USUAL);
            minimum.raise(usual, USUAL_MINIMUM);
            if (stepsHeard > openingSteps) {
                Rows.lower(noise, usual, MOST_USUAL);
                minimum.add(noise);
            }
            awaitSound();
        }
    }

    void reset() {
        Arrays.fill(noise, Rows.SILENCE);
        forgetEvidence();
    }

    private void forgetEvidence() {
        resetRows();
        steadiness.reset();
        ceiling.reset();
        minimum.reset();
        stepsHeard = 0;
        dyingSteps = 0;
        catchUpSteps = 0;
        signalSeconds = 0;
        awaitSound();
    }
}
