package dev.polyband.coding;

/** Shares the noise out among <em>cells</em>: a group of bands of one channel, over one block or about 17 ms. */
@FunctionalInterface
public interface Allocator {
    /**
     * Returns the noise to allow in a cell. All three powers are those of white noise of the same density.
     *
     * @param signal the cell's own power
     * @param threshold what the masking model hides there
     * @param level what the encoder turns up until the bits fit; the result must grow with it, about in proportion
     */
    double noise(double signal, double threshold, double level);

    /**
     * Returns the allocator that makes the noise follow the threshold to a power. At 1 every cell has the same noise-to-mask
     * ratio, and at 0 the noise is white, which gives the best SNR.
     */
    static Allocator shaping(double exponent) {
        double typical = 1e-5;
        return (signal, threshold, level) -> level * typical * Math.pow(threshold / typical, exponent);
    }

    /**
     * Returns the allocator that starts from a noise of {@code level·threshold}, and allows more of it in a cell that stands far
     * above that, by their ratio to a power. At 0 it is {@code shaping(1)}.
     */
    static Allocator selfMasking(double exponent) {
        return (signal, threshold, level) -> level * threshold * Math.pow(1 + signal / (level * threshold), exponent);
    }
}
