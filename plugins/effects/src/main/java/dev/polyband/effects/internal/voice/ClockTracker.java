package dev.polyband.effects.internal.voice;

/**
 * Follows an echo that slides in time, as it does when the loudspeaker and the microphone have clocks of their own, or
 * when a few samples are lost.
 *
 * <p>An echo that comes {@code δ} later than its estimate lags by the phase {@code ωδ} in each band. A Kalman filter of
 * the delay and its rate takes that as its measurement, and {@link #phase} turns the estimate to match. Once the delay is a
 * noticeable part of a frame, the taps are moved too. A jump is too large for that, and is found by a search.
 */
final class ClockTracker extends Part<EchoGrid> {
    private static final double PERIOD_SECONDS = 0.016;
    /**
     * Standard deviations: of the rate at the start, and of what the rate and the delay in seconds gain in a second. Clocks are far
     * steadier, but a filter that is still learning hides part of the drift, so the first measurements must not count for ever.
     */
    private static final float FIRST_RATE = 1.5e-4f;

    private static final float RATE_WANDER = 3e-5f;
    private static final float DELAY_WANDER = 3e-6f;
    /** How many times less a measurement is trusted than if all its values were independent. */
    private static final float CAUTION = 2f;
    /** The share of the estimate that is taken to be wrong however small the error is. */
    private static final float MISFIT = 0.001f;
    /** A jump must leave at most this share of the error, which must be at least that share of the estimate. */
    private static final float JUMP_GAIN = 0.4f;

    private static final float JUMP_ERROR = 0.1f;
    private static final int JUMP_SIGHTINGS = 3;
    private static final double MOST_RATE = 1e-3;
    private static final double MOST_JUMP_SECONDS = 0.003;
    private static final double SEARCH_TOP_HZ = 4000;
    private static final double LEAST_MOVE_FRAMES = 1 / 64.0;

    /** The factor on each band of the filter's output. */
    final ComplexRow phase = values(grid.size);

    private final int periodFrames = grid.steps(PERIOD_SECONDS);
    private final int searchBands = Math.max(1, grid.bandsWithin(SEARCH_TOP_HZ));
    private final double searchStep = 0.5 / grid.radians[searchBands - 1];
    private final ComplexRow turn = new ComplexRow(grid.size);
    private final ComplexRow trial = new ComplexRow(searchBands);
    private final ComplexRow cross = values(grid.size);
    private final float[] heardSum = powers();
    private final float[] echoSum = powers();
    private final float[] errorSum = powers();
    private final float[] weights = powers();
    private final float[] values = powers();
    private int frames;
    private int sightings;
    private double lastJump;

    // Delays are in frames, and times in periods.
    private double delay;
    private double delayInTaps;
    private double rate;
    private double delayVariance;
    private double covariance;
    private double rateVariance;

    ClockTracker(EchoGrid grid) {
        super(grid);
        setPhases(turn, -1);
        reset();
    }

    /** Takes a frame, and may move the taps. Returns whether the echo has jumped. */
    boolean add(ComplexRow heard, ComplexRow echo, ComplexRow error, Taps taps) {
        cross.addCorrelation(heard, echo);
        heard.addDot(heardSum, heard);
        echo.addDot(echoSum, echo);
        error.addDot(errorSum, error);
        if (++frames < periodFrames) {
            return false;
        }
        // A near talker can feign a jump, but not the same one several times.
        double jump = findJump();
        sightings = jump == 0 ? 0 : Math.abs(jump - lastJump) < 1.5 * searchStep ? sightings + 1 : 1;
        lastJump = jump;
        boolean jumps = sightings == JUMP_SIGHTINGS;
        if (jumps) {
            delay += jump;
            delayVariance += searchStep * searchStep / 4;
        } else {
            measure();
        }
        predict();
        while (Math.abs(delay - delayInTaps) > LEAST_MOVE_FRAMES) {
            double move = Math.max(-1, Math.min(1, delay - delayInTaps));
            taps.delayEnvelope((float) move, turn);
            delayInTaps += move;
        }
        startPeriod();
        return jumps;
    }

    /** Goes on in the other direction of time. */
    void reverse() {
        rate = -rate;
        covariance = -covariance;
    }

    private void measure() {
        for (int k = 0; k < weights.length; k++) {
            weights[k] = grid.radians[k] / (errorSum[k] + MISFIT * echoSum[k]);
        }
        Rows.multiply(values, weights, cross.imag);
        double pull = -Rows.sum(values);
        Rows.multiply(values, weights, grid.radians);
        Rows.multiply(values, values, cross.real);
        double stiffness = Rows.sum(values);
        if (!(stiffness > 0)) {
            return;
        }
        // The measurement is pull / stiffness, and its variance caution / stiffness.
        double caution = CAUTION * Math.max(1.0, grid.oversampling) / periodFrames;
        double inverse = 1 / (stiffness * delayVariance + caution);
        delay += delayVariance * inverse * pull;
        rate = Math.max(
                -MOST_RATE * periodFrames, Math.min(MOST_RATE * periodFrames, rate + covariance * inverse * pull));
        rateVariance -= covariance * covariance * stiffness * inverse;
        covariance *= caution * inverse;
        delayVariance *= caution * inverse;
    }

    private void predict() {
        double seconds = periodFrames * grid.stepSeconds;
        delay += rate;
        // With nothing to measure, the uncertainty stops growing where a measurement would no longer be linear.
        if (delayVariance < 4 * searchStep * searchStep) {
            delayVariance += 2 * covariance + rateVariance + Math.pow(DELAY_WANDER / grid.stepSeconds, 2) * seconds;
            covariance += rateVariance;
            rateVariance += Math.pow(RATE_WANDER * periodFrames, 2) * seconds;
        }
    }

    /** Returns a delay of the estimate that would remove most of a large error, or 0. */
    private double findJump() {
        for (int k = 0; k < weights.length; k++) {
            weights[k] = 1 / (float) Math.sqrt(heardSum[k] + echoSum[k]);
        }
        float heard = weighted(heardSum);
        float echo = weighted(echoSum);
        float error = weighted(errorSum);
        if (!(error > JUMP_ERROR * echo && heard < 1.5f * echo && echo < 1.5f * heard)) {
            return 0;
        }
        int reach = (int) (MOST_JUMP_SECONDS / grid.stepSeconds / searchStep);
        int best = 0;
        double most = 0;
        for (int i = -reach; i <= reach; i++) {
            double match = match(i * searchStep);
            if (match > most) {
                most = match;
                best = i;
            }
        }
        return heard + echo - 2 * most < JUMP_GAIN * error ? best * searchStep : 0;
    }

    private float weighted(float[] sums) {
        Rows.multiply(values, sums, weights);
        return Rows.sum(values, 0, searchBands);
    }

    /** Returns the weighted correlation of the microphone with the estimate, were that later by some frames. */
    private double match(double later) {
        setPhases(trial, later);
        double sum = 0;
        for (int k = 0; k < searchBands; k++) {
            sum += weights[k] * (cross.real[k] * trial.real[k] + cross.imag[k] * trial.imag[k]);
        }
        return sum;
    }

    /** Writes what a delay does to each band's centre. The centres are the odd multiples of the first. */
    private void setPhases(ComplexRow row, double later) {
        double angle = -grid.radians[0] * later;
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double stepCos = cos * cos - sin * sin;
        double stepSin = 2 * cos * sin;
        for (int k = 0; k < row.real.length; k++) {
            row.real[k] = (float) cos;
            row.imag[k] = (float) sin;
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
        }
        row.flush();
    }

    private void startPeriod() {
        frames = 0;
        resetRows();
        setPhases(phase, delay);
    }

    void copy(ClockTracker other) {
        copyRows(other);
        delay = other.delay;
        delayInTaps = other.delayInTaps;
        rate = other.rate;
        delayVariance = other.delayVariance;
        covariance = other.covariance;
        rateVariance = other.rateVariance;
    }

    void reset() {
        sightings = 0;
        delay = 0;
        delayInTaps = 0;
        rate = 0;
        delayVariance = 0;
        covariance = 0;
        rateVariance = Math.pow(FIRST_RATE * periodFrames, 2);
        startPeriod();
    }
}
