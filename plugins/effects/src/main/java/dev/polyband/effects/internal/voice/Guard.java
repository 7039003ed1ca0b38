package dev.polyband.effects.internal.voice;

/**
 * Notices when subtracting the estimate makes the microphone louder, as it does just after the loudspeaker is muted. A
 * near talker can cancel an echo for a moment by chance, so a small excess must last before it counts.
 */
final class Guard extends Part<EchoGrid> {
    /** What becomes of a frame. */
    enum Verdict {
        CANCEL,
        /** The microphone passes as it is. */
        PASS,
        /** The frame straddles the sudden end of an echo, so it would be loud with the estimate and without it. */
        DROP
    }

    /** Ratios of the error's power to the microphone's: one that counts at once, and one that may last. */
    private static final float SUDDEN = 4f;

    private static final float ALLOWED = 1.05f;
    /** The excess that is tolerated, as a time of the microphone's energy. */
    private static final double BUDGET_SECONDS = 0.05;

    private static final float ECHO_ALONE = 0.25f;
    private static final float HELPFUL = 0.5f;
    private static final int HOLD_FRAMES = 2 * EchoGrid.LOOKAHEAD + 1;

    private final float quickShare = grid.share(0.006);
    private final float levelShare = grid.share(0.1);
    private final float budgetFrames = (float) (BUDGET_SECONDS / grid.stepSeconds);
    private float quickHeard;
    private float quickError;
    private float heardLevel;
    private float errorLevel;
    private float excess;
    private int framesToPass;
    private int framesToDrop;
    /** Above 0 if the microphone has just held little but echo, so that no talker is lost with a dropped frame. */
    private int framesOfEcho;

    Guard(EchoGrid grid) {
        super(grid);
    }

    /** Takes the newest frame's total powers, and judges the frame that is about to leave. */
    Verdict judge(float heard, float error) {
        // Where bands are wide, one frame is mostly chance. It counts alone only if it ends a time of plain echo.
        quickHeard += quickShare * (heard - quickHeard);
        quickError += quickShare * (error - quickError);
        boolean sudden =
                quickError > SUDDEN * quickHeard || (framesOfEcho > 0 && error > SUDDEN * Math.max(heard, errorLevel));
        heardLevel += levelShare * (heard - heardLevel);
        errorLevel += levelShare * (error - errorLevel);
        float budget = budgetFrames * heardLevel;
        excess = Math.max(0, Math.min(1.5f * budget, excess + error - ALLOWED * heard));
        framesToPass = Math.max(0, framesToPass - 1);
        framesToDrop = Math.max(0, framesToDrop - 1);
        framesOfEcho = errorLevel < ECHO_ALONE * heardLevel ? HOLD_FRAMES : Math.max(0, framesOfEcho - 1);
        if (sudden || excess > budget || (framesToPass > 0 && error > heard)) {
            if (framesToPass == 0 && framesOfEcho > 0) {
                framesToDrop = HOLD_FRAMES - 1;
            }
            framesToPass = HOLD_FRAMES;
        }
        return framesToDrop > 0 ? Verdict.DROP : framesToPass > 0 ? Verdict.PASS : Verdict.CANCEL;
    }

    /** Tells whether subtracting has just made the microphone clearly quieter, which chance seldom does. */
    boolean helps() {
        return errorLevel < HELPFUL * heardLevel;
    }

    void reset() {
        quickHeard = 0;
        quickError = 0;
        heardLevel = 0;
        errorLevel = 0;
        excess = 0;
        framesToPass = 0;
        framesToDrop = 0;
        framesOfEcho = 0;
    }
}
