package dev.polyband.design.internal.optimize;

import dev.polyband.design.internal.Fourier;
import java.util.stream.IntStream;

/**
 * The barrier {@code −μ·Σ log(1 − |z|²)}, with {@code z = weight·X(ω)/bound}, which keeps the response {@code X} of a
 * sequence under a bound at chosen points. Its Hessian is a Toeplitz plus a Hankel matrix, so a few FFTs give it however
 * many points there are.
 */
final class ModulusBarrier {
    /** Derivatives with respect to the sequence, and to the bound's relative change. */
    static final class Derivatives {
        double[] gradient = {};
        double[] toeplitz = {};
        double[] hankel = {};
        double[] mixed = {};
        double boundGradient;
        double boundCurvature;
    }

    /** A step may use up all but this share of any slack. */
    private static final double KEPT_SLACK = 0.1;

    private final FrequencyGrid grid;
    private final int[] points;
    private final double[] weights;
    private final double[] slacks;

    /** {@code weights} has an entry for each point of the grid: zero where there is no bound. */
    ModulusBarrier(FrequencyGrid grid, double[] weights) {
        this.grid = grid;
        this.weights = weights;
        points = IntStream.range(0, grid.points()).filter(p -> weights[p] > 0).toArray();
        slacks = new double[points.length];
    }

    int count() {
        return points.length;
    }

    /** Returns the largest weighted magnitude. */
    double peak(double[] response) {
        double peak = 0;
        for (int p : points) {
            peak = Math.max(peak, weights[p] * weights[p] * Fourier.power(response, p));
        }
        return Math.sqrt(peak);
    }

    /** Returns the barrier for {@code μ = 1}; infinite where a slack has shrunk too far since {@link #derivatives}. */
    double value(double[] response, double bound) {
        double sum = 0;
        for (int i = 0; i < points.length; i++) {
            double scale = weights[points[i]] / bound;
            double slack = 1 - scale * scale * Fourier.power(response, points[i]);
            if (!(slack > KEPT_SLACK * slacks[i])) {
                return Double.POSITIVE_INFINITY;
            }
            sum -= Math.log(slack);
        }
        return sum;
    }

    Derivatives derivatives(double[] response, double bound, double mu, int length) {
        Derivatives d = new Derivatives();
        double[] gradient = new double[2 * grid.points()];
        double[] mixed = new double[gradient.length];
        double[] toeplitz = new double[gradient.length];
        double[] hankel = new double[gradient.length];
        for (int i = 0; i < points.length; i++) {
            int re = 2 * points[i];
            int im = re + 1;
            double scale = weights[points[i]] / bound;
            double x = scale * response[re];
            double y = scale * response[im];
            double power = x * x + y * y;
            slacks[i] = 1 - power;
            double first = 2 * mu / slacks[i];
            double radial = first + 2 * first * power / slacks[i];
            gradient[re] = first * scale * x;
            gradient[im] = first * scale * y;
            mixed[re] = -radial * scale * x;
            mixed[im] = -radial * scale * y;
            toeplitz[re] = first / slacks[i] * scale * scale;
            hankel[re] = toeplitz[re] * (x * x - y * y);
            hankel[im] = toeplitz[re] * 2 * x * y;
            d.boundGradient -= first * power;
            d.boundCurvature += radial * power;
        }
        d.gradient = grid.adjoint(gradient, length);
        d.mixed = grid.adjoint(mixed, length);
        d.toeplitz = grid.adjoint(toeplitz, length);
        d.hankel = grid.adjoint(hankel, 2 * length - 1);
        return d;
    }
}
