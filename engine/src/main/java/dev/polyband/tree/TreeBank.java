package dev.polyband.tree;

import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.BandFilters;
import dev.polyband.Bank;
import dev.polyband.StreamSettings;
import dev.polyband.Synthesizer;
import dev.polyband.internal.Checks;
import dev.polyband.internal.math.Partition;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Two-channel banks that split each other's bands again: all of them in a uniform tree, the lowest in an octave bank, or
 * any. Where branches differ in depth, synthesis gives the shorter one the delay or the allpass filters of the longer.
 *
 * <pre>{@code
 * TwoChannelBank split = (TwoChannelBank) Banks.preset("two-channel");
 * Bank octaves = TreeBank.octave(3, List.of(split)); // 4 bands
 * Bank equal = TreeBank.uniform(3, List.of(split)); // 8 bands
 * }</pre>
 */
public final class TreeBank implements Bank {
    /** The family's name. */
    public static final String FAMILY = "tree";

    private static final int MAX_LEVELS = 11;
    private static final int MAX_UNIFORM_LEVELS = 8;

    /** On the length of a band's filters. */
    private static final int MAX_REACH = 1 << 21;

    private final List<TwoChannelBank> levels;
    private final Partition partition;
    private final Tree tree;
    private final Map<String, String> request;

    private TreeBank(int[] decimations, List<TwoChannelBank> levels, Map<String, String> request) {
        partition = new Partition(decimations);
        for (int k = 0; k < decimations.length; k++) {
            if (Integer.bitCount(decimations[k]) != 1 || partition.shift(k) != 0) {
                throw new IllegalArgumentException(
                        "halving cannot give band " + k + " of " + partition
                                + "; each decimation must be a power of two, and each band start at a multiple of its width. A nonuniform bank takes any");
            }
        }
        int depth = Integer.numberOfTrailingZeros(partition.largestDecimation());
        Checks.inRange("the number of two-channel banks for " + depth + " levels", levels.size(), 1, depth);
        this.levels = List.copyOf(levels);
        long reach = IntStream.range(0, depth)
                .mapToLong(level -> (long) level(level).structure().synthesisFilter(0).length << level)
                .sum();
        if (reach > MAX_REACH) {
            throw new IllegalArgumentException("this tree's filters would pass the limit of " + MAX_REACH
                    + " taps; use fewer levels or shorter filters");
        }
        this.request = Collections.unmodifiableMap(new LinkedHashMap<>(request));
        tree = new Tree(
                this,
                partition,
                this.levels.stream().map(TwoChannelBank::structure).toList());
    }

    /**
     * Returns a tree of any shape, with up to 256 bands.
     *
     * @param decimations of each band from the lowest up: powers of two up to 2048, such as 8, 8, 4, 2
     * @param levels the bank of each level, from the input on; the last serves all deeper ones
     */
    public static TreeBank of(int[] decimations, List<TwoChannelBank> levels) {
        return new TreeBank(decimations, levels, Map.of());
    }

    /** Returns the tree of {@code 2^depth} equal bands, for a depth up to 8. */
    public static TreeBank uniform(int depth, List<TwoChannelBank> levels) {
        return of(uniformShape(depth), levels);
    }

    /** Returns the tree of {@code depth + 1} bands that halves only the lowest, for a depth up to 11. */
    public static TreeBank octave(int depth, List<TwoChannelBank> levels) {
        Checks.inRange("the number of levels", depth, 1, MAX_LEVELS);
        return of(
                IntStream.rangeClosed(0, depth)
                        .map(k -> 1 << Math.min(depth, depth + 1 - k))
                        .toArray(),
                levels);
    }

    private static int[] uniformShape(int depth) {
        int bands = 1 << Checks.inRange("the number of levels", depth, 1, MAX_UNIFORM_LEVELS);
        return IntStream.range(0, bands).map(k -> bands).toArray();
    }

    /** Returns the same bank with a record of the design options that made it. */
    public TreeBank withRequest(Map<String, String> request) {
        return new TreeBank(decimations(), levels, request);
    }

    public int[] decimations() {
        return partition.decimations();
    }

    /** Returns the banks as they were given. */
    public List<TwoChannelBank> levels() {
        return levels;
    }

    /** Returns the bank that serves a level, counted from 0. */
    public TwoChannelBank level(int level) {
        return levels.get(Math.min(level, levels.size() - 1));
    }

    @Override
    public String family() {
        return FAMILY;
    }

    @Override
    public int bandCount() {
        return partition.bandCount();
    }

    /** With allpass pairs, whose delay changes with frequency, this is where an impulse comes out largest. */
    @Override
    public int delaySamples() {
        return tree.delay;
    }

    @Override
    public boolean isOversampled() {
        return false;
    }

    @Override
    public List<Band> bands(double sampleRateHz) {
        return tree.bands(sampleRateHz);
    }

    @Override
    public BandFilters filters(int band) {
        return tree.filters(band);
    }

    @Override
    public Map<String, String> request() {
        return request;
    }

    @Override
    public Analyzer analyzer(StreamSettings settings) {
        return tree.analyzer(settings);
    }

    @Override
    public Synthesizer synthesizer(StreamSettings settings) {
        return tree.synthesizer(settings);
    }

    @Override
    public String toString() {
        return "tree of " + bandCount() + " bands, delay " + tree.delay;
    }
}
