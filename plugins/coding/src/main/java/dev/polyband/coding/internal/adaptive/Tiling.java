package dev.polyband.coding.internal.adaptive;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How time and frequency are divided. A <em>frame</em> is one <em>block</em>, or is halved again and again into shorter ones; a
 * block's <em>depth</em> counts the halvings. A block of n samples has n <em>lines</em>, which fall into <em>groups</em> that share a step.
 */
final class Tiling {
    static final int DEEPEST = 5;

    /** The shortest blocks of a frame. */
    static final int SLOTS = 1 << DEEPEST;

    private static final double GROUP_BARK = 1.2;
    private static final double WIDEST_GROUP_HZ = 2100;
    private static final int LEAST_LINES = 8;

    /** One edge lies here, above which nothing is heard. */
    private static final double TOP_HZ = 21_000;

    final int rateHz;
    final int frame;

    /** By depth, the first line of each group, and then the line count. */
    final int[][] edges = new int[DEEPEST + 1][];

    /** The same edges, counted in groups of depth 0, which are the <em>finest</em> ones. */
    final int[][] spans = new int[DEEPEST + 1][];

    Tiling(int rateHz, int frame) {
        this.rateHz = rateHz;
        this.frame = frame;
        int[] finest = finestEdges();
        for (int depth = 0; depth <= DEEPEST; depth++) {
            List<Integer> kept = new ArrayList<>(List.of(0));
            for (int g = 1, last = 0; g < finest.length; g++) {
                int line = rounded(finest[g], depth);
                if (depth == 0
                        || g == finest.length - 1
                        || (line - last >= LEAST_LINES && size(depth) - line >= LEAST_LINES)) {
                    kept.add(g);
                    last = line;
                }
            }
            int own = depth;
            spans[depth] = kept.stream().mapToInt(g -> g).toArray();
            edges[depth] =
                    IntStream.of(spans[depth]).map(g -> rounded(finest[g], own)).toArray();
        }
    }

    private static int rounded(int line, int depth) {
        return (line + (1 << depth >> 1)) >> depth;
    }

    /** A Bark is {@code √(650² + f²)/7} Hz wide on Schroeder's scale. Above hearing, the groups grow fast. */
    private int[] finestEdges() {
        List<Integer> found = new ArrayList<>();
        double lineHz = rateHz / 2.0 / frame;
        int top = (int) (TOP_HZ / lineHz);
        for (int line = 0; line <= frame - LEAST_LINES; ) {
            found.add(line);
            double hz = line * lineHz;
            double widthHz =
                    line >= top ? hz / 3 : Math.min(WIDEST_GROUP_HZ, GROUP_BARK * Math.sqrt(650 * 650 + hz * hz) / 7);
            int width = Math.max(LEAST_LINES, (int) Math.round(widthHz / lineHz));
            line = line < top && line + 3 * width / 2 > top ? top : line + width;
        }
        found.add(frame);
        return found.stream().mapToInt(line -> line).toArray();
    }

    int size(int depth) {
        return frame >> depth;
    }

    int groups(int depth) {
        return edges[depth].length - 1;
    }

    /** Returns the mean square of a group's lines. */
    float power(float[] lines, int depth, int group) {
        float energy = 0;
        for (int k = edges[depth][group]; k < edges[depth][group + 1]; k++) {
            energy += lines[k] * lines[k];
        }
        return energy / (edges[depth][group + 1] - edges[depth][group]);
    }

    /** Returns the group that holds a frequency, or else the last. */
    int groupAt(int depth, double hz) {
        int group = 0;
        while (group + 1 < groups(depth) && hz(depth, group + 1) <= hz) {
            group++;
        }
        return group;
    }

    /** Returns the frequency of a group's lower edge. */
    double hz(int depth, int group) {
        return edges[depth][group] * (rateHz / 2.0) / size(depth);
    }
}
