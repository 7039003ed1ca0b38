package dev.polyband.design.internal.twochannel;

import dev.polyband.BandFilters;
import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Magnitudes;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.modulated.Limits;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.reports.internal.Numbers;
import dev.polyband.tree.TwoChannelBank;
import java.util.List;

/**
 * The quality of a two-channel bank's analysis filters at unit gain, each figure being the worse of the two.
 *
 * @param ripple the largest distance from 1 in the passband, or above 1 in the transition
 */
public record PairFigures(double stopbandPeak, double stopbandEnergy, double ripple, double distortion) {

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

            BandFilters filters = bank.filters(band);
            double[] h = Vectors.scaled(
                    band == 0 ? filters.analysis() : Polynomials.alternate(filters.analysis()), Math.sqrt(0.5));
            Magnitudes gains = magnitudes(h);
            peak = Math.max(peak, gains.peak(edges.stop(band), 1));
            energy = Math.max(energy, gains.energyFrom(edges.stop(band)));
            double sag = 1 - gains.within(0, edges.pass(band)).min().orElseThrow();
            ripple = Math.max(ripple, Math.max(sag, gains.peak(0, edges.stop(band)) - 1));
            overall = Polynomials.add(
                    overall, Vectors.scaled(Polynomials.multiply(filters.analysis(), filters.synthesis()), 0.5));
        }
        return new PairFigures(peak, energy, ripple, Vectors.maxAbs(magnitudes(overall).gains));
    }

    private static Magnitudes magnitudes(double[] h) {
        return new Magnitudes(h, Fourier.sizeFor(2, Math.max(1 << 15, 4 * h.length)));
    }

    /** Returns what a goal minimises, as a power. */
    public double cost(Goal goal) {
        return goal == Goal.ENERGY ? stopbandEnergy : stopbandPeak * stopbandPeak;
    }

    /** Describes each limit that is missed. */
    public List<String> misses(PairLimits limits) {
        List<String> misses =
                new Limits(limits.distortion(), Limits.FREE, limits.peak()).misses(stopbandPeak, distortion, 0);
        if (!(ripple <= limits.ripple())) {
            misses.add(Numbers.miss("ripple of", "%.3e", ripple, limits.ripple()));
        }
        return misses;
    }
}
