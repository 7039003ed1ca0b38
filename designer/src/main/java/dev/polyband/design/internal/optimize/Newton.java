package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Polynomials;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;

/**
 * Damped Gauss-Newton steps on a sum of terms.
 *
 * <p>First penalties pull the unknowns inside the limits. Then barriers keep them there, while their weight falls until the
 * duality gap is 0.1%. The optimum is local. Limits of zero end up nearly met, for {@link Projection} to finish.
 */
public final class Newton {
    private static final int MAX_TIGHTENINGS = 60;
    private static final double FINAL_GAP = 1e-3;
    private static final int MAX_STEPS = 60;
    private static final int CORRECTIONS = 3;

    private final Symmetry symmetry;
    private final List<Term> terms;
    private double[] taps;
    double bound = 1;

    /** The gain that the last step predicted. */
    private double decrement;

    /** Starts from unknowns that are all free. */
    public Newton(double[] start, List<Term> terms) {
        this(new Symmetry(start.length, /* symmetric= */ false), start, terms);
    }

    Newton(Symmetry symmetry, double[] start, List<Term> terms) {
        this.symmetry = symmetry;
        this.terms = terms;
        taps = symmetry.expand(start);
    }

    public double[] taps() {
        return taps;
    }

    /** Tightens the penalties until the limits are met, and tells whether they are. {@code energy} gives the stopband's. */
    public boolean reachLimits(double tolerance, ToDoubleFunction<double[]> energy) {
        boolean loose = true;
        for (int i = 0; i < MAX_TIGHTENINGS && loose; i++) {
            minimize(tolerance);
            double stopbandEnergy = energy.applyAsDouble(taps);
            loose = false;
            for (Term term : terms) {
                loose |= term.tighten(taps, stopbandEnergy);
            }
        }
        return !loose;
    }

    /** Follows the barriers' central path to the end, or until a test of the gap says to stop. */
    public double[] descend(DoublePredicate enough) {
        int count = Math.max(1, terms.stream().mapToInt(Term::barrierCount).sum());
        for (double gap = 1; ; gap /= 4) {
            for (Term term : terms) {
                term.bar(gap / count, gap);
            }
            minimize(0.02 * gap);
            if (enough.test(gap) || gap < FINAL_GAP) {
                return taps;
            }
        }
    }

    /** Steps until the predicted gain is under {@code tolerance}, or no step helps. */
    private void minimize(double tolerance) {
        for (int i = 0; i < MAX_STEPS; i++) {
            if (step() == 0 || decrement < tolerance) {
                return;
            }
        }
    }

    /** Takes as much of one step as lowers the merit, and returns that share. */
    private double step() {
        Model model = new Model(symmetry);
        terms.forEach(term -> term.linearize(taps, bound, model));
        Optional<UnaryOperator<double[]>> solver = model.hessian.factor();
        if (solver.isEmpty()) {
            return 0;
        }
        double[] direction = Vectors.scaled(solver.get().apply(model.gradient), -1);
        decrement = -Vectors.dot(model.gradient, direction);
        double before = merit(taps, bound);
        for (double length = 1; length > 1e-8; length /= 2) {
            double[] step = bent(Vectors.scaled(direction, length), solver.get());
            double[] nextTaps = Polynomials.add(symmetry.expand(step), taps);
            double nextBound = bound * (1 + step[model.boundIndex()]);
            if (nextBound > 0 && merit(nextTaps, nextBound) <= before - 0.01 * length * decrement) {
                taps = nextTaps;
                bound = nextBound;
                return length;
            }
        }
        return 0;
    }

    /** Bends a straight step to follow the constraints. Without this, steps stay tiny and the search stalls. */
    private double[] bent(double[] straight, UnaryOperator<double[]> solver) {
        double[] step = straight;
        for (int i = 0; i < CORRECTIONS; i++) {
            double[] missed = new double[straight.length];
            for (Term term : terms) {
                term.addCurvature(symmetry.expand(step), missed);
            }
            step = Vectors.minus(straight, solver.apply(missed));
        }
        return step;
    }

    private double merit(double[] taps, double bound) {
        double sum = 0;
        for (int i = 0; i < terms.size() && sum < Double.POSITIVE_INFINITY; i++) {
            sum += terms.get(i).value(taps, bound);
        }
        return sum;
    }
}
