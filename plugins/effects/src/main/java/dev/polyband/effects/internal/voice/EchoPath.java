package dev.polyband.effects.internal.voice;

/**
 * Predicts the echo in one microphone. A {@link KalmanFilter} does the work, on a window of the far end that starts a bulk
 * delay in the past. After each trial of its {@link Shadow}, this class decides whether the path has changed, and whether
 * the window should move.
 */
final class EchoPath extends Part<EchoGrid> {
    private static final double TRIAL_SECONDS = 0.064;
    /** Factors on the uncertainty that is added when the path has changed, and when the window has moved. */
    private static final float REOPEN = 2f;

    private static final float MOVE_REOPEN = 4f;
    /** How far one band's missing gain may lie from that of all. */
    private static final float GAIN_SPREAD = 3f;
    /** The share of the path that changes in a second: in a still room, and for each squared unit of the leak. */
    private static final float WANDER = 0.001f;

    private static final float LEAK_WANDER = 1000;
    /** The amplitude that is left of the microphone when the filter works well, and when it has found an echo at all. */
    private static final float GOOD = 0.3f;

    private static final float HEARD = 0.8f;
    private static final float MOST_GAIN = 300;
    private static final float LEAST_FIT = 0.15f;
    private static final double CENTRE_SECONDS = 0.5;
    /** For how long the far end may talk with no sign of an echo that is in doubt, before that counts as gone. */
    private static final double LOST_SECONDS = 2;

    /** The estimate of the last frame's echo, and the microphone less that. */
    final ComplexRow echo = values(grid.size);

    final ComplexRow error = values(grid.size);
    final KalmanFilter filter = new KalmanFilter(grid);
    final ClockTracker clock = new ClockTracker(grid);

    private final History far;
    private final Taps window = new Taps(grid);
    private final Shadow shadow = new Shadow(grid);
    private final ComplexRow turnedHeard = values(grid.size);
    private final ComplexRow turnedError = values(grid.size);
    private final float[] errorPower = powers();
    private final float[] recentError = powers();
    private final float[] recentHeard = powers();
    private final float[] recentFar = powers();
    private final float[] recentEcho = powers();
    private final float[] gains = powers();
    private final float[] scratch = powers();
    private final float errorShare = grid.share(0.02);
    private final float recentShare = grid.share(0.15 / grid.stride);
    private final int trialFrames = Math.max(2, grid.steps(TRIAL_SECONDS / grid.shadowStride)) * grid.shadowStride;

    /** The number of the microphone's last frame, and by how many the window's first comes before it. */
    private long now;

    private int delay;
    private int silentFrames;
    private int framesInTrial;
    private float farPeak;
    /** Whether the filter has removed most of the sound, and its estimate has been in the microphone ever since. */
    private boolean trusted;

    private int framesSinceCentred;
    /** The frames of the far end since the echo came into doubt, or -1 if there has been a sign of it since. */
    private int framesLost;

    private boolean found;

    EchoPath(EchoGrid grid, History far) {
        super(grid);
        this.far = far;
        reset();
    }

    /**
     * Takes a frame of the microphone, with its number. The frames may come in either order. A filter that leaves much, by {@link
     * Residue#leak}, may be behind a moving path, and so follows it more readily.
     */
    void add(ComplexRow heard, long number, float leak) {
        boolean isNext = number == now + 1;
        now = number;
        silentFrames = Math.min(silentFrames + 1, grid.taps);
        for (int channel = 0; channel < grid.farChannels; channel++) {
            ComplexRow newest = far.frame(channel, now - delay);
            window.push(channel, newest);
            newest.power(scratch);
            silentFrames = Rows.isSilent(scratch) ? silentFrames : 0;
        }
        if (!isNext) {
            fillWindow();
        }
        heard.power(gains);
        // A microphone that is switched off says nothing of the room, so the path is kept for when it returns.
        if (silentFrames == grid.taps || Rows.isSilent(gains)) {
            echo.clear();
            error.copy(heard);
            Rows.clear(filter.doubt);
            Rows.follow(errorPower, gains, errorShare);
            clock.add(heard, echo, error, filter.weights);
            return;
        }
        filter.weights.filter(window, error);
        echo.clear();
        echo.addProduct(error, clock.phase);
        error.copy(heard);
        error.add(echo, -1);
        error.power(scratch);
        if (!(Rows.sum(scratch) < 1e30f)) {
            reset();
            error.copy(heard);
            return;
        }
        Rows.follow(errorPower, scratch, errorShare);
        if (++framesInTrial % grid.stride == 0) {
            Rows.follow(recentError, scratch, recentShare);
            Rows.follow(recentHeard, gains, recentShare);
            echo.power(scratch);
            Rows.follow(recentEcho, scratch, recentShare);
            adapt(heard);
        }
        if (clock.add(heard, echo, error, filter.weights)) {
            shadow.restart(filter.weights);
        }
        if (framesInTrial == trialFrames) {
            framesInTrial = 0;
            endTrial(Math.min(1, WANDER + LEAK_WANDER * leak * leak));
            placeWindow();
        }
    }

    /** Tells whether there has been an echo that has not gone since. With headphones there never is. */
    boolean hasEcho() {
        return found;
    }

    boolean hasHeardFarEnd() {
        return farPeak > 0;
    }

    boolean isTrusted() {
        return trusted;
    }

    /** Takes word that an echo has been heard at a lag. A filter that works knows better where, and one word alone leaves doubt. */
    void expect(int lag, boolean isRepeated) {
        framesLost = isRepeated ? -1 : found ? Math.min(framesLost, 0) : 0;
        found = true;
        if (now < 0) {
            delay = delayFor(lag);
        } else if (!trusted) {
            centre(lag - delay, grid.lead - 1, Math.min(grid.taps / 4, 2 * grid.lead));
        }
    }

    private void adapt(ComplexRow heard) {
        turnedHeard.clear();
        turnedHeard.addCorrelation(heard, clock.phase);
        turnedError.clear();
        turnedError.addCorrelation(error, clock.phase);
        filter.adapt(window, turnedError, errorPower);
        if (framesInTrial % grid.shadowStride == 0) {
            shadow.adapt(window, turnedHeard, turnedError);
        }
        Rows.follow(recentFar, shadow.farPower, recentShare);
    }

    private void endTrial(float wander) {
        if (shadow.wins()) {
            shadow.handOver(filter.weights);
            filter.widen(missingGains(REOPEN));
        }
        shadow.nextTrial(filter.weights);
        filter.age(trialFrames * grid.stepSeconds, wander);
    }

    /** Returns a multiple of the power gains of the path that would explain all the recent error. */
    private float[] missingGains(float factor) {
        float ratio = Rows.sumOfRoots(recentError, scratch) / Rows.sumOfRoots(recentFar, scratch);
        float gain = Math.min(MOST_GAIN, ratio * ratio);
        Rows.divide(gains, recentError, recentFar);
        Rows.clamp(gains, gain / GAIN_SPREAD, gain * GAIN_SPREAD);
        Rows.scale(gains, gains, factor);
        return gains;
    }

    /** Judges whether the filter works. One that does shows where the echo starts. */
    private void placeWindow() {
        float left = Rows.sumOfRoots(recentError, scratch) / Rows.sumOfRoots(recentHeard, scratch);
        float farPower = Rows.sum(recentFar);
        farPeak = Math.max(farPower, 0.995f * farPeak);
        if (left < HEARD) {
            found = true;
            framesLost = -1;
        } else if (framesLost >= 0 && found && farPower > 0.01f * farPeak) {
            framesLost += trialFrames;
            found = framesLost < grid.steps(LOST_SECONDS);
        }
        framesSinceCentred = Math.min(framesSinceCentred + trialFrames, 1 << 30);
        if (left < GOOD) {
            trusted = true;
            if (framesSinceCentred >= grid.steps(CENTRE_SECONDS)) {
                framesSinceCentred = 0;
                centre(firstStrongTap(), (grid.lead + 2) / 3, (grid.lead + 1) / 2);
            }
        } else if (trusted && !(fit() > LEAST_FIT)) {
            trusted = false;
            framesLost = 0;
        }
    }

    /** Returns 1 if the estimate is in the microphone, with or without a near talker, and -1 if it has no part in it. */
    private float fit() {
        Rows.copy(gains, recentHeard);
        Rows.add(gains, recentEcho, 1);
        Rows.divide(scratch, recentEcho, gains);
        float expected = Rows.sum(scratch);
        Rows.copy(scratch, recentHeard);
        Rows.add(scratch, recentError, -1);
        Rows.divide(scratch, scratch, gains);
        // A faint estimate proves nothing either way.
        float faint = 0.05f * gains.length;
        return (Rows.sum(scratch) + faint) / (expected + faint);
    }

    private int firstStrongTap() {
        float most = 0;
        for (int tap = 0; tap < grid.taps; tap++) {
            most = Math.max(most, filter.weights.power(tap));
        }
        int tap = 0;
        while (filter.weights.power(tap) < 0.5f * most) {
            tap++;
        }
        return tap;
    }

    /** Moves the window so that a tap comes to lie at the lead, if it is more than so many frames early or late. */
    private void centre(int tap, int early, int late) {
        int wanted = delayFor(delay + tap);
        if (wanted >= delay - early && wanted <= delay + late) {
            return;
        }
        filter.weights.advance(wanted - delay);
        delay = wanted;
        fillWindow();
        filter.restart(missingGains(MOVE_REOPEN));
        shadow.restart(filter.weights);
    }

    private int delayFor(int lag) {
        return Math.max(-grid.early, Math.min(grid.latest, lag - grid.lead));
    }

    private void fillWindow() {
        for (int channel = 0; channel < grid.farChannels; channel++) {
            for (int tap = 0; tap < grid.taps; tap++) {
                window.write(channel, tap, far.frame(channel, now - delay - tap));
            }
        }
    }

    /** Takes over from a path whose tail may differ. The far end must have been copied. */
    void copy(EchoPath other) {
        delay = other.delay;
        now = other.now;
        silentFrames = 0;
        fillWindow();
        filter.copy(other.filter);
        shadow.restart(filter.weights);
        clock.copy(other.clock);
        copyRows(other);
        farPeak = other.farPeak;
        trusted = other.trusted;
        found = other.found;
        framesLost = other.framesLost;
    }

    void reset() {
        window.resetRows();
        filter.reset();
        shadow.reset();
        clock.reset();
        resetRows();
        delay = 0;
        now = Long.MIN_VALUE;
        silentFrames = grid.taps;
        framesInTrial = 0;
        farPeak = 0;
        trusted = false;
        framesSinceCentred = 0;
        found = false;
        framesLost = -1;
    }
}
