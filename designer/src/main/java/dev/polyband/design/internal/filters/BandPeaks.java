package dev.polyband.design.internal.filters;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Polynomials;
import java.util.List;
import java.util.function.Function;

/**
 * The extremes of a bank's filters, by default those of analysis, each relative to its band's nominal gain.
 *
 * @param longest the length of the longest filter of either side
 */
record BandPeaks(double stopband, double highest, int longest) {
    static BandPeaks of(Bank bank, Reach reach) {
        return of(bank, reach, BandFilters::analysis);
    }

    static BandPeaks of(Bank bank, Reach reach, Function<BandFilters, double[]> side) {
        List<Band> bands = bank.bands(2);
        double stopband = 0;
        double highest = 0;
        int longest = 0;
        for (int k = 0; k < bands.size(); k++) {
            BandFilters filters = bank.filters(k);
            double[] taps = Vectors.scaled(
                    side.apply(filters), 1 / Math.sqrt(bands.get(k).decimation()));
            longest = Math.max(longest, Math.max(taps.length, filters.synthesis().length));
            double[] gains = new Fourier(Fourier.sizeFor(
                            2, (int) Math.max(8L * taps.length, Math.min(1 << 18, 128L * taps.length))))
                    .magnitudes(taps);
            double low = bands.get(k).lowHz() - reach.down().applyAsDouble(k);
            double high = bands.get(k).highHz() + reach.up().applyAsDouble(k + 1);
            int last = gains.length - 1;
            for (int i = 0; i <= last; i++) {
                stopband = i < low * last || i > high * last ? Math.max(stopband, gains[i]) : stopband;
            }
            for (double edge : new double[] {low, high}) {
                stopband = edge > 0 && edge < 1 ? Math.max(stopband, Polynomials.gain(taps, Math.PI * edge)) : stopband;
            }
            highest = Math.max(highest, Vectors.maxAbs(gains));
        }
        return new BandPeaks(stopband, highest, longest);
    }
}
