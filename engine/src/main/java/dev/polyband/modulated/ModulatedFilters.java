package dev.polyband.modulated;

import dev.polyband.BandFilters;
import dev.polyband.internal.polyphase.Carriers;
import java.util.function.IntToDoubleFunction;

/** One band's filters, straight from the formulas of {@link ModulatedBank}. */
final class ModulatedFilters implements BandFilters {
    private final double[] prototype;
    private final double[] synthesisPrototype;
    private final double gain;
    private final Carriers.Kind kind;
    private final IntToDoubleFunction angle;
    private final double analysisPhase;

    /** {@code gain} multiplies the prototype, and {@code angle} gives {@code θ_k[n]}. */
    ModulatedFilters(
            double[] prototype,
            double[] synthesisPrototype,
            double gain,
            Carriers.Kind kind,
            int band,
            IntToDoubleFunction angle) {
        this.synthesisPrototype = synthesisPrototype;
        this.prototype = prototype;
        this.gain = gain;
        this.kind = kind;
        this.angle = angle;
        analysisPhase = kind == Carriers.Kind.COMPLEX ? 0 : (band % 2 == 0 ? 1 : -1) * Math.PI / 4;
    }

    @Override
    public double[] analysis() {
        return modulate(prototype, analysisPhase);
    }

    @Override
    public double[] synthesis() {
        return modulate(synthesisPrototype, -analysisPhase);
    }

    @Override
    public double[] analysisImag() {
        return kind == Carriers.Kind.COMPLEX ? modulate(prototype, -Math.PI / 2) : new double[prototype.length];
    }

    @Override
    public double[] synthesisImag() {
        return kind == Carriers.Kind.COMPLEX ? analysisImag() : new double[synthesisPrototype.length];
    }

    private double[] modulate(double[] envelope, double phase) {
        double[] taps = new double[envelope.length];
        for (int n = 0; n < taps.length; n++) {
            taps[n] = envelope[n] * (gain * Math.cos(angle.applyAsDouble(n) + phase));
        }
        return taps;
    }
}
