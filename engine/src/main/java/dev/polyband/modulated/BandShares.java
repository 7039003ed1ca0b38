package dev.polyband.modulated;

import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * What each band of a modulated bank adds to the round trip: {@code (G(ω − ω_k) + G(ω + ω_k))/M}, where {@code G(x)} is
 * the real part of {@code H(x)·F(x)·exp(jxK)}, for the two sides' prototypes. {@code G} is tabulated on first use.
 */
final class BandShares implements Layout.Shares {
    private static final int POINTS_A_BAND = 32;
    /** In bands. Further out, even a sine window's share is under 1e-5. */
    private static final int REACH = 12;

    private final double[] taps;
    private final double[] synthesis;
    private final int bandCount;
    private final int delay;

    /** The lowest band's centre, in bands. */
    private final double firstCenter;

    private volatile double @Nullable [] table;

    private BandShares(double[] taps, double[] synthesis, int bandCount, int delay, double firstCenter) {
        this.taps = taps;
        this.synthesis = synthesis;
        this.bandCount = bandCount;
        this.delay = delay;
        this.firstCenter = firstCenter;
    }

    /** Returns the shares of a cosine or an oversampled bank. */
    static BandShares ofCosine(double[] prototype, double[] synthesis, int bandCount, int delay) {
        return new BandShares(prototype, synthesis, bandCount, delay, 0.5);
    }

    /** Returns those of that bank's MDFT, whose bands are half their width lower, which halves the outer two. */
    static BandShares ofMdft(double[] prototype, int bandCount, int delay) {
        return new BandShares(prototype, prototype, bandCount, delay, 0);
    }

    @Override
    public double of(int band, double frequency) {
        double[] values = table;
        if (values == null) {
            values = tabulate();
            table = values;
        }
        double position = 2 * frequency * bandCount;
        double center = band + firstCenter;
        return (at(values, position - center) + at(values, position + center)) / (center % bandCount == 0 ? 2 : 1);
    }

    private double at(double[] values, double bands) {
        double position = Math.abs(Math.IEEEremainder(bands, 2.0 * bandCount)) * POINTS_A_BAND;
        int i = (int) position;
        return i + 1 < values.length ? values[i] + (position - i) * (values[i + 1] - values[i]) : 0;
    }

    private double[] tabulate() {

        double[] values = new double[REACH * POINTS_A_BAND];
        for (int i = 0; i < values.length; i++) {
            double x = Math.PI * i / POINTS_A_BAND / bandCount;
            double[] h = response(taps, x);
            double[] f = Arrays.equals(synthesis, taps) ? h : response(synthesis, x);
            double turn = x * delay;
            values[i] = ((h[0] * f[0] - h[1] * f[1]) * Math.cos(turn) - (h[0] * f[1] + h[1] * f[0]) * Math.sin(turn))
                    / bandCount;
        }
        return values;
    }

    /** Returns the real and the imaginary part, by Horner's rule in {@code exp(−jx)}. */
    private static double[] response(double[] taps, double x) {
        double cos = Math.cos(x);
        double sin = Math.sin(x);
        double re = 0;
        double im = 0;
        for (int n = taps.length - 1; n >= 0; n--) {
            double next = re * cos + im * sin + taps[n];
            im = im * cos - re * sin;
            re = next;
        }
        return new double[] {re, im};
    }
}
