package dev.polyband.internal.kernel;

/**
 * Loops over complex numbers that lie in <em>cells</em>: the real parts of {@link #lanes} numbers, and then their imaginary parts.
 * None allocates.
 */
public interface CellLoops {
    /** The poles of each of some {@link Ears}. */
    int POLES = 6;

    /**
     * Filters {@code g·Π (1 + t·z⁻¹)/(1 − p_i·z⁻¹)}, each of which is one lane of a <em>rank</em> of {@code 1 + POLES} cells. The
     * first cell holds {@code t}, and the others the poles.
     *
     * @param feedEnds for each rank, the index after its last feed
     * @param feedBands for each feed, the band that it carries
     * @param feedLanes for each feed and lane, 1 if that filter takes the band and otherwise 0
     * @param gains for each lane of each rank, its {@code g}
     * @param powers for each lane of each rank, the power of the last output
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Ears(float[] poles, float[] gains, int[] feedEnds, int[] feedBands, float[] feedLanes, float[] powers) {}

    /**
     * Filters {@code Σ w_i/(1 − p_i·z⁻¹)}, each of which fills whole cells, with the weights {@code newer + rest·(older − newer)}.
     * Their states do not depend on their weights, which may therefore move freely.
     *
     * @param starts where each filter's cells start, and where the last one's end
     */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Gliders(int[] bands, int[] starts, float[] poles, float[] older, float[] newer, float[] rests) {}

    /** The values from {@code first} on, with weights that fill whole lanes. */
    @SuppressWarnings("ArrayRecordComponent") // It is never compared.
    record Sum(int first, float[] weights, int place) {}

    int lanes();

    /** Returns the floats that a count of numbers takes in whole cells. */
    default int floats(int numbers) {
        return (numbers + lanes() - 1) / lanes() * 2 * lanes();
    }

    /** Returns where a number's real part lies. */
    default int place(int number) {
        return number / lanes() * 2 * lanes() + number % lanes();
    }

    /** Runs ears on one frame of a channel, whose states lie from {@code origin} on as the poles do. */
    void hear(Ears ears, float[] row, int realAt, int imagAt, float[] states, int origin);

    /** Likewise runs filters, whose outputs replace their bands. */
    void filter(Gliders filters, float[] row, int realAt, int imagAt, float[] states, int origin);

    /**
     * Fills whole cells from {@code outAt} to {@code outEnd} with the product of a matrix and some numbers, which lie at their places in the cells of
     * {@code in}. For each cell in turn, the matrix holds what each number's real part adds to it, and what its imaginary part does.
     */
    void multiply(AlignedFloats matrix, float[] in, int[] places, float[] out, int outAt, int outEnd);

    /** Writes each weighted sum to its place in {@code out}. */
    void addUp(Sum[] sums, float[] values, float[] out);

    /** Replaces each number by its exponential, which is that of a 64th of it, by seven terms, squared six times. */
    void exponentiate(float[] cells);
}
