package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * Keeps sound from leaking across a cut, where the microphone jumps between loud and nearly silent. The frames around a
 * cut reach both of its sides, and only their exact sum is quiet on the quiet one. So they all pass unchanged, or, if they
 * hold little but echo, they are all dropped.
 */
final class Cuts {
    /** The frames that a bank spreads a sound over, to each side. */
    static final int REACH_FRAMES = 6;

    /** How far above the quiet side the microphone must be, and what is left of it, as ratios of powers. */
    private static final float JUMP = 1e5f;

    private static final float LEAK = 1e3f;
    private static final float ECHO_ALONE = 0.25f;

    // The total powers of the last frames, in rings.
    private final float[] heard = new float[REACH_FRAMES + 1];
    private final float[] errors = new float[REACH_FRAMES + 1];
    private final int holdFrames;
    private int newest;
    private int framesLeft;
    private Guard.Verdict verdict = Guard.Verdict.PASS;

    Cuts(int lookaheadFrames) {
        holdFrames = lookaheadFrames + REACH_FRAMES / 2;
        reset();
    }

    /** Takes the newest frame's total powers, and judges the frame that is about to leave. */
    Guard.Verdict judge(float heardPower, float errorPower) {
        newest = (newest + 1) % heard.length;
        heard[newest] = heardPower;
        errors[newest] = errorPower;
        float quietest = heardPower;
        for (float power : heard) {
            quietest = Math.min(quietest, power);
        }
        float allHeard = Rows.sum(heard);
        float allErrors = Rows.sum(errors);
        framesLeft = Math.max(0, framesLeft - 1);
        if (allHeard > JUMP * quietest && allErrors > LEAK * quietest) {
            if (framesLeft == 0) {
                verdict = allErrors < ECHO_ALONE * allHeard ? Guard.Verdict.DROP : Guard.Verdict.PASS;
            }
            framesLeft = holdFrames;
        }
        return framesLeft > 0 ? verdict : Guard.Verdict.CANCEL;
    }

    void copy(Cuts other) {
        Rows.copy(heard, other.heard);
        Rows.copy(errors, other.errors);
        newest = other.newest;
        framesLeft = other.framesLeft;
        verdict = other.verdict;
    }

    void reset() {
        Arrays.fill(heard, Rows.SILENCE);
        Arrays.fill(errors, Rows.SILENCE);
        newest = 0;
        framesLeft = 0;
    }
}
