package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.HeapAddresses.LINE_FLOATS;

import java.util.Arrays;

/** The {@link ScalarWindow} for long rows: one frame a loop, with an array for each tooth's row and for its taps. */
final class WideWindow extends ScalarWindow {
    /** The floats of each array before and after those in use. */
    private static final int MARGIN = 2 * LINE_FLOATS;

    /** C2 vectorises a loop of three such products, but not of four. */
    private static final int MOST_TERMS = 3;

    private final int teeth;

    /**
     * The sums, and then for each group its taps and its rows. Each fills whole cache lines, and the garbage collector
     * tends to keep them side by side, so all start at the same place in a line.
     */
    private final float[][] arrays;

    WideWindow(Combs combs, Strides strides, Kernels kernels) {
        super(combs, strides, kernels);
        teeth = combs.teeth();
        arrays = new float[1 + 2 * groups * teeth][HeapAddresses.wholeLines(width + 2 * MARGIN)];
        for (int group = 0; group < groups; group++) {
            for (int tooth = 0; tooth < teeth; tooth++) {
                taps(group, tooth, arrays[1 + 2 * group * teeth + tooth], MARGIN);
            }
        }
    }

    /** From one frame to that a tooth later, only the newest row is missing, and it replaces the oldest. */
    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int spacing = combs.spacing();
        for (int first = 0; first < spacing; first++) {
            for (int f = first, turn = 0; f < frames; f += spacing, turn++) {
                Arrays.fill(arrays[0], 0);
                for (int group = 0; group < groups; group++) {
                    int taps = 1 + 2 * group * teeth;
                    for (int t = turn == 0 ? 0 : teeth - 1; t < teeth; t++) {
                        gather(group, in, inAt + (f + t * spacing) * strides.in(), row(taps, turn + t), MARGIN, 1);
                    }
                    accumulate(taps, turn);
                }
                emit(arrays[0], MARGIN, out, outAt, f, 1);
            }
        }
    }

    private float[] row(int taps, int tooth) {
        return arrays[taps + teeth + tooth % teeth];
    }

    private void accumulate(int taps, int turn) {
        // C2 takes single steps until the sums reach a cache line, at least one, and again after the last whole vector.
        int line = HeapAddresses.firstOnLine(arrays) + LINE_FLOATS;
        int from = line - 1;
        int to = MARGIN + width + Math.floorMod(line - width, LINE_FLOATS);
        float[] sums = arrays[0];
        for (int t = 0; t < teeth; t += MOST_TERMS) {
            float[] a = arrays[taps + t];
            float[] x = row(taps, turn + t);
            switch (teeth - t) {
                case 1 -> addOne(sums, a, x, from, to);
                case 2 -> addTwo(sums, a, x, arrays[taps + t + 1], row(taps, turn + t + 1), from, to);
                default ->
                    addThree(
                            sums,
                            a,
                            x,
                            arrays[taps + t + 1],
                            row(taps, turn + t + 1),
                            arrays[taps + t + 2],
                            row(taps, turn + t + 2),
                            from,
                            to);
            }
        }
    }

    private static void addOne(float[] sums, float[] a, float[] x, int from, int to) {
        for (int i = from; i < to; i++) {
            sums[i] += a[i] * x[i];
        }
    }

    private static void addTwo(float[] sums, float[] a, float[] x, float[] b, float[] y, int from, int to) {
        for (int i = from; i < to; i++) {
            sums[i] += a[i] * x[i] + b[i] * y[i];
        }
    }

    private static void addThree(
            float[] sums, float[] a, float[] x, float[] b, float[] y, float[] c, float[] z, int from, int to) {
        for (int i = from; i < to; i++) {
            sums[i] += a[i] * x[i] + b[i] * y[i] + c[i] * z[i];
        }
    }
}
