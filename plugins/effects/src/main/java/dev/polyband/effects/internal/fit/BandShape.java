package dev.polyband.effects.internal.fit;

import dev.polyband.BandFilters;
import dev.polyband.Fft;
import dev.polyband.SubbandLayout;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.WeakHashMap;

/**
 * What one band of an oversampled bank adds to the round trip of a complex tone, with the bank's delay taken out: {@code
 * P(f) = H(f)·F(f)/2D}. All bands have this shape about their centres. With a filter {@code G_k} in each band, a real tone
 * gets {@code Σ_k P_k(f)·G_k(f) + conj(P_k(−f)·G_k(−f))}.
 */
public final class BandShape {
    private static final int POINTS_A_BAND = 32;
    private static final Map<SubbandLayout, BandShape> KNOWN = Collections.synchronizedMap(new WeakHashMap<>());

    /** Once round the circle from a band's centre, with the two parts in turn. */
    private final double[] table;

    private final double pointsAHz;

    /** For each distance in points, the greatest size from there outwards, negated so that it rises. */
    private final double[] envelope;

    private BandShape(SubbandLayout layout) {
        int size = 2 * layout.bands().size() * POINTS_A_BAND;
        pointsAHz = size / layout.sampleRateHz();
        BandFilters filters = layout.filters(0);
        double[] analysis = spectrum(filters.analysis(), filters.analysisImag(), 0, size);
        double[] synthesis = spectrum(filters.synthesis(), filters.synthesisImag(), layout.delaySamples(), size);
        double scale = 0.5 / layout.bands().get(0).decimation();
        table = new double[2 * size];
        for (int i = 0; i < table.length; i += 2) {
            int at = (i + POINTS_A_BAND) % table.length; // The lowest centre is half a band up.
            table[i] = scale * (analysis[at] * synthesis[at] - analysis[at + 1] * synthesis[at + 1]);
            table[i + 1] = scale * (analysis[at] * synthesis[at + 1] + analysis[at + 1] * synthesis[at]);
        }
        envelope = new double[size / 2 + 1];
        double most = 0;
        for (int i = size / 2; i >= 0; i--) {
            most = Math.max(most, table[2 * i] * table[2 * i] + table[2 * i + 1] * table[2 * i + 1]);
            envelope[i] = -Math.sqrt(most);
        }
    }

    public static BandShape of(SubbandLayout layout) {
        return KNOWN.computeIfAbsent(layout, BandShape::new);
    }

    private static double[] spectrum(double[] real, double[] imag, int earlier, int size) {
        double[] values = new double[2 * size];
        for (int n = 0; n < real.length; n++) {
            values[2 * Math.floorMod(n - earlier, size)] += real[n];
            values[2 * Math.floorMod(n - earlier, size) + 1] += imag[n];
        }
        Fft.forward(values);
        return values;
    }

    /** Returns the shape at a distance from the centre, which may be negative. */
    public Complex at(double offsetHz) {
        double position = offsetHz * pointsAHz;
        double floor = Math.floor(position);
        double part = position - floor;
        int i = Math.floorMod(2 * (int) floor, table.length);
        int next = i + 2 == table.length ? 0 : i + 2;
        return new Complex(
                table[i] + part * (table[next] - table[i]), table[i + 1] + part * (table[next + 1] - table[i + 1]));
    }

    /** Returns the distance beyond which the shape stays below a size. */
    public double reachHz(double size) {
        int found = Arrays.binarySearch(envelope, -size);
        return (found < 0 ? -found - 1 : found) / pointsAHz;
    }
}
