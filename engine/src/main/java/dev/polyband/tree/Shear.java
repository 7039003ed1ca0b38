package dev.polyband.tree;

/**
 * A lifting step on two signals: it delays the target, and adds the other signal, {@code lag} samples late and times the gain.
 *
 * @param target 0 for the signal that becomes the lowpass band, 1 for the other
 */
record Shear(int target, int delay, int lag, double gain) {
    /** Returns the step without its rounding. */
    Step forward() {
        return step(Rational.delay(1, delay), gain, Rational.ONE);
    }

    /** Returns the step that leaves both signals as they were before {@link #forward}, but {@code delay} samples late. */
    Step backward() {
        return step(Rational.ONE, -gain, Rational.delay(1, delay));
    }

    private Step step(Rational own, double factor, Rational other) {
        Rational cross = Rational.delay(factor, lag);
        return target == 0 ? new Step(own, cross, Rational.ZERO, other) : new Step(other, Rational.ZERO, cross, own);
    }
}
