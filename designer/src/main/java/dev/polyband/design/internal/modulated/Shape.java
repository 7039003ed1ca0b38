package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.GainLimit;
import dev.polyband.design.internal.optimize.Symmetry;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.modulated.internal.ModulatedLimits;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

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

    /** Refuses a number of bands that the engine cannot run. */
    public static int checkedBands(int bands) {
        ModulatedLimits.checkBands(bands);
        return bands;
    }

    /** The same for a factor of oversampling. */
    public static int checkedOversampling(int bands, int oversampling) {
        ModulatedLimits.checkOversampling(bands, oversampling);
        return oversampling;
    }

    /** Returns {@code D}. */
    public int decimation() {
        return ModulatedLimits.decimation(bands, oversampling);
    }

    /**
     * Returns the usual stopband edge, as a fraction of π. A cosine bank cancels aliasing between neighbours only, so its
     * bands must end at π/M. An oversampled band meets its first image 2π/D away, and leaks only the product of the two,
     * so it may be wider. Beyond these edges the spurious level hardly improves, and can collapse.
     */
    public static double usualEdge(int bands, int oversampling) {
        return Math.min(0.75, (oversampling == 1 ? 1 : oversampling == 2 ? 1.3 : 2) / bands);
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

    /**
     * Limits the gains at 0 of a cosine bank's lowest analysis and synthesis filters, which the highest band repeats at π. A
     * complex band has no mirror image to interfere with there, so an oversampled bank has none.
     */
    List<GainLimit> outerBands(double tiltDb) {
        double step = Math.PI / (2 * bands);
        double most = Vectors.fromDb(tiltDb);
        return DoubleStream.of(Math.PI / 4, -Math.PI / 4)
                .filter(phase -> oversampling == 1)
                .mapToObj(phase -> Vectors.of(length, n -> 2 * Math.cos(step * (n - delay / 2.0) + phase)))
                .map(carrier ->
                        new GainLimit(carrier, new double[carrier.length], 1 / most, most, /* relative= */ true))
                .toList();
    }

    /** Returns how far those gains are from the prototype's, at worst. */
    public double tiltDb(double[] taps) {
        return outerBands(0).stream()
                .mapToDouble(limit -> Math.abs(Vectors.db(Math.abs(limit.gain(taps)))))
                .max()
                .orElse(0);
    }

    public ModulatedBank bank(double[] prototype) {
        return oversampling() == 1
                ? ModulatedBank.cosine(bands(), prototype, delay)
                : ModulatedBank.oversampled(bands(), oversampling(), prototype, delay);
    }
}
