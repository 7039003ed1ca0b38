package dev.polyband.tree;

import dev.polyband.internal.Checks;
import dev.polyband.internal.math.Partition;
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
public final class TreeBank extends Tree {
    /** The family's name. */
    public static final String FAMILY = "tree";

    private static final int MAX_LEVELS = 11;
    private static final int MAX_UNIFORM_LEVELS = 8;

    /** On the length of a band's filters. */
    private static final int MAX_REACH = 1 << 21;

    private final List<TwoChannelBank> levels;

    private TreeBank(Partition partition, List<TwoChannelBank> levels, Map<String, String> request) {
        super(partition, structures(partition, levels), request);
        this.levels = List.copyOf(levels);
    }

    private static List<Structure> structures(Partition partition, List<TwoChannelBank> levels) {
        for (int k = 0; k < partition.bandCount(); k++) {
            if (Integer.bitCount(partition.decimation(k)) != 1 || partition.shift(k) != 0) {
                throw new IllegalArgumentException(
                        "halving cannot give band " + k + " of " + partition
                                + "; each decimation must be a power of two, and each band start at a multiple of its width. A nonuniform bank takes any");
            }
        }
        int depth = Integer.numberOfTrailingZeros(partition.largestDecimation());
        Checks.inRange("the number of two-channel banks for " + depth + " levels", levels.size(), 1, depth);
        List<Structure> structures =
                levels.stream().map(TwoChannelBank::structure).toList();
        long reach = IntStream.range(0, depth)
                .mapToLong(level -> (long) structures
                                .get(Math.min(level, levels.size() - 1))
                                .synthesisFilter(0)
                                .length
                        << level)
                .sum();
        if (reach > MAX_REACH) {
            throw new IllegalArgumentException("this tree's filters would pass the limit of " + MAX_REACH
                    + " taps; use fewer levels or shorter filters");
        }
        return structures;
    }

    /**
     * Returns a tree of any shape, with up to 256 bands.
     *
     * @param decimations of each band from the lowest up: powers of two up to 2048, such as 8, 8, 4, 2
     * @param levels the bank of each level, from the input on; the last serves all deeper ones
     */
    public static TreeBank of(int[] decimations, List<TwoChannelBank> levels) {
        return new TreeBank(new Partition(decimations), levels, Map.of());
    }

    /** Returns the tree of {@code 2^depth} equal bands, for a depth up to 8. */
    public static TreeBank uniform(int depth, List<TwoChannelBank> levels) {
        int bands = 1 << Checks.inRange("the number of levels", depth, 1, MAX_UNIFORM_LEVELS);
        return of(IntStream.range(0, bands).map(k -> bands).toArray(), levels);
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

    /** Returns the same bank with a record of the design options that made it. */
    public TreeBank withRequest(Map<String, String> request) {
        return new TreeBank(partition, levels, request);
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
    public String toString() {
        return "tree of " + bandCount() + " bands, delay " + delaySamples();
    }
}
