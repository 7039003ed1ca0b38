package dev.polyband.modulated;

import dev.polyband.internal.stream.Layout;
import org.jspecify.annotations.Nullable;

/**
 * What each band of a modulated bank adds to the round trip: {@code (G(ω − ω_k) + G(ω + ω_k))/M}, where {@code G(x)} is
 * the real part of {@code H(x)²·exp(jxK)}. {@code G} is tabulated on first use.
 */
final class BandShares implements Layout.Shares {
    private static final int POINTS_A_BAND = 32;
    /** In bands. Further out, even a sine window's share is under 1e-5. */
    private static final int REACH = 12;

    private final ModulatedBank bank;
    private final boolean mdft;
    private volatile double @Nullable [] table;

    /** {@code mdft} moves the bands down by half their width, which halves the outer two. */
    BandShares(ModulatedBank bank, boolean mdft) {
        this.bank = bank;
        this.mdft = mdft;
    }

    @Override
    public double of(int band, double frequency) {
        double[] values = table;
        if (values == null) {
            values = tabulate();
            table = values;
        }
        double place = 2 * frequency * bank.bandCount();
        double center = mdft ? band : band + 0.5;
        return (at(values, place - center) + at(values, place + center)) / (center % bank.bandCount() == 0 ? 2 : 1);
    }

    private double at(double[] values, double bands) {
        double place = Math.abs(Math.IEEEremainder(bands, 2.0 * bank.bandCount())) * POINTS_A_BAND;
        int i = (int) place;
        return i + 1 < values.length ? values[i] + (place - i) * (values[i + 1] - values[i]) : 0;
    }

    private double[] tabulate() {
        double[] taps = bank.prototype();
        double[] values = new double[REACH * POINTS_A_BAND];
        for (int i = 0; i < values.length; i++) {
            double x = Math.PI * i / POINTS_A_BAND / bank.bandCount();
            double cos = Math.cos(x);
            double sin = Math.sin(x);
            double re = 0;
            double im = 0;
            for (int n = taps.length - 1; n >= 0; n--) { // Horner's rule in exp(−jx).
                double next = re * cos + im * sin + taps[n];
                im = im * cos - re * sin;
                re = next;
            }
            double turn = x * bank.delaySamples();
            values[i] = ((re * re - im * im) * Math.cos(turn) - 2 * re * im * Math.sin(turn)) / bank.bandCount();
        }
        return values;
    }
}
