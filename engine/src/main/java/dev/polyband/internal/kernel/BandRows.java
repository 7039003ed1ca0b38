package dev.polyband.internal.kernel;

/**
 * The distances between rows of subband samples. A row holds the real parts in band order, padded, and then any imaginary
 * parts likewise. The padding suits every kernel, so that one may read what another wrote.
 */
public final class BandRows {
    private static final int MOST_LANES = 16;
    private static final int CROWDED = 256;

    private BandRows() {}

    public static int realStride(int bandCount) {
        return (bandCount + MOST_LANES - 1) & -MOST_LANES;
    }

    /** Long rows get a spare cache line, or a band's samples would all compete for the same few places in the cache. */
    public static int complexStride(int bandCount) {
        int half = realStride(bandCount);
        return 2 * (half % CROWDED == 0 ? half + MOST_LANES : half);
    }
}
