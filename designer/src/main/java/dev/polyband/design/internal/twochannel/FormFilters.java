package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The filters that the coefficients of a lattice or a lifting form give. */
public final class FormFilters {
    private FormFilters() {}

    /** Returns the two-channel filter that the taps {@code h[phase + Mi]} of a cosine bank's prototype are. */
    public static double[] phase(ModulatedBank bank, int phase) {
        double[] taps = bank.prototype();
        return IntStream.iterate(phase, n -> n < taps.length, n -> n + bank.bandCount())
                .mapToDouble(n -> Math.sqrt(2 * bank.bandCount()) * taps[n])
                .toArray();
    }

    /** Returns an orthogonal lattice's lowpass filter. */
    public static double[] lattice(List<Double> coefficients) {
        double[] h = {1, coefficients.get(0)};
        for (double alpha : coefficients.subList(1, coefficients.size())) {
            h = Polynomials.add(h, Polynomials.stretch(Vectors.scaled(mirror(h), alpha), 1, 2));
            h = Vectors.scaled(h, 1 / Vectors.norm(h));
        }
        return Vectors.scaled(h, Math.copySign(1 / Vectors.norm(h), Vectors.sum(h)));
    }

    /** Returns the highpass filter that is orthogonal to a lowpass one. */
    public static double[] mirror(double[] h) {
        return Vectors.scaled(Polynomials.alternate(Polynomials.reverse(h)), -1);
    }

    /** Returns a linear-phase lattice's {@code T + sign·U}. */
    public static double[] linearPhaseLattice(List<Double> coefficients, int sign) {
        double[] t = {1, coefficients.get(0)};
        for (double k : coefficients.subList(1, coefficients.size())) {
            t = Polynomials.add(t, Polynomials.stretch(Vectors.scaled(Polynomials.reverse(t), k), 1, 2));
        }
        return Polynomials.add(t, Vectors.scaled(Polynomials.reverse(t), sign));
    }

    /** Returns both filters of a lifting form. {@code steps} holds each step's target, lag and gain in turn. */
    public static double[][] lifting(List<Double> mix, int lowDelay, int highDelay, double[] steps) {
        double[][] h = {
            Polynomials.stretch(new double[] {mix.get(0), mix.get(1)}, 1, 2 * lowDelay),
            Polynomials.stretch(new double[] {mix.get(2), mix.get(3)}, 1, 2 * highDelay)
        };
        for (int s = 0; s < steps.length; s += 3) {
            int target = (int) steps[s];
            int lag = (int) steps[s + 1];
            double[] other = Vectors.scaled(h[1 - target], steps[s + 2]);
            h[target] = Polynomials.add(
                    h[target],
                    lag >= 0
                            ? Polynomials.stretch(other, 1, 2 * lag)
                            : Arrays.copyOfRange(other, -2 * lag, other.length));
        }
        double factor = 1 / Math.sqrt(Math.abs(mix.get(0) * mix.get(3) - mix.get(1) * mix.get(2)));
        return new double[][] {Vectors.scaled(h[0], factor), Vectors.scaled(h[1], factor)};
    }
}
