package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Model;
import dev.polyband.design.internal.optimize.Term;
import dev.polyband.internal.math.Polynomials;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;

/**
 * Holds magnitudes within {@code 1 ± ripple}, or only under the upper limit: first by a penalty that aims a little inside,
 * and then by a barrier.
 */
final class RippleTerm implements Term {
    private static final double AIM = 0.8;

    /** A step may use up all but this share of any slack. */
    private static final double KEPT_SLACK = 0.1;

    /** A point in the Hessian: its gain, and the factor from a change of that to one along its row. */
    private record Used(int index, double gain, double factor) {}

    private final PairResponses responses;
    private final IntPredicate inPassband;
    private final double ripple;
    private final double[] slacks;
    private final List<double[]> rows = new ArrayList<>();
    private final List<Used> used = new ArrayList<>();
    private double[] origin = {};
    private double sigma = 0.2;
    /** The barrier's weight; 0 while the penalty holds. */
    private double mu;

    RippleTerm(PairResponses responses, IntPredicate inPassband, double ripple) {
        this.responses = responses;
        this.inPassband = inPassband;
        this.ripple = ripple;
        slacks = new double[responses.count()];
    }

    @Override
    public boolean tighten(double[] unknowns, double stopbandEnergy) {
        boolean loose =
                Arrays.stream(errors(responses.values(unknowns))).anyMatch(error -> Math.abs(error) > (1 + AIM) / 2);
        if (loose) {
            sigma /= 2;
        }
        return loose;
    }

    @Override
    public void bar(double mu, double gap) {
        this.mu = mu;
    }

    @Override
    public int barrierCount() {
        return slacks.length;
    }

    /** Returns each magnitude's distance from 1, in ripples; 0 where it is free to be lower. */
    private double[] errors(double[] values) {
        return Vectors.of(
                slacks.length,
                i -> Math.max(inPassband.test(i) ? -1 : 0, Math.sqrt(Fourier.power(values, i)) - 1) / ripple);
    }

    private double excess(double error) {
        return (error - Math.max(-AIM, Math.min(AIM, error))) * ripple / sigma;
    }

    @Override
    public double value(double[] unknowns, double bound) {
        double[] errors = errors(responses.values(unknowns));
        double sum = 0;
        for (int i = 0; i < errors.length; i++) {
            double slack = 1 - errors[i] * errors[i];
            if (mu > 0 && !(slack > KEPT_SLACK * slacks[i])) {
                return Double.POSITIVE_INFINITY;
            }
            sum += mu > 0 ? -mu * Math.log(slack) : excess(errors[i]) * excess(errors[i]);
        }
        return sum;
    }

    @Override
    public void linearize(double[] unknowns, double bound, Model model) {
        double[] values = responses.values(unknowns);
        double[] errors = errors(values);
        origin = unknowns;
        rows.clear();
        used.clear();
        for (int i = 0; i < errors.length; i++) {
            double slack = 1 - errors[i] * errors[i];
            slacks[i] = mu > 0 ? slack : 0;
            if (mu > 0 ? errors[i] != 0 : excess(errors[i]) != 0) {
                double[][] parts = responses.gradients(unknowns, i);
                double scale = ripple * Math.sqrt(Fourier.power(values, i));
                double[] row = Vectors.scaled(parts[0], values[2 * i] / scale);
                Vectors.addScaled(row, values[2 * i + 1] / scale, parts[1]);
                Vectors.addScaled(
                        model.gradient,
                        mu > 0 ? 2 * mu * errors[i] / slack : 2 * excess(errors[i]) * ripple / sigma,
                        row);
                if (mu == 0 || slack < 0.5 || i % 4 == 0) { // Far from the limit, one point stands for four.
                    double root = mu > 0
                            ? Math.sqrt(2 * mu * (2 - slack) * (slack < 0.5 ? 1 : 4)) / slack
                            : Math.sqrt(2) * ripple / sigma;
                    rows.add(Vectors.scaled(row, root));
                    used.add(new Used(i, scale / ripple, root / ripple));
                }
            }
        }
        model.hessian.addProducts(rows, rows);
    }

    @Override
    public void addCurvature(double[] step, double[] gradient) {
        double[] values = responses.values(Polynomials.add(origin, step));
        for (int r = 0; r < rows.size(); r++) {
            Used point = used.get(r);
            double moved = point.factor * (Math.sqrt(Fourier.power(values, point.index)) - point.gain);
            Vectors.addScaled(gradient, moved - Vectors.dot(step, rows.get(r)), rows.get(r));
        }
    }
}
