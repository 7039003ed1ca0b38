package dev.polyband.design.internal.optimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * {@link Optimizer}'s method for two lowpass filters at once: it minimises the product of their stopbands' energies. The unknowns
 * are the free taps of the first, and then those of the second.
 */
public final class JointOptimizer {
    private static final int MAX_TIGHTENINGS = 60;
    private static final double FINAL_GAP = 1e-2;

    private JointOptimizer() {}

    /** One filter's length and symmetry, and the limits on its gain. */
    public record Filter(Symmetry symmetry, List<GainLimit> gains) {}

    /** Returns the best unknowns found, which may miss the limits. None of the limits is zero. */
    public static double[] run(
            double[] start, List<Filter> filters, List<Stopband.Section> stopbands, Residuals residuals) {
        ResidualTerm errors = new ResidualTerm(residuals);
        List<Term> terms = new ArrayList<>(List.of(errors));
        List<GainTerm> gains = new ArrayList<>();
        int first = 0;
        for (Filter filter : filters) {
            int length = filter.symmetry.length();
            GainTerm gain = new GainTerm(filter.gains);
            gains.add(gain);
            terms.add(new Slice(
                    filter.symmetry, first, List.of(new StopbandTerm(new Stopband(length, stopbands), length), gain)));
            first += filter.symmetry.free();
        }
        Newton newton = new Newton(Symmetry.none(start.length), start, terms);
        boolean loose = true;
        for (int i = 0; i < MAX_TIGHTENINGS && loose; i++) {
            newton.minimize(1e-3);
            loose = errors.tighten(newton.taps, 0);
            for (GainTerm gain : gains) {
                loose |= gain.tighten();
            }
        }
        errors.raiseBarriers();
        for (double gap = 1; !loose && gap > FINAL_GAP; gap /= 4) {
            errors.mu = gap / errors.barrierCount();
            newton.minimize(0.02 * gap);
        }
        return newton.taps;
    }

    /** The terms of the filter whose free taps start at some unknown. */
    private record Slice(Symmetry symmetry, int first, List<Term> terms) implements Term {
        private double[] taps(double[] unknowns) {
            return symmetry.expand(Arrays.copyOfRange(unknowns, first, first + symmetry.free()));
        }

        @Override
        public double value(double[] unknowns, double bound) {
            double[] taps = taps(unknowns);
            return terms.stream().mapToDouble(term -> term.value(taps, bound)).sum();
        }

        @Override
        public void linearize(double[] unknowns, double bound, Model model) {
            Model own = new Model(symmetry);
            terms.forEach(term -> term.linearize(taps(unknowns), bound, own));
            for (int a = 0; a < symmetry.free(); a++) {
                model.gradient[first + a] += own.gradient[a];
            }
            model.hessian.addAt(IntStream.range(first, first + symmetry.free()).toArray(), own.hessian);
            model.hessian.add(model.boundIndex(), model.boundIndex(), 1); // Unused, so it stays put.
        }
    }
}
