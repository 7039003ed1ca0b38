package dev.polyband.effects.internal.voice;

/** Tells whether the near end talks: it does if more is left than the echo and the noise explain, and for a while after. */
final class TalkDetector {
    private static final double ERROR_SECONDS = 0.012;
    private static final double ECHO_SECONDS = 0.06;
    private static final double LATE_SECONDS = 0.6;
    private static final double HOLD_SECONDS = 0.5;
    /** What is explained: a share of the estimate, and multiples of the usual leak, the doubt and the noise. */
    private static final float LEAST_SHARE = 0.03f;

    private static final float LEAK_MARGIN = 5f;
    private static final float DOUBT_MARGIN = 4f;
    private static final float NOISE_MARGIN = 10f;
    /** How fast the leak is learnt, in natural logarithms a second. */
    private static final float LEAK_RATE = 2f;

    private static final float MOST_LEAK = 0.02f;
    private static final float FIRST_LEAK = 0.003f;

    private final float errorShare;
    private final float echoShare;
    private final float lateShare;
    private final float leakStep;
    private final int holdFrames;
    private float error;
    private float echo;
    private float lateEcho;
    private float doubt;
    private float leak;
    private int framesLeft;

    TalkDetector(EchoShape shape) {
        errorShare = shape.share(ERROR_SECONDS);
        echoShare = shape.share(ECHO_SECONDS);
        lateShare = shape.share(LATE_SECONDS);
        leakStep = (float) Math.exp(LEAK_RATE * shape.frameSeconds);
        holdFrames = shape.frames(HOLD_SECONDS);
        reset();
    }

    /** Takes the newest frame's total powers. */
    boolean talks(float errorPower, float echoPower, float doubtPower, float noisePower) {
        error += errorShare * (errorPower - error);
        echo = Math.max(echoPower, echo + echoShare * (echoPower - echo));
        doubt = Math.max(doubtPower, doubt + echoShare * (doubtPower + Rows.SILENCE - doubt));
        // What outlasts the filter's tail is still there when the estimate has died away.
        lateEcho = Math.max(echo, lateEcho + lateShare * (echo - lateEcho));
        if (error < MOST_LEAK * lateEcho && lateEcho > 100 * noisePower) {
            leak = Math.max(1e-5f, error > leak * lateEcho ? leak * leakStep : leak / leakStep);
        }
        float explained =
                LEAST_SHARE * echo + LEAK_MARGIN * leak * lateEcho + DOUBT_MARGIN * doubt + NOISE_MARGIN * noisePower;
        framesLeft = error > explained ? holdFrames : Math.max(0, framesLeft - 1);
        return framesLeft > 0;
    }

    /** Returns the median share of the echo's power that the filter leaves, as a distorting loudspeaker makes it do. */
    float leak() {
        return leak;
    }

    void copy(TalkDetector other) {
        error = other.error;
        echo = other.echo;
        lateEcho = other.lateEcho;
        doubt = other.doubt;
        leak = other.leak;
        framesLeft = other.framesLeft;
    }

    void reset() {
        error = 0;
        echo = 0;
        lateEcho = 0;
        doubt = 0;
        leak = FIRST_LEAK;
        framesLeft = 0;
    }
}
