package dev.polyband.internal.kernel;

import dev.polyband.internal.Checks;
import java.util.Optional;
import java.util.Set;

/**
 * Makes the inner loops of one stream.
 *
 * <p>Lanes run within a frame, never across frames, and each value is summed in one fixed order. That is what makes the
 * output independent of how frames are grouped into calls.
 *
 * <p>{@link #window} and {@link #multiply} work on whole lanes: rows need room for the {@link #padded} width, and what
 * lands in the excess is meaningless.
 */
public interface Kernels {
    /** Past this magnitude a value is a fault, since its square would soon overflow. */
    float LARGEST_SOUND = Checks.LARGEST_SOUND;

    /** Returns how many columns are worked at once: at most 16. */
    int lanes();

    /** Tells whether these kernels use the Vector API. */
    boolean isVector();

    /** Returns the classes that were specialised for these kernels' stream. */
    Set<Class<?>> specializedClasses();

    /** Returns the loops for filters inside bands. */
    CellLoops cells();

    /** Rounds a count up to whole lanes. */
    default int padded(int count) {
        return (count + lanes() - 1) / lanes() * lanes();
    }

    /** Returns the sum that {@link Combs} defines. */
    RowKernel window(Combs combs, Strides strides);

    /** Returns {@code out[i] = Σ_r matrix[r][i]·in[r]}. */
    RowKernel multiply(Weights matrix, Strides strides);

    /** Returns the sum that {@link Fold} defines. */
    RowKernel fold(Fold fold, Strides strides);

    /**
     * Returns the DCT-IV with the {@link BandSigns}, if there is a kernel of its own for the size.
     *
     * @param flow tells which end has the bands, and so the signs
     */
    Optional<RowKernel> dct4(int size, Flow flow, Strides strides);

    /** Returns the transform that {@link DftPlan} defines. */
    RowKernel dft(DftPlan plan, Strides strides);

    /** Tells whether a square matrix product is faster than a transform that takes an IDFT of the given size. */
    boolean prefersMatrix(int dftSize, int matrixSize);

    /**
     * Filters two signals by a 2×2 matrix: {@code outA[i] = Σ_t taps[4t]·a[aAt + i − t] + taps[4t + 1]·b[bAt + i − t]}, and
     * {@code outB} likewise with the next two. It may read and write up to 31 values past {@code count}.
     */
    void convolvePair(float[] taps, float[] a, int aAt, float[] b, int bAt, float[] outA, float[] outB, int count);

    /** Deals {@code 2·pairs} values out to two arrays in turn, which fill from {@code to} on. */
    void unzip(float[] x, int at, float[] even, float[] odd, int to, int pairs);

    /** Takes {@code 2·pairs} values from the start of two arrays in turn. */
    void zip(float[] even, float[] odd, float[] y, int at, int pairs);

    /** Exchanges the odd values of two ranges. */
    void swapOdd(float[] rows, int first, int second, int length);

    /** Adds a range of one array to a range of another. */
    void add(float[] from, int fromAt, float[] to, int toAt, int length);

    /** Multiplies the start of each of some rows, which lie {@code stride} apart from {@code at} to {@code end}, by the gains. */
    void scale(float[] gains, float[] rows, int at, int end, int stride);

    /** In rows that lie likewise, keeps a share of each value, and takes the rest from the other rows. */
    void blend(float[] kept, float[] rows, int at, int end, int stride, float[] other, int otherAt);

    /** Multiplies each complex value {@code row[realAt + i] + j·row[imagAt + i]} by its complex gain. */
    void rotate(float[] real, float[] imag, float[] row, int realAt, int imagAt);

    /**
     * Sums {@code taps[i]·x[at + i]} in complex numbers, over a multiple of 16 taps. The real part is left in {@code
     * sums[0]} and the imaginary one in {@code sums[1]}; all 32 places of that array may be written.
     */
    void dot(float[] tapsReal, float[] tapsImag, float[] real, float[] imag, int at, float[] sums);

    /** Computes {@code out[i] = gain·(in[first + i]² + in[second + i]²)} for all of {@code out}. */
    void power(float[] in, int first, int second, float gain, float[] out);

    /** Tells whether a range is free of NaN and of magnitudes above {@link #LARGEST_SOUND}. */
    boolean isSound(float[] values, int at, int length);
}
