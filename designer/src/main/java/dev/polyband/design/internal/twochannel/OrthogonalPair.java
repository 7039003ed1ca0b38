package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Fourier;
import dev.polyband.design.internal.Vectors;
import dev.polyband.design.internal.optimize.Goal;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The exact orthogonal banks with the least stopband peak or energy, as Saramäki and Bregović find them: the lowpass filter is a
 * spectral factor of a half-band filter {@code P ≥ 0}. Both are global optima, so a longer one is never worse.
 *
 * <p>{@code P} is the square of the response, and its taps could not hold a stopband under about −70 dB. So it is kept as its
 * {@code n = N/2} double zeros, at {@code sin ω = u_k}, which fix it. In the stopband, with {@code t = cos²ω} and {@code t_k = 1 −
 * u_k²}, the error formula of Hermite interpolation gives
 *
 * <pre>
 * P = √t·Π|t − t_k|·(1/π)·∫ ds / ((t + s²)·Π(t_k + s²)),   s from 0 to ∞
 * </pre>
 *
 * <p>and the passband is {@code 1 − P(π − ω)}. Nothing cancels in that, so it is accurate at any depth.
 */
public final class OrthogonalPair {
    private static final int MOST_EXCHANGES = 60;
    private static final double LEVEL = 1e-7;

    /** In {@code log s}. The trapezoid rule's error is about {@code exp(−π²/2h)}. */
    private static final double STEP = 0.125;

    /** The squares of the {@code u_k}, ascending; each but 0 is there twice. */
    private final double[] zeros;

    private final double[] nodes = Vectors.of(480, i -> Math.exp(2 * (STEP * i - 46)));
    private final double[] weights;
    private final double logScale;

    private OrthogonalPair(double[] zeros) {
        this.zeros = zeros;
        weights = Vectors.of(
                nodes.length,
                i -> STEP / Math.PI * Math.sqrt(nodes[i]) / Math.exp(logProduct(k -> 1 + nodes[i] / (1 - zeros[k]))));
        logScale = -logProduct(k -> 1 - zeros[k]);
    }

    /** {@code length} is even, and {@code edge} a fraction of π. The filter has minimum phase. */
    public static TwoChannelBank design(int length, double edge, Goal goal) {
        int count = length / 2;
        double reach = Math.sin(Math.PI * edge);
        OrthogonalPair pair = goal == Goal.ENERGY ? leastEnergy(count, reach) : leastPeak(count, reach);
        double[] lowpass = pair.spectralFactor();
        return TwoChannelBank.fir(lowpass, Polynomials.alternate(Polynomials.reverse(lowpass)), length - 1);
    }

    /**
     * Gauss's rule in {@code sin ω} gives the stopband's integral of every half-band filter, as a constant plus a positive sum
     * of its values at the nodes. No {@code P ≥ 0} can therefore beat the one that vanishes there.
     */
    private static OrthogonalPair leastEnergy(int count, double reach) {
        return withZeros(count, i -> {
            double u = Math.cos(Math.PI * (i + 0.75) / (count + 0.5));
            for (int step = 0; step < 6; step++) { // Newton's method on Legendre's polynomial.
                double value = u;
                double before = 1;
                for (int k = 2; k <= count; k++) {
                    double next = ((2 * k - 1) * u * value - (k - 1) * before) / k;
                    before = value;
                    value = next;
                }
                u -= value * (u * u - 1) / (count * (u * value - before));
            }
            return reach * u;
        });
    }

    /** The lifted minimax half-band filter is the one whose peaks are level. Remez's exchange finds it from Chebyshev's zeros. */
    private static OrthogonalPair leastPeak(int count, double reach) {
        OrthogonalPair pair = withZeros(count, i -> reach * Math.cos(Math.PI * (i + 0.5) / count));
        for (int round = 0; round < MOST_EXCHANGES; round++) {
            double[] peaks = pair.peaks(reach * reach);
            double[] levels = Arrays.stream(peaks).map(pair::logPower).toArray();
            double[] errors = Vectors.of(levels.length, j -> (levels[j] - levels[0]) / 2);
            if (Vectors.maxAbs(errors) < LEVEL) {
                break;
            }
            pair = pair.levelled(peaks, errors);
        }
        return pair;
    }

    /** {@code descending} gives the positive {@code u_k}. */
    private static OrthogonalPair withZeros(int count, IntToDoubleFunction descending) {
        double[] positive = Vectors.of(count / 2, descending);
        return new OrthogonalPair(Vectors.of(
                count, k -> k < count % 2 ? 0 : Math.pow(positive[(count - 1 - k) / 2], 2)));
    }

    /** Returns the {@code i}th zero above 0. */
    private double zero(int i) {
        return zeros[zeros.length % 2 + 2 * i];
    }

    /** Returns {@code sin²ω} at each peak of the stopband, from π to the edge. */
    private double[] peaks(double edge) {
        int last = zeros.length / 2;
        return Vectors.of(last + 1, j -> {
            if (j == last || (j == 0 && zeros.length % 2 == 0)) {
                return j == last ? edge : 0;
            }
            double low = j == 0 ? 0 : zero(j - 1);
            double high = zero(j);
            for (int halving = 0; halving < 20; halving++) {
                double middle = (low + high) / 2;
                if (slope(middle) > 0) {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            return (low + high) / 2;
        });
    }

    /**
     * Moves the zeros so that the peaks become level, to first order: {@code errors[j] = c + Σ_i move_i/(peak_j − zero_i)}. The
     * moves are the residues of the rational function that interpolates the errors.
     */
    private OrthogonalPair levelled(double[] peaks, double[] errors) {
        int count = peaks.length - 1;
        double[] terms = Vectors.of(peaks.length, j -> {
            double term = errors[j];
            for (int i = 0; i < count; i++) {
                term *= (peaks[j] - zero(i)) / (peaks[j] - peaks[i < j ? i : i + 1]);
            }
            return term;
        });
        double[] moved = Vectors.of(count, i -> {
            double factor = (zero(i) - peaks[i]) * (zero(i) - peaks[i + 1]);
            double sum = 0;
            for (int j = 0; j <= count; j++) {
                sum += terms[j] / (zero(i) - peaks[j]);
                factor *= j == i || j == count ? 1 : (zero(i) - peaks[j < i ? j : j + 1]) / (zero(i) - zero(j));
            }
            return zero(i)
                    + Math.max(0.8 * (peaks[i] - zero(i)), Math.min(0.8 * (peaks[i + 1] - zero(i)), factor * sum));
        });
        return withZeros(zeros.length, i -> Math.sqrt(moved[count - 1 - i]));
    }

    /** Returns {@code log P} in the stopband, at {@code sin²ω}. */
    private double logPower(double sine) {
        return logSmoothPart(1 - sine) + logProduct(k -> Math.abs(sine - zeros[k]));
    }

    /** Returns the derivative of {@link #logPower}. */
    private double slope(double sine) {
        double integral = 0;
        double derivative = 0;
        for (int i = 0; i < nodes.length; i++) {
            double inverse = 1 / (1 - sine + nodes[i]);
            integral += weights[i] * inverse;
            derivative += weights[i] * inverse * inverse;
        }
        double slope = derivative / integral - 0.5 / (1 - sine);
        for (double zero : zeros) {
            slope += 1 / (sine - zero);
        }
        return slope;
    }

    /** Returns the logarithm of {@code P} without its factors {@code |t − t_k|}. */
    private double logSmoothPart(double t) {
        double integral = 0;
        for (int i = 0; i < nodes.length; i++) {
            integral += weights[i] / (t + nodes[i]);
        }
        return logScale + Math.log(t < 1e-20 ? 0.5 : Math.sqrt(t) * integral);
    }

    private double logProduct(IntToDoubleFunction factor) {
        double product = 1;
        long exponent = 0;
        for (int k = 0; k < zeros.length; k++) {
            product *= factor.applyAsDouble(k);
            if (product > 1e100 || (product < 1e-100 && product > 0)) {
                exponent += Math.getExponent(product);
                product = Math.scalb(product, -Math.getExponent(product));
            }
        }
        return Math.log(product) + exponent * Math.log(2);
    }

    /**
     * The zeros on the unit circle are known, and have linear phase. What is left of {@code P} is positive, so its cepstrum gives
     * the rest of the phase.
     */
    private double[] spectralFactor() {
        int length = 2 * zeros.length;
        int size = Fourier.sizeFor(4, (length > 512 ? 32 : 128) * length);
        int half = size / 2;
        double[] cosines = Vectors.of(zeros.length, k -> Math.sqrt(1 - zeros[k]));
        double[] amplitudes = new double[half + 1];
        double[] logRest = new double[size + 2];
        for (int bin = 0; 2 * bin <= half; bin++) {
            double x = Math.cos(Math.PI * bin / half);
            double sine = Math.pow(Math.sin(Math.PI * bin / half), 2);
            double smooth = logSmoothPart(x * x);
            double leak = Math.exp(smooth + logProduct(k -> Math.abs(sine - zeros[k])));
            double sums = logProduct(k -> x + cosines[k]);
            long passed = Arrays.stream(zeros).filter(zero -> zero > sine).count() / 2;
            amplitudes[bin] = Math.sqrt(2 * (1 - leak));
            amplitudes[half - bin] = (passed % 2 == 0 ? 1 : -1) * Math.sqrt(2 * leak);
            double share = bin == 0 ? 0.5 : 1; // These two bins have no mirror image.
            logRest[2 * (half - bin)] = share * (smooth + sums);
            logRest[2 * bin] = share * (Math.log1p(-leak) - sums);
        }
        Fourier fourier = new Fourier(size);
        double[] logFactor = fourier.forward(Vectors.scaled(fourier.adjoint(logRest, half), 2.0 / size));
        return fourier.adjoint(
                Vectors.of(size + 2, i -> {
                    int bin = i / 2;
                    double phase = logFactor[2 * bin + 1] - Math.PI * ((long) bin * zeros.length % (2L * size)) / size;
                    return (bin % half == 0 ? 1.0 : 2.0)
                            / size
                            * amplitudes[bin]
                            * (i % 2 == 0 ? Math.cos(phase) : Math.sin(phase));
                }),
                length);
    }
}
