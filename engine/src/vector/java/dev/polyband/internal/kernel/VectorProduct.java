package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/** {@link Kernels#multiply} on vectors. A template for {@link Specializer}. */
final class VectorProduct implements RowKernel {
    record Shape(int rows, int width, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int ROWS = SHAPE.rows();
    private static final int IN = SHAPE.strides().in();
    private static final int OUT = SHAPE.strides().out();
    private static final int VECTORS = SHAPE.width() / LANES;
    /** The vectors of columns that are worked together. The last strip may overlap the one before. */
    private static final int STRIP = VECTORS == 1 ? 1 : VECTORS % 2 == 1 ? 3 : 2;
    /** Eight frames need the 32 registers that come with 512-bit vectors, and pay off only in long sums. */
    private static final boolean EIGHT_FIT = LANES == 16 && STRIP == 2 && ROWS >= 16;

    /** A long sum is made of two halves, so that a lone frame need not wait for each multiply-add in turn. */
    private static final boolean HALVED = ROWS >= 32 && ROWS % 2 == 0;

    private static final int PART = HALVED ? ROWS / 2 : ROWS;

    private final AlignedFloats table;

    VectorProduct(AlignedFloats table) {
        this.table = table;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int origin = table.align();
        for (int vector = 0; vector < VECTORS; vector += STRIP) {
            int column = Math.min(vector, VECTORS - STRIP) * LANES;
            int t = origin + column * ROWS;
            int f = 0;
            for (; EIGHT_FIT && f + 8 <= frames; f += 8) {
                for (int row = 0; row < ROWS; row += PART) {
                    eight(table.data, t + row * LANES, in, inAt + f * IN + row, out, outAt + f * OUT + column, row > 0);
                }
            }
            for (; f + 4 <= frames; f += 4) {
                for (int row = 0; row < ROWS; row += PART) {
                    four(table.data, t + row * LANES, in, inAt + f * IN + row, out, outAt + f * OUT + column, row > 0);
                }
            }
            for (; f < frames; f++) {
                one(table.data, t, in, inAt + f * IN, out, outAt + f * OUT + column);
            }
        }
    }

    /** One strip of eight frames, with all its sums in registers. */
    private static void eight(float[] m, int t, float[] x, int inAt, float[] out, int outAt, boolean adds) {
        FloatVector a0 = FloatVector.zero(SPECIES);
        FloatVector a1 = a0;
        FloatVector a2 = a0;
        FloatVector a3 = a0;
        FloatVector a4 = a0;
        FloatVector a5 = a0;
        FloatVector a6 = a0;
        FloatVector a7 = a0;
        FloatVector b0 = a0;
        FloatVector b1 = a0;
        FloatVector b2 = a0;
        FloatVector b3 = a0;
        FloatVector b4 = a0;
        FloatVector b5 = a0;
        FloatVector b6 = a0;
        FloatVector b7 = a0;
        for (int row = 0; row < PART; row++) {
            FloatVector x0 = broadcast(SPECIES, x[inAt + row]);
            FloatVector x1 = broadcast(SPECIES, x[inAt + row + IN]);
            FloatVector x2 = broadcast(SPECIES, x[inAt + row + 2 * IN]);
            FloatVector x3 = broadcast(SPECIES, x[inAt + row + 3 * IN]);
            FloatVector x4 = broadcast(SPECIES, x[inAt + row + 4 * IN]);
            FloatVector x5 = broadcast(SPECIES, x[inAt + row + 5 * IN]);
            FloatVector x6 = broadcast(SPECIES, x[inAt + row + 6 * IN]);
            FloatVector x7 = broadcast(SPECIES, x[inAt + row + 7 * IN]);
            FloatVector weight = fromArray(SPECIES, m, t + row * LANES);
            a0 = weight.fma(x0, a0);
            a1 = weight.fma(x1, a1);
            a2 = weight.fma(x2, a2);
            a3 = weight.fma(x3, a3);
            a4 = weight.fma(x4, a4);
            a5 = weight.fma(x5, a5);
            a6 = weight.fma(x6, a6);
            a7 = weight.fma(x7, a7);
            weight = fromArray(SPECIES, m, t + row * LANES + ROWS * LANES);
            b0 = weight.fma(x0, b0);
            b1 = weight.fma(x1, b1);
            b2 = weight.fma(x2, b2);
            b3 = weight.fma(x3, b3);
            b4 = weight.fma(x4, b4);
            b5 = weight.fma(x5, b5);
            b6 = weight.fma(x6, b6);
            b7 = weight.fma(x7, b7);
        }
        if (adds) {
            FloatVector unit = broadcast(SPECIES, 1f);
            a0 = fromArray(SPECIES, out, outAt).fma(unit, a0);
            a1 = fromArray(SPECIES, out, outAt + OUT).fma(unit, a1);
            a2 = fromArray(SPECIES, out, outAt + 2 * OUT).fma(unit, a2);
            a3 = fromArray(SPECIES, out, outAt + 3 * OUT).fma(unit, a3);
            a4 = fromArray(SPECIES, out, outAt + 4 * OUT).fma(unit, a4);
            a5 = fromArray(SPECIES, out, outAt + 5 * OUT).fma(unit, a5);
            a6 = fromArray(SPECIES, out, outAt + 6 * OUT).fma(unit, a6);
            a7 = fromArray(SPECIES, out, outAt + 7 * OUT).fma(unit, a7);
            b0 = fromArray(SPECIES, out, outAt + LANES).fma(unit, b0);
            b1 = fromArray(SPECIES, out, outAt + LANES + OUT).fma(unit, b1);
            b2 = fromArray(SPECIES, out, outAt + LANES + 2 * OUT).fma(unit, b2);
            b3 = fromArray(SPECIES, out, outAt + LANES + 3 * OUT).fma(unit, b3);
            b4 = fromArray(SPECIES, out, outAt + LANES + 4 * OUT).fma(unit, b4);
            b5 = fromArray(SPECIES, out, outAt + LANES + 5 * OUT).fma(unit, b5);
            b6 = fromArray(SPECIES, out, outAt + LANES + 6 * OUT).fma(unit, b6);
            b7 = fromArray(SPECIES, out, outAt + LANES + 7 * OUT).fma(unit, b7);
        }
        EXACT.cast(a0).intoArray(out, outAt);
        EXACT.cast(a1).intoArray(out, outAt + OUT);
        EXACT.cast(a2).intoArray(out, outAt + 2 * OUT);
        EXACT.cast(a3).intoArray(out, outAt + 3 * OUT);
        EXACT.cast(a4).intoArray(out, outAt + 4 * OUT);
        EXACT.cast(a5).intoArray(out, outAt + 5 * OUT);
        EXACT.cast(a6).intoArray(out, outAt + 6 * OUT);
        EXACT.cast(a7).intoArray(out, outAt + 7 * OUT);
        EXACT.cast(b0).intoArray(out, outAt + LANES);
        EXACT.cast(b1).intoArray(out, outAt + LANES + OUT);
        EXACT.cast(b2).intoArray(out, outAt + LANES + 2 * OUT);
        EXACT.cast(b3).intoArray(out, outAt + LANES + 3 * OUT);
        EXACT.cast(b4).intoArray(out, outAt + LANES + 4 * OUT);
        EXACT.cast(b5).intoArray(out, outAt + LANES + 5 * OUT);
        EXACT.cast(b6).intoArray(out, outAt + LANES + 6 * OUT);
        EXACT.cast(b7).intoArray(out, outAt + LANES + 7 * OUT);
    }

    /** One strip of four frames. */
    private static void four(float[] m, int t, float[] x, int inAt, float[] out, int outAt, boolean adds) {
        FloatVector a0 = FloatVector.zero(SPECIES);
        FloatVector a1 = a0;
        FloatVector a2 = a0;
        FloatVector a3 = a0;
        FloatVector b0 = a0;
        FloatVector b1 = a0;
        FloatVector b2 = a0;
        FloatVector b3 = a0;
        FloatVector c0 = a0;
        FloatVector c1 = a0;
        FloatVector c2 = a0;
        FloatVector c3 = a0;
        for (int row = 0; row < PART; row++) {
            FloatVector x0 = broadcast(SPECIES, x[inAt + row]);
            FloatVector x1 = broadcast(SPECIES, x[inAt + row + IN]);
            FloatVector x2 = broadcast(SPECIES, x[inAt + row + 2 * IN]);
            FloatVector x3 = broadcast(SPECIES, x[inAt + row + 3 * IN]);
            FloatVector weight = fromArray(SPECIES, m, t + row * LANES);
            a0 = weight.fma(x0, a0);
            a1 = weight.fma(x1, a1);
            a2 = weight.fma(x2, a2);
            a3 = weight.fma(x3, a3);
            if (STRIP > 1) {
                weight = fromArray(SPECIES, m, t + row * LANES + ROWS * LANES);
                b0 = weight.fma(x0, b0);
                b1 = weight.fma(x1, b1);
                b2 = weight.fma(x2, b2);
                b3 = weight.fma(x3, b3);
            }
            if (STRIP > 2) {
                weight = fromArray(SPECIES, m, t + row * LANES + 2 * ROWS * LANES);
                c0 = weight.fma(x0, c0);
                c1 = weight.fma(x1, c1);
                c2 = weight.fma(x2, c2);
                c3 = weight.fma(x3, c3);
            }
        }
        if (adds) {
            FloatVector unit = broadcast(SPECIES, 1f);
            a0 = fromArray(SPECIES, out, outAt).fma(unit, a0);
            a1 = fromArray(SPECIES, out, outAt + OUT).fma(unit, a1);
            a2 = fromArray(SPECIES, out, outAt + 2 * OUT).fma(unit, a2);
            a3 = fromArray(SPECIES, out, outAt + 3 * OUT).fma(unit, a3);
            if (STRIP > 1) {
                b0 = fromArray(SPECIES, out, outAt + LANES).fma(unit, b0);
                b1 = fromArray(SPECIES, out, outAt + LANES + OUT).fma(unit, b1);
                b2 = fromArray(SPECIES, out, outAt + LANES + 2 * OUT).fma(unit, b2);
                b3 = fromArray(SPECIES, out, outAt + LANES + 3 * OUT).fma(unit, b3);
            }
            if (STRIP > 2) {
                c0 = fromArray(SPECIES, out, outAt + 2 * LANES).fma(unit, c0);
                c1 = fromArray(SPECIES, out, outAt + 2 * LANES + OUT).fma(unit, c1);
                c2 = fromArray(SPECIES, out, outAt + 2 * LANES + 2 * OUT).fma(unit, c2);
                c3 = fromArray(SPECIES, out, outAt + 2 * LANES + 3 * OUT).fma(unit, c3);
            }
        }
        EXACT.cast(a0).intoArray(out, outAt);
        EXACT.cast(a1).intoArray(out, outAt + OUT);
        EXACT.cast(a2).intoArray(out, outAt + 2 * OUT);
        EXACT.cast(a3).intoArray(out, outAt + 3 * OUT);
        if (STRIP > 1) {
            EXACT.cast(b0).intoArray(out, outAt + LANES);
            EXACT.cast(b1).intoArray(out, outAt + LANES + OUT);
            EXACT.cast(b2).intoArray(out, outAt + LANES + 2 * OUT);
            EXACT.cast(b3).intoArray(out, outAt + LANES + 3 * OUT);
        }
        if (STRIP > 2) {
            EXACT.cast(c0).intoArray(out, outAt + 2 * LANES);
            EXACT.cast(c1).intoArray(out, outAt + 2 * LANES + OUT);
            EXACT.cast(c2).intoArray(out, outAt + 2 * LANES + 2 * OUT);
            EXACT.cast(c3).intoArray(out, outAt + 2 * LANES + 3 * OUT);
        }
    }

    /** One strip of one frame, with both halves at once. */
    private static void one(float[] m, int t, float[] x, int inAt, float[] out, int outAt) {
        FloatVector a0 = FloatVector.zero(SPECIES);
        FloatVector a1 = a0;
        FloatVector b0 = a0;
        FloatVector b1 = a0;
        FloatVector c0 = a0;
        FloatVector c1 = a0;
        for (int row = 0; row < PART; row++) {
            FloatVector x0 = broadcast(SPECIES, x[inAt + row]);
            a0 = fromArray(SPECIES, m, t + row * LANES).fma(x0, a0);
            if (STRIP > 1) {
                b0 = fromArray(SPECIES, m, t + row * LANES + ROWS * LANES).fma(x0, b0);
            }
            if (STRIP > 2) {
                c0 = fromArray(SPECIES, m, t + row * LANES + 2 * ROWS * LANES).fma(x0, c0);
            }
            if (HALVED) {
                FloatVector x1 = broadcast(SPECIES, x[inAt + row + PART]);
                a1 = fromArray(SPECIES, m, t + row * LANES + PART * LANES).fma(x1, a1);
                if (STRIP > 1) {
                    b1 = fromArray(SPECIES, m, t + row * LANES + PART * LANES + ROWS * LANES)
                            .fma(x1, b1);
                }
                if (STRIP > 2) {
                    c1 = fromArray(SPECIES, m, t + row * LANES + PART * LANES + 2 * ROWS * LANES)
                            .fma(x1, c1);
                }
            }
        }
        (HALVED ? EXACT.cast(a1).add(a0) : EXACT.cast(a0)).intoArray(out, outAt);
        if (STRIP > 1) {
            (HALVED ? EXACT.cast(b1).add(b0) : EXACT.cast(b0)).intoArray(out, outAt + LANES);
        }
        if (STRIP > 2) {
            (HALVED ? EXACT.cast(c1).add(c0) : EXACT.cast(c0)).intoArray(out, outAt + 2 * LANES);
        }
    }
}
