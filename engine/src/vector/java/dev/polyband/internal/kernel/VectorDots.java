package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/**
 * {@link Kernels#multiply} for too few columns to fill a vector. The lanes run down a column instead, and are added up at
 * the end. A template for {@link Specializer}.
 */
final class VectorDots implements RowKernel {
    record Shape(int rows, int columns, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int ROWS = SHAPE.rows();
    private static final int COLUMNS = SHAPE.columns();
    private static final int IN = SHAPE.strides().in();
    private static final int OUT = SHAPE.strides().out();
    private static final boolean PAIRED = ROWS % (2 * LANES) == 0;

    /** The frames whose sums are stored before any is read back, which would wait for the store. */
    private static final int BATCH = 16;

    private final AlignedFloats table;
    private final AlignedFloats sums = new AlignedFloats(BATCH * LANES);

    /** The table holds the matrix column by column. */
    VectorDots(AlignedFloats table) {
        this.table = table;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int origin = table.align();
        int at = sums.align();
        for (int column = 0; column < COLUMNS; column++) {
            for (int first = 0; first < frames; first += BATCH) {
                int count = Math.min(BATCH, frames - first);
                multiply(table.data, origin + column * ROWS, in, inAt + first * IN, sums.data, at, count);
                addUp(sums.data, at, out, outAt + first * OUT + column, count);
            }
        }
    }

    /** Leaves each frame's sum in parts, which lie in the even lanes of a vector's lower half. */
    private static void multiply(float[] m, int t, float[] x, int inAt, float[] sums, int at, int frames) {
        for (int f = 0; f < frames; f++) {
            FloatVector a = FloatVector.zero(SPECIES);
            FloatVector b = a;
            for (int row = 0; row < ROWS; row += PAIRED ? 2 * LANES : LANES) {
                int i = inAt + f * IN + row;
                a = fromArray(SPECIES, x, i).fma(fromArray(SPECIES, m, t + row), a);
                if (PAIRED) {
                    b = fromArray(SPECIES, x, i + LANES).fma(fromArray(SPECIES, m, t + row + LANES), b);
                }
            }
            FloatVector sum = PAIRED ? EXACT.cast(a).add(b) : EXACT.cast(a);
            sum = sum.add(sum.rearrange(Lanes.REVERSE));
            sum.add(sum.rearrange(Lanes.SWAP)).intoArray(sums, at + f * LANES);
        }
    }

    private static void addUp(float[] sums, int at, float[] out, int outAt, int frames) {
        for (int f = 0; f < frames; f++) {
            int i = at + f * LANES;
            float sum = LANES > 4 ? sums[i] + sums[i + 2] : sums[i];
            out[outAt + f * OUT] = LANES > 8 ? sum + (sums[i + 4] + sums[i + 6]) : sum;
        }
    }
}
