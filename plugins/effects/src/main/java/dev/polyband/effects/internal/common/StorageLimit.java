package dev.polyband.effects.internal.common;

/** The limit on what one effect stores. */
public final class StorageLimit {
    private static final long MAX_FLOATS = 1L << 26;

    private StorageLimit() {}

    public static void require(long floats) {
        if (floats > MAX_FLOATS) {
            throw new IllegalArgumentException("it would store " + (floats >> 18) + " MB, and the limit is "
                    + (MAX_FLOATS >> 18) + " MB; use a shorter time or fewer channels");
        }
    }
}
