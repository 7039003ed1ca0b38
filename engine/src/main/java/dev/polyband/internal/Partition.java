package dev.polyband.internal;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Bands that fill the spectrum side by side, each as wide as its decimation allows. Edges count in steps of π/period. */
public final class Partition {
    public static final int MAX_BANDS = 256;
    public static final int MAX_DECIMATION = 2048;
    private static final int MAX_PERIOD = 1 << 16;

    private final int[] decimations;
    private final int[] edges;
    private final int period;

    public Partition(int[] decimations) {
        this.decimations = decimations.clone();
        Checks.inRange("the number of bands", decimations.length, 2, MAX_BANDS);
        long multiple = 1;
        for (int decimation : decimations) {
            multiple = multiple
                    / gcd(multiple, Checks.inRange("a decimation", decimation, 2, MAX_DECIMATION))
                    * decimation;
            if (multiple > MAX_PERIOD) {
                throw new IllegalArgumentException(
                        "the decimations' least common multiple is past the limit of " + MAX_PERIOD);
            }
        }
        period = (int) multiple;
        edges = new int[decimations.length + 1];
        for (int k = 0; k < decimations.length; k++) {
            edges[k + 1] = edges[k] + period / decimations[k];
        }
        int sum = edges[decimations.length];
        if (sum != period) {
            throw new IllegalArgumentException("the decimations' reciprocals must sum to 1, not " + fraction(sum) + ": "
                    + fraction(Math.abs(period - sum))
                    + (sum > period
                            ? " is too much"
                            : " is missing"
                                    + (period % (period - sum) == 0
                                            ? ", such as a band decimated by " + period / (period - sum)
                                            : "")));
        }
    }

    public static long gcd(long a, long b) {
        return b == 0 ? a : gcd(b, a % b);
    }

    private String fraction(int steps) {
        long common = gcd(steps, period);
        return steps / common + (common == period ? "" : "/" + period / common);
    }

    public int bandCount() {
        return decimations.length;
    }

    public int decimation(int band) {
        return decimations[band];
    }

    public int[] decimations() {
        return decimations.clone();
    }

    public int largestDecimation() {
        return Arrays.stream(decimations).max().orElseThrow();
    }

    /** Returns the decimations' least common multiple. */
    public int period() {
        return period;
    }

    /** Returns their greatest common divisor. */
    public int step() {
        return Arrays.stream(decimations).reduce(0, (a, b) -> (int) gcd(a, b));
    }

    /** Returns a band's lower edge as a fraction of π; for the band count, 1. */
    public double edge(int band) {
        return (double) edges[band] / period;
    }

    /** Returns the nearest move, in steps, that puts a band's edges on multiples of its width; 0 if they are. */
    public int shift(int band) {
        int width = period / decimations[band];
        return (2 * edges[band] + width) / (2 * width) * width - edges[band];
    }

    /** Returns the number that a band has in the uniform bank of its decimation. */
    public int place(int band) {
        return (edges[band] + shift(band)) / (period / decimations[band]);
    }

    @Override
    public String toString() {
        return Arrays.stream(decimations).mapToObj(Integer::toString).collect(Collectors.joining(","));
    }
}
