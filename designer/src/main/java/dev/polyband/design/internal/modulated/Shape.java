package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.optimize.Symmetry;
import dev.polyband.modulated.ModulatedBank;
import java.util.Map;
import java.util.TreeMap;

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

    /**
     * Returns the taps that exact reconstruction fixes, by their index. A phase of a cosine bank that is its own partner, as with
     * odd {@code M} or even {@code K}, must be a single tap at the centre or a single pair about it. The equations are singular
     * there, so no optimiser would find that well.
     */
    Map<Integer, Double> fixedTaps() {
        Map<Integer, Double> fixed = new TreeMap<>();
        for (int n = 0; n < length && decimation() == bands(); n++) {
            int twiceOffset = Math.abs(2 * n - delay);
            if (twiceOffset % bands() == 0) {
                fixed.put(
                        n,
                        twiceOffset == 0
                                ? Math.sqrt(0.5 / bands())
                                : twiceOffset == bands() ? Math.sqrt(0.25 / bands()) : 0);
            }
        }
        return fixed;
    }

    public ModulatedBank bank(double[] prototype) {
        return oversampling() == 1
                ? ModulatedBank.cosine(bands(), prototype, delay)
                : ModulatedBank.oversampled(bands(), oversampling(), prototype, delay);
    }
}
