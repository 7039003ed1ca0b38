package dev.polyband.internal.kernel;

import java.util.Arrays;

/**
 * {@link Kernels#window} in loops that C2 vectorises by itself. It does so only where all arrays share one index, so a
 * batch of frames is first copied side by side, once for each tooth, beside taps that repeat for each frame.
 */
final class ScalarWindow implements RowKernel {
    private static final int BATCH_FLOATS = 512;

    private final Combs combs;
    private final Strides strides;
    private final int width;
    private final int batch;
    private final float[][] taps;
    private final float[][] teeth;
    private final float[] sums;

    ScalarWindow(Combs combs, Strides strides, int lanes) {
        this.combs = combs;
        this.strides = strides;
        width = combs.taps.width;
        batch = Math.max(1, BATCH_FLOATS / width);
        taps = new float[combs.taps.rows][];
        Arrays.setAll(
                taps,
                row -> Floats.of(
                        batch * width,
                        i -> combs.taps.packed[(i % width - i % lanes) * taps.length + row * lanes + i % lanes]));
        teeth = new float[Combs.TEETH][batch * width];
        sums = new float[batch * width];
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        for (int first = 0; first < frames; first += batch) {
            int count = Math.min(batch, frames - first);
            Arrays.fill(sums, 0, count * width, 0);
            for (int comb = 0; comb < combs.starts.length; comb++) {
                gather(in, inAt + first * strides.in() + combs.starts[comb], count);
                addComb(Combs.TEETH * comb, count * width);
            }
            for (int f = 0; f < count; f++) {
                System.arraycopy(sums, f * width, out, outAt + (first + f) * strides.out(), width);
            }
        }
    }

    /** Each tooth reads mostly the rows of the one before. */
    private void gather(float[] in, int at, int count) {
        for (int tooth = 0; tooth < Combs.TEETH; tooth++) {
            int shared = tooth == 0 ? 0 : Math.max(0, count - combs.spacing);
            if (shared > 0) {
                System.arraycopy(teeth[tooth - 1], combs.spacing * width, teeth[tooth], 0, shared * width);
            }
            for (int f = shared; f < count; f++) {
                System.arraycopy(in, at + (f + tooth * combs.spacing) * strides.in(), teeth[tooth], f * width, width);
            }
        }
    }

    private void addComb(int row, int length) {
        addTwo(sums, taps[row], teeth[0], taps[row + 1], teeth[1], length);
        addTwo(sums, taps[row + 2], teeth[2], taps[row + 3], teeth[3], length);
    }

    private static void addTwo(float[] sums, float[] a, float[] x, float[] b, float[] y, int length) {
        for (int i = 0; i < length; i++) {
            sums[i] += a[i] * x[i] + b[i] * y[i];
        }
    }
}
