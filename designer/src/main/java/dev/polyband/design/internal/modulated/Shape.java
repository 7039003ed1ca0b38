package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.optimize.Symmetry;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.modulated.internal.ModulatedLimits;

/**
 * The dimensions of a modulated bank.
 *
 * @param bands {@code M}
 * @param oversampling 1 for the cosine bank
 * @param length {@code N}, in taps
 * @param delay {@code K}
 */
public record Shape(int bands, int oversampling, int length, int delay) {
    public static Shape of(ModulatedBank bank) {
        return new Shape(bank.bandCount(), bank.oversampling(), bank.prototype().length, bank.delaySamples());
    }

    /**
     * Returns the usual stopband edge, as a fraction of π. A cosine bank cancels aliasing between neighbours only, so its
     * bands must end at π/M. An oversampled band meets its first image 2π/D away, and leaks only the product of the two,
     * so it may be wider. Beyond these edges the spurious level hardly improves, and can collapse.
     */
    public static double usualEdge(int bands, int oversampling) {
        return Math.min(0.75, (oversampling == 1 ? 1 : oversampling == 2 ? 1.3 : 2) / bands);
    }

    /** Returns {@code D}. */
    public int decimation() {
        return ModulatedLimits.decimation(bands, oversampling);
    }

    public boolean linearPhase() {
        return delay == length - 1;
    }

    public Symmetry symmetry() {
        return new Symmetry(length, linearPhase());
    }

    public ModulatedBank bank(double[] prototype) {
        return oversampling == 1
                ? ModulatedBank.cosine(bands, prototype, delay)
                : ModulatedBank.oversampled(bands, oversampling, prototype, delay);
    }
}
