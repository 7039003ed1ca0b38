package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.VectorKernels.LANES;
import static dev.polyband.internal.kernel.VectorKernels.SPECIES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/** {@link Kernels#multiply} on vectors. A template for {@link Specializer}. */
final class VectorProduct implements RowKernel {
    record Shape(int rows, int width, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int ROWS = SHAPE.rows();
    private static final int WIDTH = SHAPE.width();
    private static final int IN = SHAPE.strides().in();
    private static final int OUT = SHAPE.strides().out();
    /** The columns that make whole pairs of vectors. */
    private static final int PAIRED = WIDTH / (2 * LANES) * (2 * LANES);

    private final float[] matrix;

    VectorProduct(Weights matrix) {
        this.matrix = matrix.packed;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int f = 0;
        for (; f + 4 <= frames; f += 4) {
            for (int column = 0; column < PAIRED; column += 2 * LANES) {
                fourByTwo(matrix, column * ROWS, in, inAt + f * IN, out, outAt + f * OUT + column);
            }
            if (PAIRED < WIDTH) {
                fourByOne(matrix, PAIRED * ROWS, in, inAt + f * IN, out, outAt + f * OUT + PAIRED);
            }
        }
        for (; f < frames; f++) {
            for (int column = 0; column < WIDTH; column += LANES) {
                one(matrix, column * ROWS, in, inAt + f * IN, out, outAt + f * OUT + column);
            }
        }
    }

    /** Four frames by two vectors of columns: eight sums in registers, to keep two FMA units busy. */
    private static void fourByTwo(float[] m, int strip, float[] x, int inAt, float[] out, int outAt) {
        FloatVector a0 = FloatVector.zero(SPECIES);
        FloatVector a1 = a0;
        FloatVector a2 = a0;
        FloatVector a3 = a0;
        FloatVector b0 = a0;
        FloatVector b1 = a0;
        FloatVector b2 = a0;
        FloatVector b3 = a0;
        for (int row = 0; row < ROWS; row++) {
            FloatVector a = fromArray(SPECIES, m, strip + row * LANES);
            FloatVector b = fromArray(SPECIES, m, strip + row * LANES + ROWS * LANES);
            FloatVector value = broadcast(SPECIES, x[inAt + row]);
            a0 = a.fma(value, a0);
            b0 = b.fma(value, b0);
            value = broadcast(SPECIES, x[inAt + row + IN]);
            a1 = a.fma(value, a1);
            b1 = b.fma(value, b1);
            value = broadcast(SPECIES, x[inAt + row + 2 * IN]);
            a2 = a.fma(value, a2);
            b2 = b.fma(value, b2);
            value = broadcast(SPECIES, x[inAt + row + 3 * IN]);
            a3 = a.fma(value, a3);
            b3 = b.fma(value, b3);
        }
        a0.intoArray(out, outAt);
        b0.intoArray(out, outAt + LANES);
        a1.intoArray(out, outAt + OUT);
        b1.intoArray(out, outAt + OUT + LANES);
        a2.intoArray(out, outAt + 2 * OUT);
        b2.intoArray(out, outAt + 2 * OUT + LANES);
        a3.intoArray(out, outAt + 3 * OUT);
        b3.intoArray(out, outAt + 3 * OUT + LANES);
    }

    private static void fourByOne(float[] m, int strip, float[] x, int inAt, float[] out, int outAt) {
        FloatVector s0 = FloatVector.zero(SPECIES);
        FloatVector s1 = s0;
        FloatVector s2 = s0;
        FloatVector s3 = s0;
        for (int row = 0; row < ROWS; row++) {
            FloatVector weight = fromArray(SPECIES, m, strip + row * LANES);
            s0 = weight.fma(broadcast(SPECIES, x[inAt + row]), s0);
            s1 = weight.fma(broadcast(SPECIES, x[inAt + row + IN]), s1);
            s2 = weight.fma(broadcast(SPECIES, x[inAt + row + 2 * IN]), s2);
            s3 = weight.fma(broadcast(SPECIES, x[inAt + row + 3 * IN]), s3);
        }
        s0.intoArray(out, outAt);
        s1.intoArray(out, outAt + OUT);
        s2.intoArray(out, outAt + 2 * OUT);
        s3.intoArray(out, outAt + 3 * OUT);
    }

    private static void one(float[] m, int strip, float[] x, int inAt, float[] out, int outAt) {
        FloatVector sum = FloatVector.zero(SPECIES);
        for (int row = 0; row < ROWS; row++) {
            sum = fromArray(SPECIES, m, strip + row * LANES).fma(broadcast(SPECIES, x[inAt + row]), sum);
        }
        sum.intoArray(out, outAt);
    }
}
