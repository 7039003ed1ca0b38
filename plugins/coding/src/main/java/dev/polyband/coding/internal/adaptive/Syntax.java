package dev.polyband.coding.internal.adaptive;

import dev.polyband.coding.internal.RangeCoder;
import java.util.Arrays;

/**
 * The code of one packet, which needs no other packet. One set of methods writes and reads, so that the two cannot disagree.
 *
 * <p>Each block gives its depth, then each pair's angles, and then each channel's groups from low to high.
 */
final class Syntax {
    /** The encoder or the decoder. */
    interface Side {
        /** Sets what a group is to say, and its lines. Only the encoder has anything to do here. */
        default void choose(Group group, Contour steps, Contour noises, int[] values) {}

        /** Takes what a group has said. */
        default void take(Group group, int[] values) {}
    }

    private static final int FILL_CLASSES = 5;

    private final Tiling tiling;
    private final RangeCoder coder;
    private final Channel[] channels;
    private final int[] values;
    private final Group group = new Group();

    /** By pair and finest group. */
    private final int[][] anglesBefore;

    private final int[] splits = RangeCoder.contexts(2 * Tiling.DEEPEST);
    private final int[] turns = RangeCoder.contexts(4 + Stereo.ANGLES / 2 + 1);
    private final int[] flags = RangeCoder.contexts(16);
    private final int[] fills = RangeCoder.contexts(2 * FILL_CLASSES * 8);
    private int slot;
    private int depthBefore;

    private static final class Channel {
        final LineCoder lines;
        final Contour steps;
        final Contour noises;

        /** By finest group, of the block before. */
        final boolean[] coded;

        final boolean[] noisy;
        final int[] lastFills = new int[FILL_CLASSES];

        Channel(Tiling tiling, int[] ofSteps, int[] ofNoises) {
            int groups = tiling.groups(0);
            lines = new LineCoder(tiling);
            steps = new Contour(groups, 68, Group.LARGEST_STEP, ofSteps);
            noises = new Contour(groups, 120, Group.LARGEST_NOISE, ofNoises);
            coded = new boolean[groups];
            noisy = new boolean[groups];
        }
    }

    Syntax(Tiling tiling, int channelCount, RangeCoder coder) {
        this.tiling = tiling;
        this.coder = coder;
        int[] ofSteps = Contour.contexts();
        int[] ofNoises = Contour.contexts();
        channels = new Channel[channelCount];
        Arrays.setAll(channels, c -> new Channel(tiling, ofSteps, ofNoises));
        values = new int[tiling.frame];
        anglesBefore = new int[channelCount / 2][tiling.groups(0)];
        for (int[] angles : anglesBefore) {
            Arrays.fill(angles, Stereo.ANGLES / 4);
        }
    }

    /** Codes the next block's depth. A block starts at a multiple of its own length. */
    int depth(int wanted) {
        int depth = Math.max(0, Tiling.DEEPEST - Integer.numberOfTrailingZeros(slot));
        while (depth < Tiling.DEEPEST
                && coder.bit(splits, 2 * depth + (depthBefore > depth ? 1 : 0), wanted > depth ? 1 : 0) == 1) {
            depth++;
        }
        slot = (slot + (Tiling.SLOTS >> depth)) % Tiling.SLOTS;
        depthBefore = depth;
        return depth;
    }

    /** Codes the rest of that block. The angles are by pair and group. */
    void block(int[][] angles, Side side) {
        for (int pair = 0; pair < angles.length; pair++) {
            angles(angles[pair], anglesBefore[pair]);
        }
        for (int c = 0; c < channels.length; c++) {
            channel(c, side);
        }
    }

    private void angles(int[] angles, int[] before) {
        int[] span = tiling.spans[depthBefore];
        int half = Stereo.ANGLES / 2;
        for (int g = 0, changed = 0; g + 1 < span.length; g++) {
            int old = before[span[g]];
            changed = coder.bit(turns, changed, angles[g] == old ? 0 : 1);
            if (changed == 0) {
                angles[g] = old;
            } else if (coder.bit(turns, 2, angles[g] == 0 ? 1 : 0) == 1) {
                angles[g] = 0;
            } else {
                int fromCentre = Math.floorMod(angles[g] + half / 2, Stereo.ANGLES) - half;
                angles[g] = Math.floorMod(half / 2 + coder.signed(turns, 4, half, fromCentre), Stereo.ANGLES);
            }
            Arrays.fill(before, span[g], span[g + 1], angles[g]);
        }
    }

    private void channel(int c, Side side) {
        Channel own = channels[c];
        own.lines.startBlock(depthBefore);
        own.steps.startBlock();
        own.noises.startBlock();
        group.channel = c;
        boolean codedBelow = true;
        boolean noisyBelow = true;
        for (int g = 0; g < tiling.groups(depthBefore); g++) {
            group.index = g;
            group.from = tiling.edges[depthBefore][g];
            group.to = tiling.edges[depthBefore][g + 1];
            int from = tiling.spans[depthBefore][g];
            int to = tiling.spans[depthBefore][g + 1];
            group.fromFinest = from;
            group.toFinest = to;
            side.choose(group, own.steps, own.noises, values);
            group.coded = flag(4 * (c & 1), codedBelow, own.coded[from], group.coded);
            if (group.coded) {
                group.step = own.steps.code(coder, from, to, group.step);
                boolean estimated = !Double.isNaN(group.bits);
                double start = estimated ? coder.position() : 0;
                own.lines.code(coder, values, group.from, group.to, group.stepSize(), channels[c & ~1].lines);
                if (estimated) {
                    coder.recount(start, group.bits);
                }
                fill(own);
            } else {
                own.lines.skip(group.from, group.to);
                group.noisy = flag(8 + 4 * (c & 1), noisyBelow, own.noisy[from], group.noisy);
                group.noise = group.noisy ? own.noises.code(coder, from, to, group.noise) : 0;
                noisyBelow = group.noisy;
                Arrays.fill(own.noisy, from, to, group.noisy);
            }
            codedBelow = group.coded;
            Arrays.fill(own.coded, from, to, group.coded);
            side.take(group, values);
        }
        own.lines.endBlock();
    }

    private boolean flag(int first, boolean below, boolean before, boolean flag) {
        return coder.bit(flags, first + (below ? 2 : 0) + (before ? 1 : 0), flag ? 1 : 0) == 1;
    }

    /** Only a group that is mostly zeros has a fill. It is coded from the last one of a group that was about as sparse. */
    private void fill(Channel own) {
        int others = 0;
        for (int k = group.from; k < group.to; k++) {
            others += (values[k] | -values[k]) >>> 31;
        }
        int count = group.to - group.from;
        if (count < 16 || 2 * others > count) {
            group.fill = 0;
            return;
        }
        int sparseness = Math.min(FILL_CLASSES - 1, 30 - Integer.numberOfLeadingZeros(count / Math.max(1, others)));
        int last = own.lastFills[sparseness];
        int change = coder.signed(fills, 8 * (2 * sparseness + (last == 0 ? 0 : 1)), 7, group.fill - last);
        group.fill = Math.max(0, Math.min(Group.FILLS.length - 1, last + change));
        own.lastFills[sparseness] = group.fill;
    }
}
