package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Symmetry;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.function.BiFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Designs the two lifting steps of Kim and Ansari's structure, each for the least peak in its filter's stopband. */
public final class LiftedPair {
    private static final int ROUNDS = 40;
    private static final double[] NO_POLES = {1};

    private LiftedPair() {}

    /** Returns the bank of an allpass filter of some order and an FIR filter of an even length; its delay is {@code 4·order + length − 1}. */
    public static TwoChannelBank design(int order, int length, double edge) {
        double[] omegas = passband(order + length, edge);
        double[] alpha = alpha(order, omegas);
        double[] beta = beta(omegas, Polynomials.reverse(alpha), alpha, 2 * order, length, 2 * order + length - 1);
        return TwoChannelBank.lifting(alpha, beta, 4 * order + length - 1);
    }

    /** Returns the bank whose two steps are the same allpass filter; its delay is {@code 6·order − 1}. */
    public static TwoChannelBank twinAllpass(int order, double edge) {
        double[] poles = alpha(order, passband(3 * order, edge));
        double[] zeros = Polynomials.reverse(poles);
        return TwoChannelBank.ladder(zeros, poles, zeros, poles, 2 * order, 6 * order - 1);
    }

    /** Returns the bank whose two steps are the same symmetric FIR filter of {@code 2·half} taps; its delay is {@code 6·half − 1}. */
    public static TwoChannelBank twinFir(int half, double edge) {
        double[] taps = new Symmetry(2 * half, /* symmetric= */ true)
                .expand(firAlpha(passband(3 * half, edge), 2 * half, 2 * half));
        return TwoChannelBank.ladder(taps, NO_POLES, taps, NO_POLES, 2 * half, 6 * half - 1);
    }

    /** Returns the bank of two different FIR steps of one length, and an odd delay of which the lowpass filter takes a third. */
    public static TwoChannelBank lowDelayFir(int length, int delay, double edge) {
        double[] omegas = passband(2 * length, edge);
        int lowDelay = 2 * (int) Math.round((delay + 1) / 6.0);
        double[] alpha = firAlpha(omegas, length, lowDelay);
        double[] beta = beta(omegas, alpha, NO_POLES, lowDelay, length, delay - lowDelay);
        return TwoChannelBank.ladder(alpha, NO_POLES, beta, NO_POLES, lowDelay, delay);
    }

    private static double[] passband(int unknowns, double edge) {
        return Vectors.of(8 * unknowns, i -> Math.PI * (1 - edge) * Math.sin(Math.PI / 2 * (i + 1) / (8 * unknowns)));
    }

    /** {@code z⁻¹α(z²)} is to be the lowpass filter's delay in the passband. */
    private static double[] firAlpha(double[] omegas, int length, int lowDelay) {
        return minimax(
                omegas.length, length, (i, n) -> turn(-(n == length ? lowDelay : 2 * n + 1) * omegas[i]), (x, i) -> 1);
    }

    /** {@code β(z²)·H_0} is to be a delay in the passband. */
    private static double[] beta(double[] omegas, double[] alpha, double[] poles, int lowDelay, int length, int delay) {
        Complex[] lowpass = Arrays.stream(omegas)
                .mapToObj(omega -> turn(-omega)
                        .multiply(response(alpha, 2 * omega))
                        .divide(response(poles, 2 * omega))
                        .add(turn(-lowDelay * omega))
                        .divide(2))
                .toArray(Complex[]::new);
        return minimax(
                omegas.length,
                length,
                (i, n) -> n == length ? turn(-delay * omegas[i]) : lowpass[i].multiply(turn(-2 * n * omegas[i])),
                (x, i) -> 1);
    }

    /** The denominator's phase at {@code 2ω} is to be {@code −ω/2}; the stopband is the sine of the error. */
    private static double[] alpha(int order, double[] omegas) {
        UnaryOperator<double[]> whole = x -> Vectors.of(order + 1, n -> n == 0 ? 1 : x[n - 1]);
        return whole.apply(minimax(
                omegas.length,
                order,
                (i, n) -> new Complex(n == order ? -Math.sin(omegas[i] / 2) : Math.sin(omegas[i] * (-1.5 - 2 * n))),
                (x, i) -> 1 / response(whole.apply(x), 2 * omegas[i]).abs()));
    }

    /** Solves overdetermined equations by Lawson's reweighting. Entry {@code unknowns} of an equation is its right side. */
    private static double[] minimax(
            int equations,
            int unknowns,
            BiFunction<Integer, Integer, Complex> entry,
            ToDoubleBiFunction<double[], Integer> scale) {
        double[][] rows = new double[2 * equations][unknowns + 1];
        for (int i = 0; i < equations; i++) {
            for (int n = 0; n <= unknowns; n++) {
                Complex value = entry.apply(i, n);
                rows[2 * i][n] = value.getReal();
                rows[2 * i + 1][n] = value.getImaginary();
            }
        }
        double[] weights = Vectors.of(equations, i -> 1);
        DMatrixRMaj solution = new DMatrixRMaj(unknowns, 1);
        double[] x = solution.data;
        for (int round = 0; round < ROUNDS; round++) {
            double[] scales = Vectors.of(equations, i -> scale.applyAsDouble(x, i));
            DMatrixRMaj system = new DMatrixRMaj(IntStream.range(0, rows.length)
                    .mapToObj(r -> Vectors.scaled(rows[r], scales[r / 2] * Math.sqrt(weights[r / 2])))
                    .toArray(double[][]::new));
            CommonOps_DDRM.solve(
                    CommonOps_DDRM.extract(system, 0, rows.length, 0, unknowns),
                    CommonOps_DDRM.extractColumn(system, unknowns, null),
                    solution);
            double[] errors =
                    Vectors.of(rows.length, r -> scales[r / 2] * (Vectors.dot(x, rows[r]) - rows[r][unknowns]));
            double largest = Math.max(Vectors.maxAbs(errors), Double.MIN_NORMAL);
            Arrays.setAll(weights, i -> weights[i] * (0.05 + Math.sqrt(Fourier.power(errors, i)) / largest));
        }
        return x;
    }

    private static Complex response(double[] taps, double omega) {
        double[] value = Fourier.at(taps, omega);
        return new Complex(value[0], value[1]);
    }

    private static Complex turn(double radians) {
        return new Complex(Math.cos(radians), Math.sin(radians));
    }
}
