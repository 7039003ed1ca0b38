package dev.polyband.effects.internal.fit;

/**
 * One band's FIR filter.
 *
 * @param middle the tap that stands for no delay: the first of a causal filter, and the centre of a linear-phase one
 * @param worstHz where it misses its target most
 */
@SuppressWarnings("ArrayRecordComponent") // Nothing compares or changes them.
record BandTaps(double[] real, double[] imag, int middle, double worstHz) {
    static BandTaps gain(double gain) {
        return new BandTaps(new double[] {gain}, new double[1], 0, 0);
    }

    int count() {
        return real.length;
    }

    /** Returns the response to a tone that turns by an angle in each frame. */
    Complex at(double angle) {
        return Complex.response(real, imag, angle).times(Complex.polar(1, angle * middle));
    }
}
