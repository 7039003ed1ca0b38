package dev.polyband.internal.kernel;

/** The order in which an FFT takes its input. */
final class BitReversal {
    private BitReversal() {}

    /** Reverses the bits of an index below a power of two above 1. */
    static int reversed(int index, int count) {
        return Integer.reverse(index) >>> (Integer.numberOfLeadingZeros(count) + 1);
    }
}
