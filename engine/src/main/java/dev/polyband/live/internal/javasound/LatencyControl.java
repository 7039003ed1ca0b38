package dev.polyband.live.internal.javasound;

/**
 * Decides how to hold the latency at its target, from one reading a window.
 *
 * <p>A small error steers the playback speed, through a critically damped loop that is too slow to be heard. A large one
 * would take minutes that way, so once two readings agree on it, it is cut out at once.
 *
 * <p>Even that slow loop would keep an echo canceller from converging. So it can be told to hold the speed at exactly 1,
 * until the error shows that the two clocks really differ.
 */
final class LatencyControl {
    /** In radians a second. A clock error of 200 ppm then moves the latency by under 2 ms. */
    private static final double LOOP_SPEED = 0.06;

    private static final double SMOOTHING_SECONDS = 1.5;
    private static final double MOST_DRIFT = 2e-3;

    private final double rateHz;
    private final double windowSeconds;
    private final int tolerance;
    private double lastError = Double.NaN;
    private double smoothedError;
    private double step = 1;
    private boolean upset = true;
    private boolean holding;
    /** The error, in frames, that may be left after the start or a dropout. */
    private double negligible;

    private int readingsToIgnore;
    private volatile double drift;

    /** {@code tolerance} is the largest error, in frames, that is left to the loop. */
    LatencyControl(PositionClock.Time time, int tolerance, boolean holds) {
        rateHz = time.rateHz();
        windowSeconds = time.windowNanos() / 1e9;
        this.tolerance = tolerance;
        holding = holds;
        negligible = holds ? 1 : tolerance / 4.0;
    }

    /** Starts from what an earlier control has learnt of the same clocks. */
    void assumeDrift(double ppm) {
        drift = ppm / 1e6;
        step = 1 + drift;
        holding = holding && ppm == 0;
    }

    /** Notes a dropout. The window that holds it says nothing, and what it leaves is worth a cut even if small. */
    void upset() {
        upset = true;
        readingsToIgnore = 1;
        lastError = Double.NaN;
    }

    boolean isSteady() {
        return !upset;
    }

    /** Takes the frames by which the latency is too high, and returns how many to cut now; fewer than 0 to insert. */
    int read(double error) {
        if (readingsToIgnore > 0) {
            readingsToIgnore--;
            return 0;
        }
        boolean confirmed = Math.abs(error - lastError) < tolerance;
        boolean wasLarge = Math.abs(lastError) > tolerance;
        lastError = error;
        if (upset || Math.abs(error) > tolerance) {
            if (!confirmed || !(upset || wasLarge)) {
                return 0;
            }
            upset = false;
            boolean worthACut = Math.abs(error) > negligible;
            if (holding) {
                negligible = tolerance / 16.0; // A dropout that lost nothing leaves only the readings' jitter.
            }
            if (worthACut) {
                lastError = Double.NaN;
                smoothedError = 0;
                return (int) Math.round(error);
            }
        }
        smoothedError += Math.min(1, windowSeconds / SMOOTHING_SECONDS) * (error - smoothedError);
        holding = holding && Math.abs(smoothedError) < tolerance / 2.0;
        if (holding) {
            return 0;
        }
        double learnt = drift + LOOP_SPEED * LOOP_SPEED * windowSeconds * smoothedError / rateHz;
        drift = Math.max(-MOST_DRIFT, Math.min(MOST_DRIFT, learnt));
        step = 1 + drift + 2 * LOOP_SPEED * smoothedError / rateHz;
        return 0;
    }

    /** Returns the input frames to play per output frame. */
    double step() {
        return step;
    }

    /** Returns how much faster the input's clock runs than the output's. */
    double driftPpm() {
        return 1e6 * drift;
    }
}
