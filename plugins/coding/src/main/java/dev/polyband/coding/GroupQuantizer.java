package dev.polyband.coding;

/**
 * Picks the whole numbers, or <em>symbols</em>, that stand for a group of values, which is one channel's share of a range of
 * frequencies in one block. All values are in steps. The encoder turns the step up until the bits fit, and so asks about a group
 * several times, and not at all if it is far below its step. Several threads may call at once.
 */
@FunctionalInterface
public interface GroupQuantizer {
    /**
     * What the encoder and the decoder both know of a group. On a fixed bank its values go band by band, each in order of time. Two
     * channels may have been rotated, as to their sum and difference.
     *
     * @param length the number of its values
     * @param step the size of a step, in the bank's own unit
     */
    record Group(int channel, double lowHz, double highHz, int length, float step) {}

    /** The decoder's half. It may depend only on its arguments, or else it would know what no bit has paid for. */
    @FunctionalInterface
    interface Inverse {
        /** Returns a group's values. It is given one symbol a value, with zeros after those that the quantiser made. */
        float[] restore(Group group, int[] symbols);
    }

    /** What symbols would cost in a code of your own. */
    @FunctionalInterface
    interface Cost {
        /** It is given what {@link Inverse} is. */
        double bits(Group group, int[] symbols);
    }

    /**
     * Returns at most one symbol a value, each within ±2^24. Without an {@link Inverse}, a symbol is a number of steps.
     *
     * @param threshold the mean square of the error that the masking model hides here; plain rounding makes 1/12
     */
    int[] quantize(Group group, float[] values, double threshold);
}
