package dev.polyband.effects.internal.voice;

/** Turns the powers and the noise of one channel into gains, step by step. */
interface GainRule {
    /** Writes a step's gains, which the caller then limits. */
    void gains(float[] power, float[] noise, float[] gains);

    /** Tells whether the last step clearly held a voice. */
    default boolean isVoiced() {
        return false;
    }

    void reset();
}
