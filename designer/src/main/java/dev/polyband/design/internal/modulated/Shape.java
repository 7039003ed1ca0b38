package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.optimize.Symmetry;
import dev.polyband.modulated.ModulatedBank;

/**
 * The dimensions of a modulated bank.
 *
 * @param length {@code N}, in taps
 * @param delay {@code K}
 */
public record Shape(Spacing spacing, int length, int delay) {
    public static Shape of(ModulatedBank bank) {
        return new Shape(Spacing.of(bank), bank.prototype().length, bank.delaySamples());
    }

    public int bands() {
        return spacing.bands();
    }

    public int oversampling() {
        return spacing.oversampling();
    }

    /** Returns {@code D}. */
    public int decimation() {
        return spacing.decimation();
    }

    public boolean linearPhase() {
        return delay == length - 1;
    }

    public Symmetry symmetry() {
        return new Symmetry(length, linearPhase());
    }

    public ModulatedBank bank(double[] prototype) {
        return oversampling() == 1
                ? ModulatedBank.cosine(bands(), prototype, delay)
                : ModulatedBank.oversampled(bands(), oversampling(), prototype, delay);
    }
}
