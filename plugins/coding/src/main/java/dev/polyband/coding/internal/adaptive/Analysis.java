package dev.polyband.coding.internal.adaptive;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Turns audio into blocks, a frame at a time. It holds four frames: one that is done, the one to transform, the one to split,
 * whose first block sets the overlap between the two, and the newest.
 */
final class Analysis {
    /** The frames by which the blocks lag behind the audio. */
    static final int LAG = 2;

    private static final int NONE = -1;

    /** By channel. The caller writes the last quarter before each call. */
    final float[][] audio;

    private final Tiling tiling;
    private final Lapped lapped;
    private final Sensitivity[] sensitivities;
    private final Smear[] smears;
    private final Splitter splitter;
    private final Stereo[] pairs;
    private final float[][] weights;

    /** The depth at each slot of the frame to transform; empty outside the audio. */
    private int[] depths = {};

    private int depthBefore = NONE;

    Analysis(Tiling tiling, int channels, CodecParts parts, double kilobitsPerSecond) {
        this.tiling = tiling;
        lapped = new Lapped(tiling);
        audio = new float[channels][4 * tiling.frame];
        sensitivities = new Sensitivity[channels];
        Arrays.setAll(sensitivities, c -> new Sensitivity(tiling, lapped, parts));
        smears = new Smear[channels];
        Arrays.setAll(smears, c -> new Smear(tiling, lapped, kilobitsPerSecond / Math.max(1, channels / 2.0)));
        splitter = new Splitter(tiling, lapped, audio, sensitivities, smears);
        pairs = new Stereo[channels / 2];
        Arrays.setAll(pairs, pair -> new Stereo(tiling, pair));
        weights = new float[channels][tiling.groups(0)];
    }

    /**
     * Returns the blocks of the frame before the last but one.
     *
     * @param follows whether the frame after that one is part of the stream
     * @param level about how many times the threshold the noise will be
     */
    List<PendingBlock> advance(boolean follows, double level) {
        for (int c = 0; c < audio.length; c++) {
            sensitivities[c].advance(audio[c], 2 * tiling.frame);
            smears[c].advance(audio[c]);
        }
        int[] next = follows ? splitter.split(2 * tiling.frame, level) : new int[0];
        List<PendingBlock> blocks = new ArrayList<>();
        for (int slot = 0, end; slot < depths.length; slot = end) {
            int depth = depths[slot];
            end = slot + (Tiling.SLOTS >> depth);
            int depthAfter = end < Tiling.SLOTS ? depths[end] : follows ? next[0] : NONE;
            blocks.add(block(slot, depth, overlap(depth, depthBefore), overlap(depth, depthAfter), level));
            depthBefore = depth;
        }
        depths = next;
        for (float[] x : audio) {
            System.arraycopy(x, tiling.frame, x, 0, 3 * tiling.frame);
        }
        return blocks;
    }

    /** Two blocks overlap by the length of the shorter. */
    private static int overlap(int depth, int neighbour) {
        return neighbour == NONE ? NONE : Math.max(depth, neighbour);
    }

    private PendingBlock block(int slot, int depth, int left, int right, double level) {
        PendingBlock block = new PendingBlock(tiling, audio.length, depth);
        for (int c = 0; c < audio.length; c++) {
            int start = tiling.frame + slot * tiling.size(Tiling.DEEPEST);
            lapped.analyze(audio[c], start, depth, left, right, block.lines[c]);
            sensitivities[c].ofBlock(Tiling.SLOTS + slot, depth, left, right, weights[c]);
            smears[c].ofBlock(start, depth, left, right, block.guards[c]);
            smears[c].toGuards(block.lines[c], depth, block.guards[c]);
        }
        for (Stereo pair : pairs) {
            pair.turn(block, weights, level);
        }
        for (int c = 0; c < audio.length; c++) {
            for (int g = 0; g < tiling.groups(depth); g++) {
                block.signals[c][g] = tiling.power(block.lines[c], depth, g);
                block.thresholds[c][g] = 1 / weights[c][g];
            }
        }
        return block;
    }
}
