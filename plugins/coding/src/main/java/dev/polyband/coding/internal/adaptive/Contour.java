package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.RangeCoder;
import java.util.Arrays;

/** Codes one channel's levels along frequency, each from the block before and from how the groups below have moved since. */
final class Contour {
    private static final int UNARY = 12;
    private static final int STRIDE = UNARY + 1;

    /** How fast the drift follows each miss, and how much of a level outlasts a block. */
    private static final float FOLLOWING = 0.3f;

    private static final float MEMORY = 0.25f;

    private final int[] contexts;
    private final int largest;

    /** By finest group; NaN where there has been no level yet. */
    private final float[] before;

    private float drift;
    private int last;
    private int lastMiss;

    /** Levels go from 0 to {@code largest}. Several contours may share the contexts. */
    Contour(int groups, int first, int largest, int[] contexts) {
        this.contexts = contexts;
        this.largest = largest;
        before = new float[groups];
        Arrays.fill(before, Float.NaN);
        last = first;
    }

    static int[] contexts() {
        return RangeCoder.contexts(4 * STRIDE);
    }

    void startBlock() {
        drift = 0;
        lastMiss = 2;
    }

    /** Returns the level that is cheapest to code, for the finest groups from one up to another. */
    int expected(int from, int to) {
        float old = before[(from + to) / 2];
        return Float.isNaN(old) ? last : Math.max(0, Math.min(largest, Math.round(old + drift)));
    }

    /** Returns the level nearest to a wanted one, except that it leans by a share of a unit towards the expected one. */
    int choose(int from, int to, float wanted, float lean) {
        int expected = expected(from, to);
        float miss = wanted - expected;
        int distance = Math.max(0, Math.round(Math.min(largest, Math.abs(miss)) - lean));
        return Math.max(0, Math.min(largest, expected + (miss < 0 ? -distance : distance)));
    }

    /** Writes a level, or reads one, and returns it. */
    int code(RangeCoder coder, int from, int to, int level) {
        float old = before[(from + to) / 2];
        int expected = expected(from, to);
        int miss = coder.signed(contexts, STRIDE * (Float.isNaN(old) ? 3 : lastMiss), UNARY, level - expected);
        last = Math.max(0, Math.min(largest, expected + miss));
        lastMiss = Math.min(2, Math.abs(miss));
        if (Float.isNaN(old)) {
            Arrays.fill(before, from, to, last);
        } else {
            drift += FOLLOWING * (last - old - drift);
            Arrays.fill(before, from, to, last + MEMORY * (old + drift - last));
        }
        return last;
    }
}
