package dev.polyband.effects;

/** The limit on what one effect stores. */
final class Memory {
    private static final long MAX_FLOATS = 1L << 26;

    private Memory() {}

    static void require(long floats) {
        if (floats > MAX_FLOATS) {
            throw new IllegalArgumentException("it would store " + (floats >> 18) + " MB, and the limit is "
                    + (MAX_FLOATS >> 18) + " MB; use a shorter time or fewer channels");
        }
    }
}
