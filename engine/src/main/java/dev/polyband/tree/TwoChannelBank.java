package dev.polyband.tree;

import dev.polyband.internal.Checks;
import dev.polyband.internal.math.Partition;
import dev.polyband.internal.math.Polynomials;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A lowpass and a highpass band, each at half the rate, whose aliasing cancels. The filters have a passband gain of about
 * √2 on both sides. docs/bank-file.md gives each form's equations.
 */
public final class TwoChannelBank extends Tree {
    /** The family's name. */
    public static final String FAMILY = "two-channel";

    private static final int MAX_TAPS = 4096;
    private static final int MAX_POLES = 64;
    private static final int MAX_EQUALIZER_POLES = 1024;
    private static final int MAX_SHEARS = 1024;

    /** Poles further out would ring for longer than the filters are followed. */
    private static final double MAX_RADIUS = 0.9995;

    /** How a bank is built. */
    public enum Form {
        FIR,
        RATIONAL,
        ALLPASS,
        ALLPASS_PERFECT,
        LIFTING,
        ALLPASS_EQUALIZED,
        LADDER,
        INTEGER_LIFTING
    }

    private final Form form;
    private final Map<String, double[]> coefficients;
    private final Structure structure;

    private TwoChannelBank(
            Form form, Map<String, double[]> coefficients, Structure structure, Map<String, String> request) {
        super(new Partition(new int[] {2, 2}), List.of(structure), request);
        this.form = form;
        this.coefficients = coefficients;
        this.structure = structure;
    }

    /** Returns the bank of two FIR analysis filters. The delay is odd. */
    public static TwoChannelBank fir(double[] lowpass, double[] highpass, int delaySamples) {
        double[] low = taps("lowpass", lowpass);
        double[] high = taps("highpass", highpass);
        double[] none = {1};
        return new TwoChannelBank(
                Form.FIR,
                Map.of("lowpass", low, "highpass", high),
                Structure.rational(low, high, none, none, odd(delaySamples, 1, low.length + high.length - 2)),
                Map.of());
    }

    /** Returns the bank of two analysis filters {@code N(z)/D(z²)}. Each {@code D} starts with 1, and must be stable. */
    public static TwoChannelBank rational(
            double[] lowpass,
            double[] highpass,
            double[] lowpassDenominator,
            double[] highpassDenominator,
            int delaySamples) {
        double[] low = taps("lowpass", lowpass);
        double[] high = taps("highpass", highpass);
        double[] lowPoles = stable("lowpassDenominator", lowpassDenominator);
        double[] highPoles = stable("highpassDenominator", highpassDenominator);
        return new TwoChannelBank(
                Form.RATIONAL,
                Map.of(
                        "lowpass",
                        low,
                        "highpass",
                        high,
                        "lowpassDenominator",
                        lowPoles,
                        "highpassDenominator",
                        highPoles),
                Structure.rational(low, high, lowPoles, highPoles, odd(delaySamples, 1, low.length + high.length - 2)),
                Map.of());
    }

    /** Returns the half-band pair of two cascades of first-order allpass sections. It keeps every magnitude, but not the phase. */
    public static TwoChannelBank allpass(double[] first, double[] second) {
        double[] a = sections("first", first);
        double[] b = sections("second", second);
        return new TwoChannelBank(Form.ALLPASS, Map.of("first", a, "second", b), Structure.allpass(a, b), Map.of());
    }

    /** Returns the same pair with anticausal synthesis, which restores the phase as far as the odd delay lets it look ahead. */
    public static TwoChannelBank allpassPerfect(double[] first, double[] second, int delaySamples) {
        double[] a = sections("first", first);
        double[] b = sections("second", second);
        return new TwoChannelBank(
                Form.ALLPASS_PERFECT,
                Map.of("first", a, "second", b),
                Structure.allpassPerfect(a, b, odd(delaySamples, 1, 8 * MAX_TAPS - 1)),
                Map.of());
    }

    /** Returns the exact bank of two lifting steps: an allpass filter {@code α} with this denominator, and an FIR filter {@code β}. */
    public static TwoChannelBank lifting(double[] alphaDenominator, double[] beta, int delaySamples) {
        double[] poles = stable("alphaDenominator", alphaDenominator);
        double[] taps = taps("beta", beta);
        return new TwoChannelBank(
                Form.LIFTING,
                Map.of("alphaDenominator", poles, "beta", taps),
                Structure.ladder(
                        Rational.allpass(poles),
                        Rational.fir(taps),
                        poles.length - 1,
                        odd(delaySamples, 2 * poles.length - 1, 2 * MAX_TAPS - 1)),
                Map.of());
    }

    /**
     * Returns the exact bank of the same two steps with any stable filters {@code α} and {@code β}.
     *
     * @param lowpassDelay the even delay that {@code z⁻¹α(z²)} is added to
     */
    public static TwoChannelBank ladder(
            double[] alpha,
            double[] alphaDenominator,
            double[] beta,
            double[] betaDenominator,
            int lowpassDelay,
            int delaySamples) {
        Rational first = new Rational(taps("alpha", alpha), stable("alphaDenominator", alphaDenominator));
        Rational second = new Rational(taps("beta", beta), stable("betaDenominator", betaDenominator));
        if (Checks.inRange("lowpassDelay", lowpassDelay, 0, MAX_TAPS) % 2 != 0) {
            throw new IllegalArgumentException("lowpassDelay must be even, not " + lowpassDelay);
        }
        return new TwoChannelBank(
                Form.LADDER,
                Map.of(
                        "alpha", first.numerator,
                        "alphaDenominator", first.denominator,
                        "beta", second.numerator,
                        "betaDenominator", second.denominator,
                        "lowpassDelay", new double[] {lowpassDelay}),
                Structure.ladder(
                        first, second, lowpassDelay / 2, odd(delaySamples, lowpassDelay + 1, 2 * MAX_TAPS - 1)),
                Map.of());
    }

    /**
     * Returns the {@link #allpass} pair, followed by the allpass filter in {@code z²} that has this denominator. That is to
     * straighten the phase, so the bank's delay is taken to be the order of the whole.
     */
    public static TwoChannelBank allpassEqualized(double[] first, double[] second, double[] equalizerDenominator) {
        double[] a = sections("first", first);
        double[] b = sections("second", second);
        double[] poles = stable("equalizerDenominator", equalizerDenominator, MAX_EQUALIZER_POLES);
        return new TwoChannelBank(
                Form.ALLPASS_EQUALIZED,
                Map.of("first", a, "second", b, "equalizerDenominator", poles),
                Structure.allpassEqualized(a, b, poles),
                Map.of());
    }

    /**
     * Returns the bank of lifting steps that turn 16-bit audio into whole numbers of its steps, and back, bit for bit. Signal
     * 0 starts as {@code x[2m]} and ends as the lowpass band, and signal 1 starts as {@code x[2m − 1]}. Step {@code s} delays
     * signal {@code targets[s]} by {@code delays[s]}, and adds the other, {@code lags[s]} late and times {@code gains[s]},
     * rounded to a multiple of {@code 2^−15}. {@link #filters} leave the rounding out.
     */
    public static TwoChannelBank integerLifting(int[] targets, int[] delays, int[] lags, double[] gains) {
        int count = Checks.inRange("the length of targets", targets.length, 1, MAX_SHEARS);
        Checks.inRange("the length of delays", delays.length, count, count);
        Checks.inRange("the length of lags", lags.length, count, count);
        Checks.inRange("the length of gains", gains.length, count, count);
        double[] factors = Checks.taps("gains", gains);
        List<Shear> shears = IntStream.range(0, count)
                .mapToObj(s -> new Shear(
                        Checks.inRange("a target", targets[s], 0, 1),
                        Checks.inRange("a delay", delays[s], 0, MAX_TAPS),
                        Checks.inRange("a lag", lags[s], 0, MAX_TAPS),
                        factors[s]))
                .toList();
        Checks.inRange(
                "the sum of the delays and lags",
                IntStream.of(delays).sum() + IntStream.of(lags).sum(),
                0,
                2 * MAX_TAPS);
        return new TwoChannelBank(
                Form.INTEGER_LIFTING,
                Map.of(
                        "targets", IntStream.of(targets).asDoubleStream().toArray(),
                        "delays", IntStream.of(delays).asDoubleStream().toArray(),
                        "lags", IntStream.of(lags).asDoubleStream().toArray(),
                        "gains", factors),
                Structure.integerLifting(shears),
                Map.of());
    }

    private static double[] taps(String name, double[] values) {
        Checks.inRange("the length of " + name, values.length, 1, MAX_TAPS);
        return Checks.taps(name, values);
    }

    private static double[] stable(String name, double[] denominator) {
        return stable(name, denominator, MAX_POLES);
    }

    private static double[] stable(String name, double[] denominator, int mostPoles) {
        Checks.inRange("the length of " + name, denominator.length, 1, mostPoles + 1);
        double[] copy = denominator.clone();
        if (copy[0] != 1) {
            throw new IllegalArgumentException(name + " must start with 1, not " + copy[0]);
        }
        if (!Polynomials.hasRootsWithin(copy, MAX_RADIUS)) {
            throw new IllegalArgumentException(
                    "the bank is unstable, or nearly so: " + name + " has a pole beyond a radius of " + MAX_RADIUS);
        }
        return copy;
    }

    private static double[] sections(String name, double[] coefficients) {
        Checks.inRange("the length of " + name, coefficients.length, 0, MAX_POLES);
        return Arrays.stream(coefficients)
                .map(a -> stable(name, new double[] {1, a})[1])
                .toArray();
    }

    private static int odd(int delay, int least, int most) {
        if (Checks.inRange("the delay", delay, least, most) % 2 == 0) {
            throw new IllegalArgumentException("a two-channel bank's delay must be odd, not " + delay);
        }
        return delay;
    }

    /**
     * Returns the bank whose two filters are scaled by one factor, so that a signal comes back at its own level. The
     * allpass and lifting forms always have unit gain, and are returned as they are.
     *
     * @throws IllegalArgumentException if no scale gives that, which means that the delay is not the filters'
     */
    public TwoChannelBank withUnitGain() {
        if (form != Form.FIR && form != Form.RATIONAL) {
            return this;
        }
        int delay = delaySamples();
        double gain = 0;
        double energy = 0;
        for (int band = 0; band < 2; band++) {
            double[] analysis = filters(band).analysis();
            double[] roundTrip = Polynomials.multiply(analysis, filters(band).synthesis());
            gain += delay < roundTrip.length ? roundTrip[delay] / 2 : 0;
            energy += Arrays.stream(analysis).map(tap -> tap * tap).sum();
        }
        double factor = Checks.unitGainFactor(gain, energy, delay);
        double[] low = Polynomials.scale(array("lowpass"), factor);
        double[] high = Polynomials.scale(array("highpass"), factor);
        TwoChannelBank scaled = form == Form.FIR
                ? fir(low, high, delay)
                : rational(low, high, array("lowpassDenominator"), array("highpassDenominator"), delay);
        return scaled.withRequest(request());
    }

    private double[] array(String name) {
        return Objects.requireNonNull(coefficients.get(name));
    }

    /** Returns the same bank with a record of the design options that made it. */
    public TwoChannelBank withRequest(Map<String, String> request) {
        return new TwoChannelBank(form, coefficients, structure, request);
    }

    public Form form() {
        return form;
    }

    /** Returns copies of the arrays that it was made of, under the names of its factory's parameters. */
    public Map<String, double[]> coefficients() {
        Map<String, double[]> copies = new TreeMap<>();
        coefficients.forEach((name, values) -> copies.put(name, values.clone()));
        return copies;
    }

    Structure structure() {
        return structure;
    }

    @Override
    public String family() {
        return FAMILY;
    }

    @Override
    public String toString() {
        return "two-channel bank, " + form.name().toLowerCase(Locale.ROOT).replace('_', '-') + ", delay "
                + delaySamples();
    }
}
