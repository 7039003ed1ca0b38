package dev.polyband.effects.internal.voice;

/** Quick logarithms of powers, from the bits of a float. */
final class Logarithm {
    private Logarithm() {}

    /** The natural logarithm, to within 0.006: the exponent, and a parabola through the mantissa. */
    static float of(float value) {
        int bits = Float.floatToRawIntBits(value);
        float mantissa = Float.intBitsToFloat((bits & 0x7f_ffff) | 0x3f80_0000) - 1;
        return 0.693147f * ((bits >> 23) - 127 + mantissa * (1.3466f - 0.3466f * mantissa));
    }

    /** The inverse of {@link #of}, to within a third of 1%, and never beyond e^±60. */
    static float inverse(float value) {
        float octaves = 1.442695f * (value < -60 ? -60 : value > 60 ? 60 : value) + 127;
        int whole = (int) octaves;
        float part = octaves - whole;
        return Float.intBitsToFloat(whole << 23) * (1 + part * (0.6565f + 0.3435f * part));
    }
}
