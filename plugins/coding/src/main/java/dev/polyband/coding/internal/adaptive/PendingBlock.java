package dev.polyband.coding.internal.adaptive;

/** One block of all channels, as the encoder holds it until its packet is coded. */
final class PendingBlock {
    final int depth;

    /** By channel. A pair's lines are already rotated. */
    final float[][] lines;

    /** By channel and group, as powers of a line. */
    final float[][] signals;

    final float[][] thresholds;

    /** By pair and group. */
    final int[][] angles;

    PendingBlock(Tiling tiling, int channels, int depth) {
        this.depth = depth;
        lines = new float[channels][tiling.size(depth)];
        signals = new float[channels][tiling.groups(depth)];
        thresholds = new float[channels][tiling.groups(depth)];
        angles = new int[channels / 2][tiling.groups(depth)];
    }
}
