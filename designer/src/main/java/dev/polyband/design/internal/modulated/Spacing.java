package dev.polyband.design.internal.modulated;

import dev.polyband.modulated.ModulatedBank;
import dev.polyband.modulated.internal.ModulatedLimits;

/**
 * How a modulated bank's bands lie, whatever its prototype.
 *
 * @param bands {@code M}
 * @param oversampling 1 for the cosine bank
 */
public record Spacing(int bands, int oversampling) {
    /** Returns that of a critically sampled bank, if the engine can run one. */
    public static Spacing cosine(int bands) {
        ModulatedLimits.checkBands(bands);
        return new Spacing(bands, 1);
    }

    /** Returns that of an oversampled bank, if the engine can run one. */
    public static Spacing oversampled(int bands, int oversampling) {
        ModulatedLimits.checkOversampling(bands, oversampling);
        ModulatedLimits.checkBands(bands);
        return new Spacing(bands, oversampling);
    }

    public static Spacing of(ModulatedBank bank) {
        return new Spacing(bank.bandCount(), bank.oversampling());
    }

    Spacing withBands(int count) {
        return new Spacing(count, oversampling);
    }

    /** Returns {@code D}. */
    int decimation() {
        return ModulatedLimits.decimation(bands, oversampling);
    }

    /**
     * Returns the usual stopband edge, as a fraction of π. A cosine bank cancels aliasing between neighbours only, so its
     * bands must end at π/M. An oversampled band meets its first image 2π/D away, and leaks only the product of the two,
     * so it may be wider. Beyond these edges the spurious level hardly improves, and can collapse.
     */
    public double usualEdge() {
        return Math.min(0.75, (oversampling == 1 ? 1 : oversampling == 2 ? 1.3 : 2) / bands);
    }
}
