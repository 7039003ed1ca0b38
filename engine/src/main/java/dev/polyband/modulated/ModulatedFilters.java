package dev.polyband.modulated;

import dev.polyband.BandFilters;
import dev.polyband.internal.polyphase.Carriers;

/** One band's filters, straight from the formulas of {@link ModulatedBank}. */
final class ModulatedFilters implements BandFilters {
    private final ModulatedBank bank;
    private final int band;
    private final double analysisPhase;

    ModulatedFilters(ModulatedBank bank, int band) {
        this.bank = bank;
        this.band = band;
        analysisPhase = bank.isOversampled() ? 0 : (band % 2 == 0 ? 1 : -1) * Math.PI / 4;
    }

    @Override
    public double[] analysis() {
        return modulate(analysisPhase);
    }

    @Override
    public double[] synthesis() {
        return modulate(-analysisPhase);
    }

    @Override
    public double[] analysisImag() {
        return bank.isOversampled() ? modulate(-Math.PI / 2) : new double[bank.prototype().length];
    }

    @Override
    public double[] synthesisImag() {
        return analysisImag();
    }

    private double[] modulate(double phase) {
        double[] taps = bank.prototype();
        double gain = bank.filterGain();
        for (int n = 0; n < taps.length; n++) {
            taps[n] *= gain * Math.cos(Carriers.angle(bank.bandCount(), band, 2 * n - bank.delaySamples()) + phase);
        }
        return taps;
    }
}
