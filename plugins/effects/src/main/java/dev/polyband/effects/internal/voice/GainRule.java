package dev.polyband.effects.internal.voice;

/** Turns the powers and the noise of one channel into gains, step by step. */
abstract class GainRule extends Part<Grid> {
    GainRule(Grid grid) {
        super(grid);
    }

    /** Writes a step's gains, which the caller then limits. */
    abstract void gains(float[] power, float[] noise, float[] gains);

    /** Tells whether the last step clearly held a voice. */
    boolean isVoiced() {
        return false;
    }

    void reset() {
        resetRows();
    }
}
