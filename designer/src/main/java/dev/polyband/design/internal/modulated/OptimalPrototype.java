package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.FilterFit;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.optimize.Optimizer;
import dev.polyband.design.internal.optimize.Stopband;
import dev.polyband.internal.math.Polynomials;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;

/** Finds the best prototype for a {@link Problem}: directly, or for a large bank by way of a small one. */
public final class OptimalPrototype {
    /** The optimiser sees the peak on a grid, and so up to this much too low. */
    public static final double GRID_MARGIN = 0.993;

    private static final int ATTEMPTS = 3;

    private OptimalPrototype() {}

    /** Returns the best taps found, which may miss the limits. */
    public static double[] design(Problem problem, Consumer<String> progress) {
        Shape shape = problem.shape();

        double[] taps = direct(problem, progress);
        // Exactness ties up the taps past a multiple of 2M, and those can lead the search astray.
        int spare = (shape.length() + shape.length() % 2) % (2 * shape.bands());
        int lead = shape.linearPhase() ? spare / 2 : 0;
        Shape shorter =
                new Shape(shape.bands(), shape.oversampling(), shape.length() - spare, shape.delay() - 2 * lead);
        if (!problem.limits().isExact() || spare == 0 || shorter.delay() >= shorter.length()) {
            return taps;
        }
        double[] padded = Arrays.copyOf(
                Polynomials.stretch(direct(problem.withShape(shorter), progress), 1, lead), shape.length());
        return new Candidate(problem, padded).beats(new Candidate(problem, taps), problem) ? padded : taps;
    }

    private static double[] direct(Problem problem, Consumer<String> progress) {
        Limits limits = problem.limits();
        Limits aim = limits.withPeak(GRID_MARGIN * limits.peak());
        Candidate best = attempt(problem, aim, progress);
        Candidate latest = best;
        // What stretching adds is better allowed for in advance than polished away.
        for (int i = 1; i < ATTEMPTS && !latest.isClean(limits); i++) {
            Limits tighter = aim.correctedFor(latest.raw, latest.figures, limits);
            if (tighter.equals(aim)) {
                break;
            }
            aim = tighter;
            latest = attempt(problem, aim, progress);
            best = latest.beats(best, problem) ? latest : best;
        }
        return best.taps;
    }

    /** A polished design, with its figures before and after. */
    private static final class Candidate {
        final double[] taps;
        final PrototypeFigures raw;
        final PrototypeFigures figures;

        Candidate(Problem problem, double[] unpolished) {
            raw = problem.measure(unpolished);
            taps = Polish.apply(problem, unpolished, raw);
            figures = problem.measure(taps);
        }

        boolean isClean(Limits limits) {
            return limits.misses(figures).isEmpty() && figures.stopbandEnergy() < 1.05 * raw.stopbandEnergy();
        }

        boolean beats(Candidate other, Problem problem) {
            int moreMisses = problem.limits().misses(figures).size()
                    - problem.limits().misses(other.figures).size();
            if (moreMisses != 0) {
                return moreMisses < 0;
            }
            return problem.goal() == Goal.ENERGY
                    ? figures.stopbandEnergy() < other.figures.stopbandEnergy()
                    : figures.stopbandPeak() < other.figures.stopbandPeak();
        }
    }

    private static Candidate attempt(Problem problem, Limits aim, Consumer<String> progress) {
        Shape small = Stretch.modelFor(problem.shape(), problem.edge());
        Problem model = problem.withShape(small);
        Stopband stopband = new Stopband(small.length(), model.stopbands());
        if (!small.equals(problem.shape())) {
            // A level stopband takes spikes in the end taps, and those do not survive stretching.
            stopband.taperPeakFrom(4 * model.edge());
        }
        Optimizer optimizer = new Optimizer(
                small.symmetry(),
                start(small, model.edge()),
                stopband,
                new TransferResiduals(small, aim),
                GainLimits.of(small, aim, model.edge()),
                aim.isExact() ? small.fixedTaps() : Map.of(),
                progress);
        double[] taps = optimizer.run(problem.goal(), aim.peak());
        return new Candidate(problem, Stretch.apply(taps, small, problem.shape()));
    }

    /** Returns the least-squares fit to a power-complementary roll-off at half the delay. */
    static double[] start(Shape shape, double edge) {

        double stop = Math.PI * edge;
        double crossover = Math.PI / (2 * shape.bands());
        double halfWidth = Math.min(crossover, stop - crossover);
        FilterFit.Target rollOff = omega -> {
            double u = Math.max(0, Math.min(1, 0.5 + (omega - crossover) / (2 * halfWidth)));
            return new double[] {Math.sqrt(shape.bands()) * Math.cos(Math.PI / 2 * u * u * (3 - 2 * u)), 0};
        };
        return new FilterFit(shape.length(), shape.delay() / 2.0, rollOff, omega -> omega > stop ? 1e4 : 1)
                .leastSquares();
    }
}
