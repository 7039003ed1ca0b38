package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Damped Gauss-Newton steps on a sum of terms. */
final class Newton {
    private static final int MAX_STEPS = 60;
    private static final int CORRECTIONS = 3;

    private final Symmetry symmetry;
    private final List<Term> terms;
    double[] taps;
    double bound = 1;

    Newton(Symmetry symmetry, double[] start, List<Term> terms) {
        this.symmetry = symmetry;
        this.terms = terms;
        taps = symmetry.expand(start);
    }

    /** Steps until the predicted gain is under {@code tolerance}, or no step helps. */
    void minimize(double tolerance) {
        double gain = Double.POSITIVE_INFINITY;
        for (int i = 0; i < MAX_STEPS && gain >= tolerance; i++) {
            gain = step();
        }
    }

    /** Returns the Newton decrement, or 0 if it could not move. */
    private double step() {
        Model model = new Model(symmetry);
        terms.forEach(term -> term.linearize(taps, bound, model));
        Optional<UnaryOperator<double[]>> solver = model.hessian.factor();
        if (solver.isEmpty()) {
            return 0;
        }
        double[] direction = Vectors.scaled(solver.get().apply(model.gradient), -1);
        double decrement = -Vectors.dot(model.gradient, direction);
        double before = merit(taps, bound);
        for (double length = 1; length > 1e-8; length /= 2) {
            double[] step = bent(Vectors.scaled(direction, length), solver.get());
            double[] nextTaps = symmetry.expand(step);
            Vectors.addScaled(nextTaps, 1, taps);
            double nextBound = bound * (1 + step[model.boundIndex()]);
            if (nextBound > 0 && merit(nextTaps, nextBound) <= before - 0.01 * length * decrement) {
                taps = nextTaps;
                bound = nextBound;
                return decrement;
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
            step = straight.clone();
            Vectors.addScaled(step, -1, solver.apply(missed));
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
