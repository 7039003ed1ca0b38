package dev.polyband.design.internal.optimize;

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

    /** Returns the best unknowns found, which may miss the limits. None of the limits is zero. */
    public static double[] run(double[] start, List<Symmetry> filters, List<Stopband.Section> stopbands, Residuals residuals) {
        ResidualTerm errors = new ResidualTerm(residuals);
        Newton newton = new Newton(
                Symmetry.none(start.length),
                start,
                List.of(errors, new Energy(filters.get(0), 0, stopbands), new Energy(filters.get(1), filters.get(0).free(), stopbands)));
        boolean loose = true;
        for (int i = 0; i < MAX_TIGHTENINGS && loose; i++) {
            newton.minimize(1e-3);
            loose = errors.tighten(newton.taps, 0);
        }
        errors.raiseBarriers();
        for (double gap = 1; !loose && gap > FINAL_GAP; gap /= 4) {
            errors.mu = gap / errors.barrierCount();
            newton.minimize(0.02 * gap);
        }
        return newton.taps;
    }

    /** The stopband of the filter whose free taps start at some unknown. */
    private static final class Energy implements Term {
        private final Symmetry symmetry;
        private final int first;
        private final StopbandTerm term;

        Energy(Symmetry symmetry, int first, List<Stopband.Section> stopbands) {
            this.symmetry = symmetry;
            this.first = first;
            term = new StopbandTerm(new Stopband(symmetry.length(), stopbands), symmetry.length());
        }

        private double[] taps(double[] unknowns) {
            return symmetry.expand(Arrays.copyOfRange(unknowns, first, first + symmetry.free()));
        }

        @Override
        public double value(double[] unknowns, double bound) {
            return term.value(taps(unknowns), bound);
        }

        @Override
        public void linearize(double[] unknowns, double bound, Model model) {
            Model own = new Model(symmetry);
            term.linearize(taps(unknowns), bound, own);
            for (int a = 0; a < symmetry.free(); a++) {
                model.gradient[first + a] += own.gradient[a];
            }
            model.hessian.addAt(IntStream.range(first, first + symmetry.free()).toArray(), own.hessian);
            model.hessian.add(model.boundIndex(), model.boundIndex(), 1); // Unused, so it stays put.
        }
    }
}
