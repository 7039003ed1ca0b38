package dev.polyband.design.twochannel;

import dev.polyband.Fft;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.LaguerreSolver;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.util.CombinatoricsUtils;

/**
 * Wavelet filters, from the factors of the maximally flat half-band filter {@code (1 − y)^N·Σ_k C(N − 1 + k, k)·y^k}, where
 * {@code y = sin²(ω/2)}. Order, signs and padding are those of PyWavelets.
 */
public final class Wavelets {
    private static final int MOST_MOMENTS = 20;
    private static final int HIGHEST_COIFLET = 17;

    /** A symlet is as symmetric as its reverse. By custom, these have the zero of the lowest frequency outside the circle. */
    private static final Set<Integer> REVERSED_SYMLETS = Set.of(5, 6, 7, 10, 12, 16, 18, 20);

    private Wavelets() {}

    /**
     * Returns {@code haar}, {@code db1} to {@code db20}, {@code sym2} to {@code sym20}, {@code coif1} to {@code coif17}, {@code
     * cdf53} ({@code bior2.2}) or {@code cdf97} ({@code bior4.4}).
     */
    public static TwoChannelBank named(String name) {
        String key = name.toLowerCase(Locale.ROOT).replaceAll("[\\s/_.-]", "");
        TwoChannelBank bank =
                switch (key) {
                    case "cdf53", "bior22" -> cdf(2);
                    case "cdf97", "bior44" -> cdf(4);
                    default -> {
                        double[] synthesis = orthogonal(key.equals("haar") ? "db1" : key);
                        Options.refuseIf(
                                synthesis.length == 0,
                                "there is no wavelet '" + name + "'; there are haar, db1 to db" + MOST_MOMENTS
                                        + ", sym2 to sym" + MOST_MOMENTS + ", coif1 to coif" + HIGHEST_COIFLET
                                        + ", cdf53 and cdf97");
                        yield bank(Polynomials.reverse(synthesis), synthesis);
                    }
                };
        return bank.withRequest(Map.of("name", key));
    }

    /** Returns the synthesis lowpass filter, or no taps for an unknown name. */
    private static double[] orthogonal(String key) {
        Matcher parts = Pattern.compile("(db|sym|coif)([1-9]\\d?)").matcher(key);
        int order = parts.matches() ? Integer.parseInt(parts.group(2)) : Integer.MAX_VALUE;
        if (order > (key.startsWith("coif") ? HIGHEST_COIFLET : MOST_MOMENTS) || key.equals("sym1")) {
            return new double[0];
        }
        if (key.startsWith("coif")) {
            return Coiflet.lowpass(order);
        }
        List<Complex> zeros = roots(order).stream().map(Wavelets::innerZero).toList();
        return filter(order, key.startsWith("db") ? zeros : leastAsymmetric(zeros, REVERSED_SYMLETS.contains(order)));
    }

    /** Moves those zeros outside the unit circle that bring the phase nearest to linear, in the mean square. */
    private static List<Complex> leastAsymmetric(List<Complex> inner, boolean firstOutside) {
        List<Complex> upper = inner.stream()
                .filter(zero -> zero.getImaginary() > -1e-9)
                .sorted(Comparator.comparingDouble(zero -> Math.abs(zero.getArgument())))
                .toList();
        List<List<Complex>> groups = upper.stream()
                .map(zero -> zero.getImaginary() > 1e-9 ? List.of(zero, zero.conjugate()) : List.of(zero))
                .toList();
        // A zero adds Σ_k z^k·sin(kω)/k to the phase, and its reciprocal takes as much away.
        IntToDoubleFunction asymmetry = outside -> IntStream.rangeClosed(1, 60)
                .mapToDouble(k -> Math.pow(
                        IntStream.range(0, upper.size())
                                        .mapToDouble(i -> (1 - 2 * ((outside >> i) & 1))
                                                * groups.get(i).size()
                                                * Math.pow(upper.get(i).abs(), k)
                                                * Math.cos(k * upper.get(i).getArgument()))
                                        .sum()
                                / k,
                        2))
                .sum();
        int best = 2
                * Polynomials.peak(Vectors.of(1 << (upper.size() - 1), rest -> 1 / asymmetry.applyAsDouble(2 * rest)));
        return IntStream.range(0, upper.size())
                .boxed()
                .flatMap(i -> groups.get(i).stream()
                        .map(zero -> (((best >> i) & 1) == 1) == firstOutside ? zero : zero.reciprocal()))
                .toList();
    }

    /** The analysis filter takes the complex roots, or the only one. */
    private static TwoChannelBank cdf(int moments) {
        Map<Boolean, List<Complex>> zeros = roots(moments).stream()
                .collect(Collectors.partitioningBy(
                        y -> moments == 2 || Math.abs(y.getImaginary()) > 1e-9,
                        Collectors.flatMapping(
                                y -> Stream.of(innerZero(y), innerZero(y).reciprocal()), Collectors.toList())));
        double[] analysis = Polynomials.stretch(filter(moments, Objects.requireNonNull(zeros.get(true))), 1, 1);
        return bank(
                analysis,
                Arrays.copyOf(
                        Polynomials.stretch(filter(moments, Objects.requireNonNull(zeros.get(false))), 1, 1),
                        analysis.length));
    }

    private static TwoChannelBank bank(double[] analysis, double[] synthesis) {
        return TwoChannelBank.fir(analysis, Vectors.scaled(Polynomials.alternate(synthesis), -1), analysis.length - 1);
    }

    /** They are found in {@code 4y}, where they lie near the unit circle and so are well conditioned. */
    private static List<Complex> roots(int moments) {
        double[] scaled = Vectors.of(
                moments, k -> CombinatoricsUtils.binomialCoefficientDouble(moments - 1 + k, k) / Math.pow(4, k));
        return moments == 1
                ? List.of()
                : Arrays.stream(new LaguerreSolver(1e-15, 1e-15).solveAllComplex(scaled, 0))
                        .map(root -> root.divide(4))
                        .toList();
    }

    /** Solves {@code y = (2 − z − 1/z)/4} within the unit circle. */
    private static Complex innerZero(Complex y) {
        Complex middle = Complex.ONE.subtract(y.multiply(2));
        Complex z = middle.add(middle.multiply(middle).subtract(1).sqrt());
        return z.abs() < 1 ? z : z.reciprocal();
    }

    /** Multiplies the factors out by way of the frequency response, in which nothing cancels. */
    private static double[] filter(int zerosAtPi, List<Complex> zeros) {
        int length = zerosAtPi + zeros.size() + 1;
        double[] response = new double[2 * length];
        for (int k = 0; k < length; k++) {
            Complex delay = new Complex(Math.cos(2 * Math.PI * k / length), -Math.sin(2 * Math.PI * k / length));
            Complex value = Stream.concat(zeros.stream(), Collections.nCopies(zerosAtPi, new Complex(-1)).stream())
                    .map(zero -> Complex.ONE.subtract(zero.multiply(delay)).divide(Complex.ONE.subtract(zero)))
                    .reduce(new Complex(Math.sqrt(2)), Complex::multiply);
            response[2 * k] = value.getReal();
            response[2 * k + 1] = value.getImaginary();
        }
        Fft.ofDoubles(length).complexInverse(response, /* scale= */ true);
        return Polynomials.phase(response, 0);
    }
}
