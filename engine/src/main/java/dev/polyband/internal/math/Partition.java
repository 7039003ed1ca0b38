package dev.polyband.internal.math;

import dev.polyband.internal.Checks;
import dev.polyband.internal.Divisors;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * The bands of a critically sampled bank of unequal bands: they fill the spectrum side by side, and a band that is decimated by
 * {@code n} is {@code π/n} wide. Immutable. It tells whether some decimations make a bank, where the bands lie, and which of them
 * must be shifted in frequency before they can be decimated. With 6, 3 and 2, band 1 runs from π/6 to π/2, and is
 * shifted, since π/6 is no multiple of its width.
 */
public final class Partition {
    /** The most bands that a partition may have. */
    public static final int MAX_BANDS = 256;

    private static final int MAX_DECIMATION = 2048;
    private static final int MAX_PERIOD = 1 << 16;

    private final int[] decimations;
    private final int[] edges;
    private final int period;

    /**
     * Takes 2 to 256 decimations of 2 to 2048, from the lowest band up.
     *
     * @throws IllegalArgumentException unless their reciprocals sum to 1, and their least common multiple is at most 65536
     */
    public Partition(int[] decimations) {
        this.decimations = decimations.clone();
        Checks.inRange("the number of bands", decimations.length, 2, MAX_BANDS);
        long multiple = 1;
        for (int decimation : decimations) {
            multiple = multiple
                    / Divisors.gcd(multiple, Checks.inRange("a decimation", decimation, 2, MAX_DECIMATION))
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

    private String fraction(int steps) {
        long common = Divisors.gcd(steps, period);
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

    /** Returns the larger decimation of the two bands at an edge, which counts from 0 to the band count. */
    public int finerBeside(int edge) {
        return Math.max(decimations[Math.max(0, edge - 1)], decimations[Math.min(edge, decimations.length - 1)]);
    }

    /** Returns the decimations' least common multiple. */
    public int period() {
        return period;
    }

    /** Returns a band's lower edge as a fraction of π; for the band count, 1. */
    public double edge(int band) {
        return (double) edges[band] / period;
    }

    /** Returns the level at which a tree makes a band's lower edge, which is an odd multiple of {@code 2^−(level + 1)}. */
    public int level(int band) {
        return Math.max(0, Integer.numberOfTrailingZeros(period) - 1 - Integer.numberOfTrailingZeros(edges[band]));
    }

    /** Returns the nearest move, in steps of {@code π/period}, that puts a band's edges on multiples of its width; 0 if they are. */
    public int shift(int band) {
        int width = period / decimations[band];
        return (2 * edges[band] + width) / (2 * width) * width - edges[band];
    }

    /** Returns the index that a band has, once shifted, in the uniform bank of its decimation. */
    public int uniformIndex(int band) {
        return (edges[band] + shift(band)) / (period / decimations[band]);
    }

    /** Returns the decimations, parted by commas. */
    @Override
    public String toString() {
        return Arrays.stream(decimations).mapToObj(Integer::toString).collect(Collectors.joining(","));
    }
}
