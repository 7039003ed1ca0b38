package dev.polyband.design.internal.modulated;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.FrequencyGrid;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.design.internal.optimize.Optimizer;
import dev.polyband.design.internal.optimize.Stopband;
import dev.polyband.design.internal.optimize.SymmetricMatrix;
import dev.polyband.design.internal.optimize.Symmetry;
import java.util.function.Consumer;

/** Finds the best prototype for a {@link Problem}: directly, or for a large bank by way of a small one. */
public final class OptimalPrototype {
    /** The optimiser sees the peak on a grid, and so up to this much too low. */
    public static final double GRID_MARGIN = 0.993;

    private static final int ATTEMPTS = 3;

    private OptimalPrototype() {}

    /** Returns the best taps found, which may miss the limits. */
    public static double[] design(Problem problem, Consumer<String> progress) {
        double limit = problem.limits().peak();
        if (!(problem.goal() instanceof Goal.CappedEnergy)) {
            return attempt(problem, progress);
        }
        // Stretching and polishing can lift the peak a little; then a lower cap makes up for it.
        double cap = GRID_MARGIN * limit;
        double[] best = attempt(problem.withGoal(new Goal.CappedEnergy(cap)), progress);
        double peak = problem.measure(best).stopbandPeak();
        for (int i = 1; i < ATTEMPTS && peak > limit && peak < 1.1 * limit; i++) {
            cap *= GRID_MARGIN * limit / peak;
            double[] next = attempt(problem.withGoal(new Goal.CappedEnergy(cap)), progress);
            double nextPeak = problem.measure(next).stopbandPeak();
            if (nextPeak >= peak) {
                break;
            }
            best = next;
            peak = nextPeak;
        }
        return best;
    }

    private static double[] attempt(Problem problem, Consumer<String> progress) {
        Shape small = Stretch.modelFor(problem.shape(), problem.edge());
        Problem model = problem.withShape(small);
        double[] taps = new Optimizer(
                        small.symmetry(),
                        start(small, model.edge()),
                        new Stopband(small.length(), 2, model.stopbands()),
                        new TransferResiduals(small, model.limits()),
                        GainLimits.of(small, model.limits(), model.edge()),
                        progress)
                .run(model.goal());
        return Polish.apply(problem, Stretch.apply(taps, small, problem.shape()));
    }

    /** Returns the least-squares fit to a power-complementary roll-off at half the delay. */
    private static double[] start(Shape shape, double edge) {
        int length = shape.length();
        FrequencyGrid grid = new FrequencyGrid(Fourier.sizeFor(2, 8 * length));
        double stop = Math.PI * edge;
        double crossover = Math.PI / (2 * shape.bands());
        double halfWidth = Math.min(crossover, stop - crossover);
        double[] weights = Vectors.of(grid.points(), p -> (grid.omega(p) > stop ? 1e4 : 1) * (p == 0 ? 0.5 : 1));
        double[] target = new double[2 * grid.points()];
        for (int p = 0; p < grid.points(); p++) {
            double omega = grid.omega(p);
            double u = Math.max(0, Math.min(1, 0.5 + (omega - crossover) / (2 * halfWidth)));
            double magnitude = weights[p] * Math.sqrt(shape.bands()) * Math.cos(Math.PI / 2 * u * u * (3 - 2 * u));
            target[2 * p] = magnitude * Math.cos(omega * shape.delay() / 2);
            target[2 * p + 1] = -magnitude * Math.sin(omega * shape.delay() / 2);
        }
        Symmetry symmetry = shape.symmetry();
        SymmetricMatrix normal = new SymmetricMatrix(symmetry.free());
        normal.addStructured(symmetry, grid.cosineSums(weights, length), new double[2 * length]);
        return normal.factor().orElseThrow().apply(symmetry.gather(grid.adjoint(target, length)));
    }
}
