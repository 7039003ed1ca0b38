package dev.polyband.coding.internal.adaptive;

/**
 * About how many bytes some blocks need at any level of noise, without coding them. It counts the lines by how far they stand
 * above the noise that they may have at level 1, and takes a line to cost {@code log2(1 + c·x²/noise)/2} bits.
 */
final class Demand {
    /** The level stays within this many octaves of 1. */
    static final int MOST_OCTAVES = 60;

    private static final int BINS = 256;

    /** The bin of a ratio of 1; a bin is an octave wide. */
    private static final int UNIT = 127;

    private static final double[] BYTES = new double[2 * BINS];

    static {
        for (int i = 0; i < BYTES.length; i++) {
            BYTES[i] = Math.log1p(2.4 * Math.pow(2, i - BINS)) / Math.log(4) / 8;
        }
    }

    private final int[] counts = new int[BINS];

    /**
     * Counts a block, and returns the mean of {@code log2(noise/threshold)} at level 1.
     *
     * @param level the likely level, at which the lines under a ceiling are counted right
     */
    double add(PendingBlock block, Tiling tiling, CodecParts parts, double level) {
        int[] edges = tiling.edges[block.depth];
        double octaves = 0;
        for (int c = 0; c < block.lines.length; c++) {
            float[] lines = block.lines[c];
            for (int g = 0; g + 1 < edges.length; g++) {
                double noise = parts.noise(block.signals[c][g], block.thresholds[c][g], 1);
                octaves -= Logs.log2(weight(noise)) + Logs.log2(block.thresholds[c][g]);
                float weight = weight(Math.min(noise, block.ceiling(c, g, level) / level));
                for (int k = edges[g]; k < edges[g + 1]; k++) {
                    counts[Float.floatToRawIntBits(weight * lines[k] * lines[k]) >> 23 & BINS - 1]++;
                }
            }
        }
        return octaves / (block.lines.length * (edges.length - 1));
    }

    private static float weight(double noise) {
        return noise > 1e-30 ? (float) (1 / Math.min(noise, 1e30)) : 1e30f;
    }

    /** Adds another's lines, or with a sign of −1, takes them away. */
    void add(Demand other, int sign) {
        for (int i = 0; i < BINS; i++) {
            counts[i] += sign * other.counts[i];
        }
    }

    /** Returns the bytes at a level of {@code 2^octaves}. */
    double bytes(double octaves) {
        int whole = (int) Math.floor(octaves);
        double finer = 0;
        double coarser = 0;
        for (int i = 1; i < BINS; i++) {
            finer += counts[i] * BYTES[BINS + i - UNIT - whole];
            coarser += counts[i] * BYTES[BINS + i - UNIT - whole - 1];
        }
        return finer + (octaves - whole) * (coarser - finer);
    }

    /** Returns the level, in octaves, that takes some bytes. */
    double octaves(double bytes) {
        double low = -MOST_OCTAVES;
        double high = MOST_OCTAVES;
        while (high - low > 0.002) {
            double middle = (low + high) / 2;
            if (bytes(middle) > bytes) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
