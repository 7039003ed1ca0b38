package dev.polyband.tree;

import dev.polyband.internal.math.Polynomials;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How a two-channel bank runs. Analysis turns {@code x[2m]} and {@code x[2m − 1]} into the two bands. Synthesis turns
 * those into {@code y[2m + 1]} and {@code y[2m]}.
 *
 * @param rounded if there are any, the streams run these in place of the steps, which then only give the filters
 */
record Structure(List<Step> analysis, List<Step> synthesis, Lag lag, List<Shear> rounded) {
    private static final double ROOT_TWO = Math.sqrt(2);

    private Structure(List<Step> analysis, List<Step> synthesis, Lag lag) {
        this(analysis, synthesis, lag, List.of());
    }

    static Structure integerLifting(List<Shear> shears) {
        return new Structure(
                shears.stream().map(Shear::forward).toList(),
                IntStream.range(0, shears.size())
                        .mapToObj(s -> shears.get(shears.size() - 1 - s).backward())
                        .toList(),
                new Lag(2 * shears.stream().mapToInt(Shear::delay).sum() + 1, List.of()),
                shears);
    }

    /** {@code H_k = N_k(z)/D_k(z²)}, with {@code F_0 = ±H_1(−z)} and {@code F_1 = ∓H_0(−z)}. */
    static Structure rational(double[] low, double[] high, double[] lowPoles, double[] highPoles, int delay) {
        double sign = Math.copySign(1, Polynomials.multiply(low, Polynomials.alternate(high))[delay]);
        Rational h00 = new Rational(Polynomials.phase(low, 0), lowPoles);
        Rational h01 = new Rational(Polynomials.phase(low, 1), lowPoles);
        Rational h10 = new Rational(Polynomials.phase(high, 0), highPoles);
        Rational h11 = new Rational(Polynomials.phase(high, 1), highPoles);
        return new Structure(
                List.of(new Step(h00, h01, h10, h11)),
                List.of(new Step(h11.times(-sign), h01.times(sign), h10.times(sign), h00.times(-sign))),
                new Lag(delay, List.of()));
    }

    /** Each branch passes the other's allpass filter in synthesis. */
    static Structure allpass(double[] first, double[] second) {
        List<Lag.Allpass> sections = DoubleStream.concat(Arrays.stream(first), Arrays.stream(second))
                .mapToObj(a -> new Lag.Allpass(a, 2))
                .toList();
        return new Structure(
                split(first, second),
                Stream.concat(Stream.of(Step.BUTTERFLY), cascades(/* first= */ second, /* second= */ first).stream())
                        .toList(),
                new Lag(1, sections));
    }

    /** The allpass pair, with an allpass filter in {@code z²} at its end that brings the whole near to a delay. */
    static Structure allpassEqualized(double[] first, double[] second, double[] equalizerPoles) {
        Structure pair = allpass(first, second);
        Rational equalizer = Rational.allpass(equalizerPoles);
        return new Structure(
                pair.analysis,
                Stream.concat(pair.synthesis.stream(), Stream.of(Step.diagonal(equalizer, equalizer)))
                        .toList(),
                new Lag(2 * (first.length + second.length + equalizerPoles.length) - 1, List.of()));
    }

    /** Each branch passes its own allpass filter backwards in time, as an FIR filter that is cut off at the delay. */
    static Structure allpassPerfect(double[] first, double[] second, int delay) {
        Rational[] undo = Arrays.stream(Step.run(cascades(first, second), new double[] {1}, new double[] {1}))
                .map(response -> Rational.fir(
                        Polynomials.reverse(Polynomials.scale(Arrays.copyOf(response, delay / 2 + 1), 1 / ROOT_TWO))))
                .toArray(Rational[]::new);
        return new Structure(
                split(first, second),
                List.of(new Step(undo[0], undo[0], undo[1], undo[1].times(-1))),
                new Lag(delay, List.of()));
    }

    /** {@code H_0 = (z^(−2N) + z⁻¹α(z²))/2} and {@code H_1 = z^(−2M−1) − β(z²)·H_0}, both times √2. */
    static Structure ladder(Rational alpha, Rational beta, int n, int delay) {
        int m = delay / 2 - n;
        return new Structure(
                List.of(
                        new Step(
                                Rational.delay(1 / ROOT_TWO, n),
                                alpha.times(1 / ROOT_TWO),
                                Rational.ZERO,
                                Rational.ONE),
                        new Step(Rational.ONE, Rational.ZERO, beta.times(-1), Rational.delay(ROOT_TWO, m))),
                List.of(
                        new Step(
                                Rational.delay(ROOT_TWO, m),
                                Rational.ZERO,
                                beta.times(1 / ROOT_TWO),
                                Rational.fir(1 / ROOT_TWO)),
                        new Step(Rational.ONE, alpha.times(-1), Rational.ZERO, Rational.delay(1, n))),
                new Lag(delay, List.of()));
    }

    private static List<Step> split(double[] first, double[] second) {
        return Stream.concat(cascades(first, second).stream(), Stream.of(Step.BUTTERFLY))
                .toList();
    }

    private static List<Step> cascades(double[] first, double[] second) {
        return IntStream.range(0, Math.max(first.length, second.length))
                .mapToObj(i -> Step.diagonal(section(first, i), section(second, i)))
                .toList();
    }

    private static Rational section(double[] coefficients, int i) {
        return i < coefficients.length ? Rational.allpass(1, coefficients[i]) : Rational.ONE;
    }

    double[] analysisFilter(int side) {
        return interleave(
                Step.run(analysis, new double[] {1}, new double[] {0})[side],
                Step.run(analysis, new double[] {0}, new double[] {1})[side]);
    }

    double[] synthesisFilter(int side) {
        double[][] phases = Step.run(synthesis, new double[] {1 - side}, new double[] {side});
        return interleave(phases[1], phases[0]);
    }

    private static double[] interleave(double[] even, double[] odd) {
        return Polynomials.add(Polynomials.stretch(even, 2, 0), Polynomials.stretch(odd, 2, 1));
    }
}
