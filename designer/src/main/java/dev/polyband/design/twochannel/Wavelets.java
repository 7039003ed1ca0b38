package dev.polyband.design.twochannel;

import dev.polyband.Polynomials;
import dev.polyband.design.internal.Options;
import dev.polyband.design.internal.Vectors;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.analysis.solvers.LaguerreSolver;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Wavelet filters, from the factors of the maximally flat half-band filter {@code (1 − y)^N·Σ_k C(N − 1 + k, k)·y^k}, where
 * {@code y = sin²(ω/2)}. Order, signs and padding are those of PyWavelets.
 */
public final class Wavelets {
    private static final int MOST_MOMENTS = 20;

    private Wavelets() {}

    /** Returns {@code haar}, {@code db1} to {@code db20}, {@code cdf53} ({@code bior2.2}) or {@code cdf97} ({@code bior4.4}). */
    public static TwoChannelBank named(String name) {
        String key = name.toLowerCase(Locale.ROOT).replaceAll("[\\s/_.-]", "");
        int moments = key.equals("haar") ? 1 : key.matches("db[1-9]\\d?") ? Integer.parseInt(key.substring(2)) : 0;
        TwoChannelBank bank =
                switch (key) {
                    case "cdf53", "bior22" -> cdf(2);
                    case "cdf97", "bior44" -> cdf(4);
                    default -> {
                        Options.refuseIf(
                                moments < 1 || moments > MOST_MOMENTS,
                                "there is no wavelet '" + name + "'; there are haar, db1 to db" + MOST_MOMENTS
                                        + ", cdf53 and cdf97");
                        double[] synthesis = filter(
                                moments,
                                roots(moments).stream().map(Wavelets::innerZero).toList());
                        yield bank(Polynomials.reverse(synthesis), synthesis);
                    }
                };
        return bank.withRequest(Map.of("name", key));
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
        new DoubleFFT_1D(length).complexInverse(response, /* scale= */ true);
        return Polynomials.phase(response, 0);
    }
}
