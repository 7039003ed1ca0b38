package dev.polyband.modulated.internal;

import dev.polyband.internal.Checks;

/** The shapes that a modulated bank may have, for the engine and the designer alike. */
public final class ModulatedLimits {
    public static final int MAX_BANDS = 4096;
    public static final int MAX_TAPS = 1 << 18;

    private ModulatedLimits() {}

    public static void checkBands(int bandCount) {
        Checks.inRange("bands", bandCount, 2, MAX_BANDS);
    }

    /** Checks the factor of an oversampled bank. */
    public static void checkOversampling(int bandCount, int oversampling) {
        if (oversampling != 2 && oversampling != 4) {
            throw new IllegalArgumentException("oversampling must be 2 or 4, not " + oversampling);
        }
        if (2 * bandCount % oversampling != 0) {
            throw new IllegalArgumentException("oversampling by 4 needs an even number of bands, not " + bandCount);
        }
    }

    public static void check(int bandCount, int length, int synthesisLength, int delay) {
        checkBands(bandCount);
        Checks.inRange("the length", length, 1, MAX_TAPS);
        Checks.inRange("the synthesis prototype's length", synthesisLength, 1, MAX_TAPS);
        Checks.inRange("the delay of " + length + " taps", delay, 0, length + synthesisLength - 2);
    }

    /** Returns the decimation; {@code oversampling} is 1 for the cosine bank. */
    public static int decimation(int bandCount, int oversampling) {
        return oversampling == 1 ? bandCount : 2 * bandCount / oversampling;
    }
}
