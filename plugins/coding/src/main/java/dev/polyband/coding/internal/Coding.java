package dev.polyband.coding.internal;

import dev.polyband.Analyzer;
import dev.polyband.Bank;

/** What the codec, its file and the live quantiser must agree on. */
public final class Coding {
    /** The power of the threshold that the noise follows. */
    public static final double SHAPING = 0.7;

    /** What the quantiser adds to a magnitude before it cuts off. */
    public static final double BIAS = 0.4;

    /** Nothing that starts above this is filled with noise. */
    private static final double HIGHEST_FILL_HZ = 20_200;

    /** Nor is what has less power than this, which is below that of 16-bit rounding. */
    private static final double FAINTEST_FILL = 3e-11;

    /** Nor what is this far below the noise that it may have, which lets the very lowest rates do without filling. */
    private static final double FAINTEST_SHARE = 1e-7;

    private Coding() {}

    /** Tells whether a cell that was rounded to nothing is to be filled with noise. */
    public static boolean deservesFill(double lowHz, double signal, double allowedNoise) {
        return lowHz < HIGHEST_FILL_HZ && signal > Math.max(FAINTEST_FILL, FAINTEST_SHARE * allowedNoise);
    }

    public static void requireCritical(Bank bank) {
        if (bank.isOversampled()) {
            throw new IllegalArgumentException(
                    "coding needs a critically sampled bank, such as cosine-32, not an oversampled one");
        }
    }

    /** Refuses input that an analyser had to silence, which would otherwise go untold. */
    public static void requireSane(Analyzer analyzer) {
        if (analyzer.faults().total() > 0) {
            throw new IllegalStateException("the input has samples above 2^60; it is damaged, or is not audio");
        }
    }
}
