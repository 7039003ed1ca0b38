package dev.polyband.design.internal.twochannel;

import dev.polyband.design.internal.Vectors;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.tree.TwoChannelBank;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How unknowns make the two lowpass filters {@code H_0(z)} and {@code H_1(−z)} of a bank, at unit gain. Each has a
 * numerator, and a denominator in {@code z²} that starts with 1.
 */
public final class PairShape {
    /** How the two filters are related. */
    public enum Relation {
        SAME,
        REVERSED,
        FREE
    }

    final Relation relation;
    final int delay;
    final int poles;
    final int unknowns;

    /** Whether the product of the two is symmetric. */
    final boolean linearPhase;

    /** For each filter and tap, its unknown. */
    final int[][] sources = new int[2][];

    /** Returns a pair without poles. An odd length with linear phase gives the second filter two taps less. */
    public static PairShape fir(Relation relation, int length, int delay) {
        return new PairShape(relation, length, delay == fullDelay(length) ? 2 * delay + 2 - length : length, delay, 0);
    }

    /** Returns two independent filters of their own lengths. They have linear phase if the delay is the mean of their orders. */
    public static PairShape free(int lowpassLength, int highpassLength, int delay) {
        return new PairShape(Relation.FREE, lowpassLength, highpassLength, delay, 0);
    }

    /** Returns the same pair with this many poles in each filter. */
    public PairShape withPoles(int count) {
        return new PairShape(relation, length(), sources[1].length, delay, count);
    }

    private PairShape(Relation relation, int length, int second, int delay, int poles) {
        this.relation = relation;
        this.delay = delay;
        this.poles = poles;
        linearPhase = poles == 0 && 2 * delay + 2 == length + second;
        boolean symmetric = linearPhase && relation != Relation.REVERSED;

        int first = symmetric ? (length + 1) / 2 : length;
        sources[0] = IntStream.range(0, length)
                .map(n -> symmetric ? Math.min(n, length - 1 - n) : n)
                .toArray();
        sources[1] = IntStream.range(0, second)
                .map(n -> switch (relation) {
                    case SAME -> sources[0][n];
                    case REVERSED -> length - 1 - n;
                    case FREE -> first + (symmetric ? Math.min(n, second - 1 - n) : n);
                })
                .toArray();
        unknowns = Math.max(first, Arrays.stream(sources[1]).max().orElseThrow() + 1) + 2 * poles;
    }

    /** Returns the delay at which filters of a length have linear phase. */
    public static int fullDelay(int length) {
        return length - 1 - length % 2;
    }

    /** Returns how many of the filters differ in magnitude. */
    int filters() {
        return relation == Relation.FREE ? 2 : 1;
    }

    int length() {
        return sources[0].length;
    }

    int longerLength() {
        return Math.max(length(), sources[1].length);
    }

    /** Returns the unknown of a denominator's coefficient, counted from 1. */
    int pole(int filter, int index) {
        return unknowns - (2 - filter) * poles + index - 1;
    }

    double[] numerator(double[] x, int filter) {
        return Vectors.of(sources[filter].length, n -> x[sources[filter][n]]);
    }

    double[] denominator(double[] x, int filter) {
        return Vectors.of(poles + 1, i -> i == 0 ? 1 : x[pole(filter, i)]);
    }

    TwoChannelBank bank(double[] x) {
        double[] low = Vectors.scaled(numerator(x, 0), Math.sqrt(2));
        double[] high = Vectors.scaled(Polynomials.alternate(numerator(x, 1)), Math.sqrt(2));
        return poles == 0
                ? TwoChannelBank.fir(low, high, delay)
                : TwoChannelBank.rational(low, high, denominator(x, 0), denominator(x, 1), delay);
    }
}
