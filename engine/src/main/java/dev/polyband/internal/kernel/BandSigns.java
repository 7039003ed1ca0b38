package dev.polyband.internal.kernel;

/** The signs {@code s_k = +, −, −, +, …} that a cosine bank's bands have over a plain DCT. */
public final class BandSigns {
    private BandSigns() {}

    public static float of(int band) {
        return 1 - ((band + 1) & 2);
    }
}
