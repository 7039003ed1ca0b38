package dev.polyband.coding.internal.adaptive;

/** One block of all channels, as the encoder holds it until its packet is coded. */
final class PendingBlock {
    /** About the most that music needs at 64 kbit/s. */
    private static final double HIGH_LEVEL = 0.35;

    final int depth;

    /** By channel. A pair's lines are already rotated. */
    final float[][] lines;

    /** By channel and group, as powers of a line. */
    final float[][] signals;

    final float[][] thresholds;

    /** By channel and group; see {@link Smear#toGuards}. */
    final float[][] guards;

    /** By pair and group. */
    final int[][] angles;

    PendingBlock(Tiling tiling, int channels, int depth) {
        this.depth = depth;
        lines = new float[channels][tiling.size(depth)];
        signals = new float[channels][tiling.groups(depth)];
        thresholds = new float[channels][tiling.groups(depth)];
        guards = new float[channels][tiling.groups(depth)];
        angles = new int[channels / 2][tiling.groups(depth)];
    }

    /** Returns the power that stands in for a group of zeros: its own, unless that would be a burst. */
    double filling(int channel, int group) {
        return Math.min(signals[channel][group], Smear.HARMLESS / 2 / guards[channel][group]);
    }

    /**
     * Returns the most noise that a group may have, which is infinite in a steady sound. At a high level of noise it gives way fast,
     * so that attacks cannot starve all else.
     */
    double ceiling(int channel, int group, double level) {
        return (level > HIGH_LEVEL ? Math.pow(level / HIGH_LEVEL, 4) : 1)
                / Smear.binding(signals[channel][group], guards[channel][group]);
    }
}
