package dev.polyband.coding.internal;

/** A user's quantiser of whole groups, with its inverse and its cost. The public {@code GroupQuantizer} describes the methods. */
public interface Groups {
    /** What both sides know of a group. */
    record Place(int channel, double lowHz, double highHz, int length, float step) {}

    /** Returns one symbol a value. */
    int[] quantize(Place place, float[] values, double threshold);

    float[] restore(Place place, int[] symbols);

    /** Returns NaN where the range coder's bits count. */
    double bits(Place place, int[] symbols);
}
