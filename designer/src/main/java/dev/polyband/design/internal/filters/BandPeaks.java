package dev.polyband.design.internal.filters;

import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Magnitudes;
import dev.polyband.design.internal.Vectors;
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
            Magnitudes gains = new Magnitudes(
                    taps, Fourier.sizeFor(2, Math.max(8 * taps.length, Math.min(1 << 18, 128 * taps.length))));
            double low = bands.get(k).lowHz() - reach.down().applyAsDouble(k);
            double high = bands.get(k).highHz() + reach.up().applyAsDouble(k + 1);
            stopband = Math.max(stopband, Math.max(gains.peak(0, low), gains.peak(high, 1)));
            highest = Math.max(highest, Vectors.maxAbs(gains.gains));
        }
        return new BandPeaks(stopband, highest, longest);
    }
}
