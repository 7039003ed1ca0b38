package dev.polyband.coding.internal;

/** The formulas of hearing that the masking models and PEAQ share. Numbers in brackets are equations of ITU-R BS.1387-1. */
public final class Ear {
    /** The part of the threshold's rise towards the bass that is the ear's own noise. The rest is lost on the way in. */
    private static final double NOISE_SHARE = 0.4;

    /** The treble's loss reaches this only above 20 kHz. */
    private static final double MOST_TREBLE_LOSS_DB = 50;

    private Ear() {}

    public static double power(double db) {
        return Math.pow(10, db / 10);
    }

    /** Schroeder's pitch scale (10). */
    public static double bark(double hz) {
        double x = hz / 650;
        return 7 * Math.log(x + Math.sqrt(1 + x * x));
    }

    public static double hz(double bark) {
        return 650 * Math.sinh(bark / 7);
    }

    /** Terhardt's threshold in quiet. */
    public static double quietDbSpl(double hz) {
        return bassDb(hz) - resonanceDb(hz) + 1e-3 * Math.pow(hz / 1000, 4);
    }

    /** The gain of the outer and middle ear (7). */
    public static double gainDb(double hz) {
        double trebleDb = Math.min(MOST_TREBLE_LOSS_DB, 1e-3 * Math.pow(hz / 1000, 3.6));
        return resonanceDb(hz) - (1 - NOISE_SHARE) * bassDb(hz) - trebleDb;
    }

    /** The ear's own noise (13). */
    public static double noiseDbSpl(double hz) {
        return NOISE_SHARE * bassDb(hz);
    }

    /** The threshold's rise towards the bass. */
    public static double bassDb(double hz) {
        return 3.64 * Math.pow(hz / 1000, -0.8);
    }

    private static double resonanceDb(double hz) {
        return 6.5 * Math.exp(-0.6 * Math.pow(hz / 1000 - 3.3, 2));
    }
}
