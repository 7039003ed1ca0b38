package dev.polyband.internal.kernel;

import java.util.Arrays;

/**
 * {@link Kernels#window} in loops that C2 vectorises by itself. It does so only where all arrays share one index, so the
 * rows under each tooth are first copied to an array of their own. Narrow rows go there a batch of frames at a time, to
 * make the loops long. A comb that runs backward lies beside its forward partner, and only its sums are reversed.
 */
final class ScalarWindow implements RowKernel {
    private static final int BATCH_FLOATS = 512;
    /** C2 vectorises a loop of three products, but not of four. */
    private static final int MOST_TERMS = 3;

    private final Combs combs;
    private final Strides strides;
    private final int width;
    private final int batch;
    private final Group[] groups;
    private final float[] sums;

    /** A forward comb and any backward partner. {@code copies} holds a source, a target and a length for each piece of a row. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Group(int[] copies, float[][] taps, float[][] teeth) {}

    ScalarWindow(Combs combs, Strides strides) {
        this.combs = combs;
        this.strides = strides;
        width = combs.mirrored() ? 2 * combs.columns() : combs.columns();
        batch = BATCH_FLOATS / width > combs.spacing() ? BATCH_FLOATS / width : 1;
        groups = new Group[combs.count() - combs.backward()];
        for (int g = 0; g < groups.length; g++) {
            groups[g] = group(g);
        }
        sums = new float[batch * width];
    }

    private Group group(int index) {
        int[] copies = new int[3 * width];
        int used = 0;
        float[][] taps = new float[combs.teeth()][batch * width];
        for (int place = 0; place < width; place++) {
            boolean forward = place < combs.columns();
            int comb = forward ? combs.backward() + index : index;
            int column = forward ? place : 2 * combs.columns() - 1 - place;
            int start = combs.starts().applyAsInt(comb, column);
            if (used == 0 || start != copies[used - 3] + copies[used - 1]) {
                copies[used] = start;
                copies[used + 1] = place;
                used += 3;
            }
            copies[used - 1]++;
            for (int t = 0; t < taps.length; t++) {
                float tap = (float) combs.taps().at(comb * taps.length + t, column);
                for (int f = 0; f < batch; f++) {
                    taps[t][f * width + place] = tap;
                }
            }
        }
        return new Group(Arrays.copyOf(copies, used), taps, new float[taps.length][batch * width]);
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        if (batch > 1) {
            for (int f = 0; f < frames; f += batch) {
                batch(in, inAt + f * strides.in(), Math.min(batch, frames - f));
                emit(out, outAt + f * strides.out(), Math.min(batch, frames - f));
            }
            return;
        }
        for (int first = 0; first < combs.spacing(); first++) {
            for (int f = first, turn = 0; f < frames; f += combs.spacing(), turn++) {
                single(in, inAt + f * strides.in(), turn);
                emit(out, outAt + f * strides.out(), 1);
            }
        }
    }

    /** Each tooth reads mostly the rows of the one before. */
    private void batch(float[] in, int at, int count) {
        int spacing = combs.spacing();
        Arrays.fill(sums, 0, count * width, 0);
        for (Group group : groups) {
            float[][] teeth = group.teeth;
            for (int t = 0; t < teeth.length; t++) {
                int shared = t == 0 ? 0 : Math.max(0, count - spacing);
                if (shared > 0) {
                    System.arraycopy(teeth[t - 1], spacing * width, teeth[t], 0, shared * width);
                }
                for (int f = shared; f < count; f++) {
                    gather(group.copies, in, at + (f + t * spacing) * strides.in(), teeth[t], f * width);
                }
            }
            accumulate(group, 0, count * width);
        }
    }

    /** After {@code turn} frames that were one tooth apart, only the newest row is missing, and replaces the oldest. */
    private void single(float[] in, int at, int turn) {
        Arrays.fill(sums, 0);
        for (Group group : groups) {
            int teeth = group.teeth.length;
            for (int t = turn == 0 ? 0 : teeth - 1; t < teeth; t++) {
                gather(group.copies, in, at + t * combs.spacing() * strides.in(), group.teeth[(t + turn) % teeth], 0);
            }
            accumulate(group, turn, width);
        }
    }

    private static void gather(int[] copies, float[] in, int at, float[] tooth, int to) {
        for (int i = 0; i < copies.length; i += 3) {
            System.arraycopy(in, at + copies[i], tooth, to + copies[i + 1], copies[i + 2]);
        }
    }

    private void accumulate(Group group, int turn, int length) {
        float[][] h = group.taps;
        float[][] x = group.teeth;
        for (int t = 0; t < h.length; t += MOST_TERMS) {
            float[] first = x[(t + turn) % x.length];
            float[] second = x[(t + turn + 1) % x.length];
            switch (h.length - t) {
                case 1 -> addOne(sums, h[t], first, length);
                case 2 -> addTwo(sums, h[t], first, h[t + 1], second, length);
                default -> addThree(sums, h[t], first, h[t + 1], second, h[t + 2], x[(t + turn + 2) % x.length], length);
            }
        }
    }

    private static void addOne(float[] sums, float[] a, float[] x, int length) {
        for (int i = 0; i < length; i++) {
            sums[i] += a[i] * x[i];
        }
    }

    private static void addTwo(float[] sums, float[] a, float[] x, float[] b, float[] y, int length) {
        for (int i = 0; i < length; i++) {
            sums[i] += a[i] * x[i] + b[i] * y[i];
        }
    }

    private static void addThree(
            float[] sums, float[] a, float[] x, float[] b, float[] y, float[] c, float[] z, int length) {
        for (int i = 0; i < length; i++) {
            sums[i] += a[i] * x[i] + b[i] * y[i] + c[i] * z[i];
        }
    }

    private void emit(float[] out, int at, int count) {
        for (int f = 0; f < count; f++) {
            if (combs.mirrored()) {
                addMirror(sums, f * width, combs.columns(), out, at + f * strides.out());
            } else {
                System.arraycopy(sums, f * width, out, at + f * strides.out(), width);
            }
        }
    }

    private static void addMirror(float[] sums, int from, int columns, float[] out, int to) {
        int last = from + 2 * columns - 1;
        for (int i = 0; i < columns; i++) {
            out[to + i] = sums[from + i] + sums[last - i];
        }
    }
}
