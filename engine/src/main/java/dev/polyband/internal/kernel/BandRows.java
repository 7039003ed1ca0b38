package dev.polyband.internal.kernel;

/**
 * The distances between rows of subband samples. A row holds the real parts in band order, padded, and then any imaginary
 * parts likewise. The padding suits every kernel, so that one may read what another wrote.
 */
public final class BandRows {
    private static final int MOST_LANES = 16;

    private BandRows() {}

    public static int realStride(int bandCount) {
        return (bandCount + MOST_LANES - 1) & -MOST_LANES;
    }

    public static int complexStride(int bandCount) {
        return 2 * realStride(bandCount);
    }
}
