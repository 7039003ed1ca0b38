package dev.polyband.coding.internal;

import dev.polyband.Analyzer;
import dev.polyband.Bank;

/** What the codec, its file and the live quantiser must agree on. */
public final class Coding {
    /** The power of the threshold that the noise follows. */
    public static final double SHAPING = 0.7;

    /** What the quantiser adds to a magnitude before it cuts off. */
    public static final double BIAS = 0.4;

    private Coding() {}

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
