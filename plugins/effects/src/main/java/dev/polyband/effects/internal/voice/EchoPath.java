package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * Predicts the echo in one microphone. A {@link KalmanFilter} does the work, on a window of the far end that starts a bulk
 * delay in the past. After each trial of its {@link Shadow}, this class decides whether the path has changed, and whether
 * the window should move.
 */
final class EchoPath {
    private static final double ERROR_SECONDS = 0.02;
    private static final double TRIAL_SECONDS = 0.064;
    private static final double RECENT_SECONDS = 0.15;
    /** Factors on the uncertainty that is added when the path has changed, and when the window has moved. */
    private static final float REOPEN = 2f;

    private static final float MOVE_REOPEN = 4f;
    /** How far one band's missing gain may lie from that of all. */
    private static final float GAIN_SPREAD = 3f;
    /** Above this {@link Shadow#promise}, the room is taken to be changing, and the filter is nudged to follow. */
    private static final float PROMISE = 0.35f;

    private static final float PROMISE_SHARE = 0.3f;
    private static final float NUDGE = 0.3f;
    /** The amplitude that is left of the microphone when the filter works well, and when it has found an echo at all. */
    private static final float GOOD = 0.3f;

    private static final float HEARD = 0.8f;
    private static final float MOST_GAIN = 300;
    private static final float LEAST_FIT = 0.15f;
    private static final double CENTRE_SECONDS = 0.5;
    /** How long a trusted echo must have been gone, with no new one found, to count as gone for good. */
    private static final double LOST_SECONDS = 1;

    /** The estimate of the last frame's echo, and the microphone less that. */
    final ComplexRow echo;

    final ComplexRow error;

    private final EchoShape shape;
    private final FarEnd far;
    private final Taps window;
    private final KalmanFilter filter;
    private final Shadow shadow;
    private final ClockTracker clock;
    private final DelayFinder finder;
    private final ComplexRow turnedHeard;
    private final ComplexRow turnedError;
    private final float[] errorPower;
    private final float[] recentError;
    private final float[] recentHeard;
    private final float[] recentFar;
    private final float[] recentEcho;
    private final float[] gains;
    private final float[] scratch;
    private final float errorShare;
    private final float recentShare;
    private final int trialFrames;
    private final int speechFrom;
    private final int speechTo;

    /** The age of the window's first frame. */
    private int delay;

    private int framesInTrial;
    private float promise;
    /** Whether the filter has removed most of the sound, and its estimate has been in the microphone ever since. */
    private boolean trusted;

    private int framesSinceCentred;
    private boolean found;
    private boolean everFound;
    private boolean everTrusted;
    /** The frames since the trusted echo went, or -1 if there has been an echo since. */
    private int framesLost;

    EchoPath(EchoShape shape, FarEnd far, float[][] profile) {
        this.shape = shape;
        this.far = far;
        window = new Taps(shape);
        filter = new KalmanFilter(shape, profile);
        shadow = new Shadow(shape, profile);
        clock = new ClockTracker(shape);
        finder = new DelayFinder(shape);
        echo = new ComplexRow(shape.bands);
        error = new ComplexRow(shape.bands);
        turnedHeard = new ComplexRow(shape.bands);
        turnedError = new ComplexRow(shape.bands);
        errorPower = new float[shape.bands];
        recentError = new float[shape.bands];
        recentHeard = new float[shape.bands];
        recentFar = new float[shape.bands];
        recentEcho = new float[shape.bands];
        gains = new float[shape.bands];
        scratch = new float[shape.bands];
        errorShare = shape.share(ERROR_SECONDS);
        recentShare = shape.share(RECENT_SECONDS / shape.stride);
        trialFrames = Math.max(2, shape.frames(TRIAL_SECONDS / shape.stride)) * shape.stride;
        speechFrom = shape.bandsBelow(250);
        speechTo = Math.max(speechFrom + 1, shape.bandsBelow(3800));
        reset();
    }

    /** Takes the microphone's frame, once the far end has its own. */
    void add(ComplexRow heard) {
        for (int channel = 0; channel < shape.farChannels; channel++) {
            window.push(channel, far.frame(channel, delay));
        }
        finder.add(far, heard, !trusted && far.silentFrames() < shape.latest);
        heard.power(gains);
        // A microphone that is switched off says nothing of the room, so the path is kept for when it returns.
        if (far.silentFrames() >= delay + shape.taps || Rows.isSilent(gains)) {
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
        if (++framesInTrial % shape.stride == 0) {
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
            endTrial();
            placeWindow();
        }
    }

    /** Returns the power of the echo that is expected to be left in each band. */
    float[] doubt() {
        return filter.doubt;
    }

    /** Tells whether the filter has removed an echo that has not gone since. With headphones it never does. */
    boolean hasFoundEcho() {
        return found;
    }

    boolean hasEverFoundEcho() {
        return everFound;
    }

    /** Tells whether the filter has ever removed most of the sound. */
    boolean hasWorkedWell() {
        return everTrusted;
    }

    private void adapt(ComplexRow heard) {
        turnedHeard.clear();
        turnedHeard.addCorrelation(heard, clock.phase);
        turnedError.clear();
        turnedError.addCorrelation(error, clock.phase);
        filter.adapt(window, turnedError, errorPower);
        shadow.adapt(window, turnedHeard, turnedError);
        Rows.follow(recentFar, shadow.farPower, recentShare);
    }

    private void endTrial() {
        promise += PROMISE_SHARE * (shadow.promise() - promise);
        if (shadow.wins()) {
            shadow.handOver(filter.weights);
            filter.widen(missingGains(REOPEN));
            clock.reopen();
        } else if (promise > PROMISE) {
            filter.widen(missingGains(NUDGE * (promise - PROMISE)));
        }
        shadow.nextTrial(filter.weights);
        filter.age(trialFrames * shape.frameSeconds);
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

    /** A filter that works shows where the echo starts. Otherwise the finder must. */
    private void placeWindow() {
        float left = Rows.sumOfRoots(recentError, scratch) / Rows.sumOfRoots(recentHeard, scratch);
        if (left < HEARD) {
            found = true;
            everFound = true;
            framesLost = -1;
        } else if (framesLost >= 0 && found) {
            framesLost += trialFrames;
            found = framesLost < shape.frames(LOST_SECONDS);
        }
        framesSinceCentred = Math.min(framesSinceCentred + trialFrames, 1 << 30);
        if (left < GOOD) {
            if (!trusted) {
                finder.forget();
            }
            trusted = true;
            everTrusted = true;
            if (framesSinceCentred >= shape.frames(CENTRE_SECONDS)) {
                framesSinceCentred = 0;
                centre(firstStrongTap(), (shape.lead + 2) / 3, (shape.lead + 1) / 2);
            }
        } else {
            if (trusted && !(fit() > LEAST_FIT)) {
                trusted = false;
                framesLost = 0;
            }
            if (finder.lag(found) >= 0) {
                centre(finder.lag(found) - delay, shape.lead - 1, Math.min(shape.taps / 4, 2 * shape.lead));
            }
        }
    }

    /** Returns 1 if the estimate is in the microphone, with or without a near talker, and -1 if it has no part in it. */
    private float fit() {
        Rows.copy(gains, recentHeard);
        Rows.add(gains, recentEcho);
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
        for (int tap = 0; tap < shape.taps; tap++) {
            most = Math.max(most, filter.weights.power(tap, speechFrom, speechTo));
        }
        int tap = 0;
        while (filter.weights.power(tap, speechFrom, speechTo) < 0.5f * most) {
            tap++;
        }
        return tap;
    }

    /** Moves the window so that a tap comes to lie at the lead, if it is more than so many frames early or late. */
    private void centre(int tap, int early, int late) {
        int wanted = Math.max(0, Math.min(shape.latest, delay + tap - shape.lead));
        if (wanted >= delay - early && wanted <= delay + late) {
            return;
        }
        filter.weights.advance(wanted - delay);
        delay = wanted;
        fillWindow();
        filter.restart(missingGains(MOVE_REOPEN));
        shadow.restart(filter.weights);
    }

    private void fillWindow() {
        for (int channel = 0; channel < shape.farChannels; channel++) {
            for (int tap = 0; tap < shape.taps; tap++) {
                window.write(channel, tap, far.frame(channel, delay + tap));
            }
        }
    }

    /** Takes over from a path whose tail may differ. The far end must have been copied. */
    void copy(EchoPath other) {
        delay = other.delay;
        fillWindow();
        filter.copy(other.filter);
        shadow.restart(filter.weights);
        clock.copy(other.clock);
        Rows.copy(errorPower, other.errorPower);
        Rows.copy(recentError, other.recentError);
        Rows.copy(recentHeard, other.recentHeard);
        Rows.copy(recentFar, other.recentFar);
        Rows.copy(recentEcho, other.recentEcho);
        trusted = other.trusted;
        found = other.found;
        everFound = other.everFound;
        everTrusted = other.everTrusted;
        framesLost = other.framesLost;
    }

    void reset() {
        window.clear();
        filter.reset();
        shadow.reset();
        clock.reset();
        finder.reset();
        echo.clear();
        Arrays.fill(errorPower, Rows.SILENCE);
        Arrays.fill(recentError, Rows.SILENCE);
        Arrays.fill(recentHeard, Rows.SILENCE);
        Arrays.fill(recentFar, Rows.SILENCE);
        Arrays.fill(recentEcho, Rows.SILENCE);
        delay = 0;
        framesInTrial = 0;
        promise = 0;
        trusted = false;
        framesSinceCentred = 0;
        found = false;
        everFound = false;
        everTrusted = false;
        framesLost = -1;
    }
}
