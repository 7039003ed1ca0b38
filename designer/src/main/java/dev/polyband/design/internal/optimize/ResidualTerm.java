package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Holds {@link Residuals} within their limits. All start under a penalty {@code Σ(e/σ)²}, tightened until the limits
 * hold; then those with a limit above zero pass to a barrier.
 */
public final class ResidualTerm implements Term {
    private final Residuals residuals;
    private final Symmetry shape;
    private final FrequencyGrid grid;
    /** The limits, less what a peak between grid points could add. */
    private final double[] bounds;

    private final double[][] sigmas;
    private final ModulusBarrier[] barriers;
    private final List<double[]> weightedRows = new ArrayList<>();
    /** The barriers' weight; 0 while the penalties hold. */
    private double mu;

    public ResidualTerm(Residuals residuals) {
        this.residuals = residuals;
        shape = residuals.shape();
        double degree = Math.max(1, (shape.length() - 1) / 2.0);
        int size = Fourier.sizeFor(2, (int) (64 * degree));
        grid = new FrequencyGrid(size);
        bounds = Vectors.scaled(residuals.limits(), Math.cos(degree * Math.PI / size) * (1 - 1e-6));
        sigmas = new double[bounds.length][];
        // Starting tighter leads into poor local minima.
        Arrays.setAll(sigmas, s -> Vectors.of(shape.free(), j -> Math.max(0.01, bounds[s])));
        double[] everywhere = Vectors.of(grid.points(), p -> 1);
        barriers = new ModulusBarrier[bounds.length];
        Arrays.setAll(barriers, s -> new ModulusBarrier(grid, everywhere));
    }

    @Override
    public boolean tighten(double[] taps, double stopbandEnergy) {
        double[][] values = residuals.values(taps);
        Set<Double> exceeded = new HashSet<>();
        for (int s = 0; s < bounds.length; s++) {
            if (bounds[s] > 0 && barriers[s].peak(grid.response(values[s])) > 0.9 * bounds[s]) {
                exceeded.add(bounds[s]);
            }
        }
        for (int s = 0; s < bounds.length; s++) {
            if (exceeded.contains(bounds[s])) {
                sigmas[s] = Vectors.scaled(sigmas[s], 0.5);
            }
        }
        return tightenEqualities(taps, stopbandEnergy) || !exceeded.isEmpty();
    }

    /** Each entry has a goal of its own: that removing what is left of it will not show in the stopband. */
    private boolean tightenEqualities(double[] taps, double stopbandEnergy) {
        int[] exact =
                IntStream.range(0, bounds.length).filter(s -> bounds[s] == 0).toArray();
        boolean any = false;
        for (int j = 0; j < shape.free(); j++) {
            double sensitivity = 0;
            for (int s : exact) {
                sensitivity = Math.max(sensitivity, Vectors.norm(residuals.gradient(taps, s, j)));
            }
            for (int s : exact) {
                if (sigmas[s][j] > 0.01 * sensitivity * Math.sqrt(stopbandEnergy) + 1e-15) {
                    sigmas[s][j] /= 4;
                    any = true;
                }
            }
        }
        return any;
    }

    @Override
    public void bar(double mu, double gap) {
        this.mu = mu;
    }

    @Override
    public int barrierCount() {
        return (int) Arrays.stream(bounds).filter(bound -> bound > 0).count() * grid.points();
    }

    private boolean isBarred(int sequence) {
        return mu > 0 && bounds[sequence] > 0;
    }

    @Override
    public double value(double[] taps, double bound) {
        double[][] values = residuals.values(taps);
        double sum = 0;
        for (int s = 0; s < values.length; s++) {
            sum += isBarred(s)
                    ? mu * barriers[s].value(grid.response(values[s]), bounds[s])
                    : Vectors.dot(values[s], penaltyGradient(s, values[s])) / 2;
        }
        return sum;
    }

    private double[] penaltyGradient(int sequence, double[] values) {
        double[] sigma = shape.expand(sigmas[sequence]);
        return Vectors.of(values.length, j -> 2 * values[j] / (sigma[j] * sigma[j]));
    }

    @Override
    public void linearize(double[] taps, double bound, Model model) {
        double[][] values = residuals.values(taps);
        List<double[]> rows = new ArrayList<>();
        weightedRows.clear();
        for (int s = 0; s < values.length; s++) {
            double[][] jacobian = new double[shape.free()][];
            for (int j = 0; j < jacobian.length; j++) {
                jacobian[j] = model.symmetry.gather(residuals.gradient(taps, s, j));
            }
            double[] gradient =
                    isBarred(s) ? weighByBarrier(s, values[s], jacobian) : weighByPenalty(s, values[s], jacobian);
            for (int j = 0; j < jacobian.length; j++) {
                Vectors.addScaled(model.gradient, gradient[j], jacobian[j]);
                rows.add(jacobian[j]);
            }
        }
        model.hessian.addProducts(rows, weightedRows);
    }

    // These two note the Jacobian times the Hessian in the residuals, and return the gradient in the residuals.

    private double[] weighByPenalty(int sequence, double[] values, double[][] jacobian) {
        double[] curvature = shape.gather(penaltyGradient(sequence, Vectors.of(values.length, j -> 1)));
        for (int j = 0; j < jacobian.length; j++) {
            weightedRows.add(Vectors.scaled(jacobian[j], curvature[j]));
        }
        return shape.gather(penaltyGradient(sequence, values));
    }

    private double[] weighByBarrier(int sequence, double[] values, double[][] jacobian) {
        ModulusBarrier.Derivatives d =
                barriers[sequence].derivatives(grid.response(values), bounds[sequence], mu, values.length);
        for (int j = 0; j < jacobian.length; j++) {
            double[] row = new double[jacobian[j].length];
            for (int i = 0; i < jacobian.length; i++) {
                Vectors.addScaled(row, shape.entry(d.toeplitz, d.hankel, j, i), jacobian[i]);
            }
            weightedRows.add(row);
        }
        return shape.gather(d.gradient);
    }

    @Override
    public void addCurvature(double[] step, double[] gradient) {
        int row = 0;
        for (double[] sequence : residuals.quadratic(step)) {
            for (int j = 0; j < shape.free(); j++) {
                Vectors.addScaled(gradient, sequence[j], weightedRows.get(row++));
            }
        }
    }
}
