package dev.polyband.design.modulated;

import dev.polyband.design.DesignException;
import dev.polyband.design.Inspection;
import dev.polyband.design.internal.CoefficientText;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.Shape;
import dev.polyband.design.internal.twochannel.PairFigures;
import dev.polyband.internal.TextFiles;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.modulated.internal.ModulatedLimits;
import dev.polyband.tree.TwoChannelBank;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Makes a bank from somebody else's prototype. It undoes the sign pattern of a standard's window, finds the band count
 * and the delay unless they are given, and scales the taps to unit gain. {@link Inspection} tells how good the bank is.
 */
public final class PrototypeImport {
    private final double[] taps;
    private @Nullable Integer bands;
    private @Nullable Integer delay;

    private PrototypeImport(double[] taps) {
        Options.countWithin("the number of taps", taps.length, 4, ModulatedLimits.MAX_TAPS);
        double largest = Vectors.maxAbs(taps);
        if (!(largest > 0 && Double.isFinite(largest))) {
            throw new IllegalArgumentException("the taps must be finite, and not all zero");
        }
        // A power of two, so that huge or tiny taps are tamed without rounding.
        this.taps = Vectors.of(taps.length, n -> Math.scalb(taps[n], -Math.getExponent(largest)));
    }

    /** Starts from taps of any scale. */
    public static PrototypeImport of(double[] taps) {
        return new PrototypeImport(taps);
    }

    /** Starts from a text file that holds one column or one row of numbers; docs/designer.md lists the forms. */
    public static PrototypeImport read(Path file) throws IOException {
        return TextFiles.parse(file, text -> new PrototypeImport(CoefficientText.parse(text)));
    }

    /** States the band count, instead of taking it from the prototype's half-power point. */
    public PrototypeImport bands(int bandCount) {
        ModulatedLimits.checkBands(bandCount);
        bands = bandCount;
        return this;
    }

    /** States the delay, instead of taking the one with the least distortion. */
    public PrototypeImport delay(int samples) {
        delay = samples;
        return this;
    }

    /**
     * Returns a cosine bank.
     *
     * @throws DesignException if the taps are no lowpass filter for that many bands
     */
    public ModulatedBank cosine() {
        return bank(1);
    }

    /**
     * Returns the cosine bank with these taps for analysis, and others for synthesis. Its band count is that of the first, and
     * the delay, unless it is stated, is where the two in series peak.
     */
    public ModulatedBank cosine(PrototypeImport synthesis) {
        double[] h = PrototypeFit.withoutBlockSigns(taps);
        double[] f = PrototypeFit.withoutBlockSigns(synthesis.taps);
        int bandCount = PrototypeFit.bandCount(h, bands);
        PrototypeFit.bandCount(f, bandCount);
        double[] matched = Vectors.scaled(f, Vectors.sum(h) / Vectors.sum(f));
        int lag = delay == null ? PrototypeFit.bestDelay(Polynomials.multiply(h, matched), bandCount) : delay;
        return ModulatedBank.cosine(bandCount, h, matched, lag).withUnitGain().withRequest(Map.of("method", "import"));
    }

    /** Returns a bank oversampled 2 or 4 times, as {@link #cosine} does. */
    public ModulatedBank oversampled(int oversampling) {
        ModulatedLimits.checkOversampling(2, oversampling);
        return bank(oversampling);
    }

    /**
     * Returns the two-channel bank of this lowpass filter: a QMF bank, or an orthogonal one if that is more exact.
     *
     * @throws DesignException if the taps are no half-band lowpass filter
     */
    public TwoChannelBank twoChannel() {
        Options.refuseIf(bands != null && bands != 2, "a two-channel bank has 2 bands, not " + bands);
        double middle = Polynomials.gain(taps, Math.PI / 2) / Polynomials.gain(taps, 0);
        if (!(middle > 0.55 && middle < 0.85 && Polynomials.gain(taps, Math.PI) < 0.3 * Polynomials.gain(taps, 0))) {
            throw new DesignException(
                    "the taps are no lowpass filter with its half-power point at pi/2, which a two-channel bank needs");
        }
        return Stream.of(taps, Polynomials.reverse(Arrays.copyOf(taps, (taps.length + 1) & -2)))
                .map(this::pairWith)
                .min(Comparator.comparingDouble(
                        bank -> PairFigures.of(bank, 0.75).distortion()))
                .orElseThrow()
                .withRequest(Map.of("method", "import"));
    }

    private TwoChannelBank pairWith(double[] other) {
        double[] odd = Polynomials.phase(Polynomials.multiply(taps, other), 1);
        int lag = delay == null
                ? 2 * Polynomials.peak(odd) + 1
                : Options.countWithin("the delay", delay, 1, 2 * odd.length - 1);
        double factor = Math.copySign(1 / Math.sqrt(Math.abs(odd[lag / 2])), Vectors.sum(taps));
        return TwoChannelBank.fir(
                Vectors.scaled(taps, factor), Vectors.scaled(Polynomials.alternate(other), factor), lag);
    }

    private ModulatedBank bank(int oversampling) {
        double[] lowpass = PrototypeFit.withoutBlockSigns(taps);
        int bandCount = PrototypeFit.bandCount(lowpass, bands);
        int found = delay == null ? PrototypeFit.bestDelay(Polynomials.multiply(lowpass, lowpass), bandCount) : delay;
        ModulatedLimits.check(bandCount, lowpass.length, lowpass.length, found);
        Shape shape = new Shape(bandCount, oversampling, lowpass.length, found);
        return shape.bank(PrototypeFit.normalized(shape, lowpass)).withRequest(Map.of("method", "import"));
    }
}
