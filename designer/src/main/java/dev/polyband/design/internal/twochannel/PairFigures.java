package dev.polyband.design.internal.twochannel;

import dev.polyband.BandFilters;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayList;
import java.util.List;

/**
 * The quality of a two-channel bank's analysis filters at unit gain, each figure being the worse of the two.
 *
 * @param ripple the largest distance from 1 in the passband, or above 1 in the transition
 */
public record PairFigures(double stopbandPeak, double stopbandEnergy, double ripple, double distortion) {
    private static final double EXACT = 1e-12;

    /** {@code edge} is a fraction of π. */
    public static PairFigures of(TwoChannelBank bank, double edge) {
        return of(bank, PairEdges.of(edge));
    }

    public static PairFigures of(TwoChannelBank bank, PairEdges edges) {
        double peak = 0;
        double energy = 0;
        double ripple = 0;
        double[] overall = Polynomials.stretch(new double[] {-1}, 1, bank.delaySamples());
        for (int band = 0; band < 2; band++) {
            double edge = edges.stop(band);
            double pass = edges.pass(band);
            BandFilters filters = bank.filters(band);
            double[] h = Vectors.scaled(
                    band == 0 ? filters.analysis() : Polynomials.alternate(filters.analysis()), Math.sqrt(0.5));
            double[] gains = magnitudes(h);
            int last = gains.length - 1;
            double before = Polynomials.gain(h, Math.PI * edge);
            peak = Math.max(peak, before);
            ripple = Math.max(ripple, Math.abs(Polynomials.gain(h, Math.PI * pass) - 1));
            double sum = 0;
            for (int i = 0; i <= last; i++) {
                if (i > edge * last) {
                    peak = Math.max(peak, gains[i]);
                    sum += Math.min(1, i - edge * last) * (before * before + gains[i] * gains[i]) / 2;
                    before = gains[i];
                } else {
                    ripple = Math.max(ripple, i <= pass * last ? Math.abs(gains[i] - 1) : gains[i] - 1);
                }
            }
            energy = Math.max(energy, sum * Math.PI / last);
            overall = Polynomials.add(
                    overall, Vectors.scaled(Polynomials.multiply(filters.analysis(), filters.synthesis()), 0.5));
        }
        return new PairFigures(peak, energy, ripple, Vectors.maxAbs(magnitudes(overall)));
    }

    private static double[] magnitudes(double[] h) {
        return new Fourier(Fourier.sizeFor(2, Math.max(1 << 15, 4 * h.length))).magnitudes(h);
    }

    /** Returns what a goal minimises, as a power. */
    public double cost(Goal goal) {
        return goal == Goal.ENERGY ? stopbandEnergy : stopbandPeak * stopbandPeak;
    }

    /** Describes each limit that is missed. */
    public List<String> misses(PairLimits limits) {
        List<String> misses = new ArrayList<>();
        if (!(stopbandPeak <= limits.peak())) {
            misses.add(Numbers.miss("a stopband of", "%.2f dB", Vectors.db(stopbandPeak), Vectors.db(limits.peak())));
        }
        if (!(distortion <= Math.max(limits.distortion(), EXACT))) {
            misses.add(Numbers.miss("distortion of", "%.3e", distortion, limits.distortion()));
        }
        if (!(ripple <= limits.ripple())) {
            misses.add(Numbers.miss("ripple of", "%.3e", ripple, limits.ripple()));
        }
        return misses;
    }
}
