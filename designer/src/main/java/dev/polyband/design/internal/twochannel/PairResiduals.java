package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Projection;
import dev.polyband.design.internal.optimize.Residuals;
import dev.polyband.design.internal.optimize.Symmetry;
import dev.polyband.internal.math.Polynomials;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The distortion of a {@link PairShape}: twice the odd taps of the numerators' product, less the delayed denominators'. */
public record PairResiduals(PairShape pair, double limit) implements Residuals {
    @Override
    public double[] limits() {
        return new double[] {limit};
    }

    @Override
    public Symmetry shape() {
        return new Symmetry(
                Math.max((pair.length() + pair.sources[1].length - 1) / 2, pair.delay / 2 + 2 * pair.poles + 1),
                pair.linearPhase);
    }

    @Override
    public double[][] values(double[] x) {
        return errors(x, 1);
    }

    @Override
    public double[][] quadratic(double[] x) {
        return errors(x, 0);
    }

    /** Returns the exact bank that is nearest to a nearly exact one. */
    public double[] exactNear(double[] start) {
        int count = shape().free();
        return Projection.solve(
                start,
                x -> Arrays.copyOf(values(x)[0], count),
                x -> IntStream.range(0, count).mapToObj(j -> gradient(x, 0, j)).toArray(double[][]::new));
    }

    private double[][] errors(double[] x, double constant) {
        double[] odd = Polynomials.phase(Polynomials.multiply(pair.numerator(x, 0), pair.numerator(x, 1)), 1);
        double[] errors = Arrays.copyOf(Vectors.scaled(odd, 2), shape().length());
        double[] first = pair.denominator(x, 0);
        double[] second = pair.denominator(x, 1);
        first[0] = constant;
        second[0] = constant;
        Vectors.addScaled(errors, -1, Polynomials.stretch(Polynomials.multiply(first, second), 1, pair.delay / 2));
        return new double[][] {errors};
    }

    @Override
    public double[] gradient(double[] x, int sequence, int index) {
        double[] gradient = new double[x.length];
        for (int filter = 0; filter < 2; filter++) {
            int[] other = pair.sources[1 - filter];
            for (int n = Math.max(0, 2 * index + 2 - other.length);
                    n < pair.sources[filter].length && n <= 2 * index + 1;
                    n++) {
                gradient[pair.sources[filter][n]] += 2 * x[other[2 * index + 1 - n]];
            }
            for (int i = 1; i <= pair.poles; i++) {
                int partner = index - pair.delay / 2 - i;
                gradient[pair.pole(filter, i)] -=
                        partner < 0 || partner > pair.poles ? 0 : pair.denominator(x, 1 - filter)[partner];
            }
        }
        return gradient;
    }
}
