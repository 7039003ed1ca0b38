package dev.polyband.internal.kernel;

import java.util.Arrays;

/**
 * {@link Kernels#window} in loops that C2 vectorises by itself, for a slice of the columns. C2 does so only where every
 * array has the same index, give or take a constant. So the history is first copied to
 * where that holds, as <em>rows</em> in which a backward comb lies beside its forward partner. Only the sums are reversed.
 */
abstract class ScalarWindow implements RowKernel {
    /** The longest loop. Its operands then fit the first-level cache together. */
    static final int MOST_FLOATS = 512;

    final Combs combs;
    final Strides strides;
    /** The length of a row. */
    final int width;
    /** The distance between rows. An even number of them fills whole cache lines. */
    final int pitch;
    /** The forward combs. */
    final int groups;

    /** For each group: a source, a target and a length for each piece of a row. */
    private final int[][] pieces;

    /** What adds the backward sums to the forward ones: none, one, or one for the even frames and one for the odd. */
    private final RowKernel[] mirrors;

    ScalarWindow(Combs combs, Strides strides, Kernels kernels) {
        this.combs = combs;
        this.strides = strides;
        width = combs.mirrored() ? 2 * combs.columns() : combs.columns();
        pitch = (width + 7) & -8;
        groups = combs.count() - combs.backward();
        pieces = new int[groups][];
        for (int group = 0; group < groups; group++) {
            pieces[group] = pieces(group);
        }
        mirrors = new RowKernel[!combs.mirrored() ? 0 : combs.mirror() == Combs.Mirror.STEADY ? 1 : 2];
        for (int i = 0; i < mirrors.length; i++) {
            Fold forward = Fold.of(combs.columns()).ascendingFrom(0);
            mirrors[i] = kernels.fold(
                    i == 0 ? forward.plusDescendingFrom(width - 1) : forward.minusDescendingFrom(width - 1),
                    new Strides(pitch, strides.out()));
        }
    }

    private int[] pieces(int group) {
        int[] found = new int[3 * width];
        int used = 0;
        for (int index = 0; index < width; index++) {
            int start = combs.starts().applyAsInt(comb(group, index), column(index));
            if (used == 0 || start != found[used - 3] + found[used - 1]) {
                found[used] = start;
                found[used + 1] = index;
                used += 3;
            }
            found[used - 1]++;
        }
        return Arrays.copyOf(found, used);
    }

    private int comb(int group, int index) {
        return index < combs.columns() ? combs.backward() + group : group;
    }

    private int column(int index) {
        return index < combs.columns() ? index : width - 1 - index;
    }

    /** Writes the row of taps of one tooth. */
    final void taps(int group, int tooth, float[] to, int at) {
        for (int index = 0; index < width; index++) {
            to[at + index] = (float) combs.taps().at(comb(group, index) * combs.teeth() + tooth, column(index));
        }
    }

    /** Copies successive rows of history. */
    final void gather(int group, float[] in, int inAt, float[] to, int at, int rows) {
        int[] copies = pieces[group];
        for (int i = 0; i < copies.length; i += 3) {
            copyRows(in, inAt + copies[i], strides.in(), to, at + copies[i + 1], pitch, copies[i + 2], rows);
        }
    }

    /** Turns rows of sums into the output of the frames from {@code first} on. */
    final void emit(float[] sums, int at, float[] out, int outAt, int first, int rows) {
        if (mirrors.length == 0) {
            copyRows(sums, at, pitch, out, outAt + first * strides.out(), strides.out(), width, rows);
            return;
        }
        for (int row = 0; row < rows; row++) {
            mirrors[(first + row) & (mirrors.length - 1)].apply(
                    sums, at + row * pitch, out, outAt + (first + row) * strides.out(), 1);
        }
    }

    private static void copyRows(
            float[] from, int fromAt, int fromStride, float[] to, int toAt, int toStride, int length, int rows) {
        for (int row = 0; row < rows; row++) {
            System.arraycopy(from, fromAt + row * fromStride, to, toAt + row * toStride, length);
        }
    }
}
