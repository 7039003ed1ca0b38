package dev.polyband.design.twochannel;

import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Projection;
import dev.polyband.design.internal.twochannel.FormFilters;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * An exact bank of a symmetric and an antisymmetric filter of one even length, as a lattice that keeps both the exactness and the
 * symmetry whatever its coefficients. From {@code T = 1 + k_0·z⁻¹} and its reverse {@code U}, each stage makes {@code T +
 * k·z⁻²U} and {@code k·T + z⁻²U}. The filters are {@code T + U} and {@code T − U}, each times a gain.
 *
 * @param lowpassGain the factor on {@code T + U}; the other follows from the bank's gain of 1
 */
public record LinearPhaseLattice(List<Double> coefficients, double lowpassGain) {
    private static final String ONLY =
            "only an exact orthogonal bank, or an exact linear-phase one of two equal, even and modest lengths, has a lattice; try the lifting form";

    public LinearPhaseLattice {
        coefficients = List.copyOf(coefficients);
        Options.refuseIf(coefficients.isEmpty(), "a lattice needs a coefficient");
    }

    /** Tells whether a bank's lowpass filter is symmetric, and longer than Haar's, which is also orthogonal. */
    public static boolean suits(TwoChannelBank bank) {
        double[] low = bank.filters(0).analysis();
        return low.length > 2 && Vectors.distance(low, Polynomials.reverse(low)) < 1e-9;
    }

    /** Finds the lattice of such a bank. */
    public static LinearPhaseLattice of(TwoChannelBank bank) {
        double[] low = bank.filters(0).analysis();
        double[] high = bank.filters(1).analysis();
        Options.refuseIf(!suits(bank) || low.length != high.length || low.length % 2 != 0, ONLY);
        Deque<Double> found = new ArrayDeque<>();
        // The gains are free, and are chosen so that the last stage has nothing to multiply.
        double[] t = Polynomials.add(Vectors.scaled(low, 0.5 / low[0]), Vectors.scaled(high, 0.5 / high[0]));
        while (true) {
            int last = t.length - 1;
            double k = found.isEmpty()
                    ? 0
                    : last == 1 || Math.abs(t[0]) > Math.abs(t[1]) ? t[last] / t[0] : t[last - 1] / t[1];
            found.addFirst(k);
            if (last == 1) {
                break;
            }
            Vectors.addScaled(t, -k, Polynomials.reverse(t));
            t = exact(Arrays.copyOf(t, last - 1));
        }
        Options.refuseIf(!found.stream().allMatch(k -> Double.isFinite(k) && Math.abs(k) != 1), ONLY);
        LinearPhaseLattice lattice = new LinearPhaseLattice(List.copyOf(found), low[0]);
        Options.refuseIf(!Forms.agree(lattice.bank(), bank), ONLY);
        return lattice;
    }

    /** Clears a stage's rounding errors, which the next ones would multiply: {@code T}'s two phases keep equal correlations. */
    private static double[] exact(double[] rough) {
        int lags = rough.length / 2 - 1;
        Function<double[], double[][]> jacobian = t -> IntStream.rangeClosed(1, lags)
                .mapToObj(lag -> Polynomials.alternate(Vectors.of(
                        t.length,
                        n -> (n >= 2 * lag ? t[n - 2 * lag] : 0) + (n + 2 * lag < t.length ? t[n + 2 * lag] : 0))))
                .toArray(double[][]::new);
        return Projection.solve(
                Vectors.scaled(rough, 1 / Vectors.norm(rough)),
                t -> Arrays.stream(jacobian.apply(t))
                        .mapToDouble(row -> Vectors.dot(row, t) / 2)
                        .toArray(),
                jacobian);
    }

    /** Rounds each coefficient to a multiple of {@code 2^−bits}. */
    public LinearPhaseLattice quantized(int bits) {
        return new LinearPhaseLattice(
                coefficients.stream().map(k -> Forms.round(k, bits)).toList(), lowpassGain);
    }

    /** Returns the bank, whose request lists the coefficients. */
    public TwoChannelBank bank() {
        double determinant = coefficients.stream().mapToDouble(k -> 1 - k * k).reduce(2, (a, b) -> a * b);
        Options.refuseIf(
                determinant == 0, "a lattice coefficient has become 1, which loses the signal; allow more bits");
        return TwoChannelBank.fir(
                        Vectors.scaled(FormFilters.linearPhaseLattice(coefficients, 1), lowpassGain),
                        Vectors.scaled(
                                FormFilters.linearPhaseLattice(coefficients, -1), 1 / (determinant * lowpassGain)),
                        2 * coefficients.size() - 1)
                .withRequest(new Options()
                        .with("linear-phase-lattice", Forms.text(coefficients))
                        .with("lattice-gain", lowpassGain)
                        .table());
    }
}
