package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.HeapAddresses.LINE_FLOATS;

import java.lang.invoke.MethodHandles;

/**
 * The sums of {@link NarrowWindow}. They, the taps and the rows lie in one array, at constant distances that are whole
 * cache lines, which is the only way that C2 vectorises overlapping operands, two products a loop. A template for {@link Specializer}.
 */
final class ScalarTeeth implements RowKernel {
    /** @param tooth the floats from a row to that under the next tooth */
    record Shape(int teeth, int tooth, int pitch) {
        static final int MOST_TEETH = 8;
        /** Where the sums start. */
        static final int SUMS = LINE_FLOATS;

        static final int APART = ScalarWindow.MOST_FLOATS + LINE_FLOATS;

        int taps(int index) {
            return SUMS + (1 + index) * APART;
        }

        int row(int index) {
            return taps(teeth) + index * tooth;
        }
    }

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int TEETH = SHAPE.teeth();
    private static final int TAPS = Shape.APART;
    private static final int ROWS = SHAPE.row(0) - Shape.SUMS;
    private static final int TOOTH = SHAPE.tooth();

    @Override
    public void apply(float[] x, int origin, float[] out, int outAt, int frames) {
        // C2 takes single steps until the sums reach a cache line, at least one, and again after the last whole vector.
        int from = origin + Shape.SUMS - 1;
        int to = from + 1 + ((frames * SHAPE.pitch() + LINE_FLOATS - 1) & -LINE_FLOATS);
        for (int i = from; i < to; i++) {
            float sum = x[i] + x[i + TAPS] * x[i + ROWS];
            x[i] = TEETH > 1 ? sum + x[i + 2 * TAPS] * x[i + (ROWS + TOOTH)] : sum;
        }
        for (int i = from; TEETH > 2 && i < to; i++) {
            float sum = x[i] + x[i + 3 * TAPS] * x[i + (ROWS + 2 * TOOTH)];
            x[i] = TEETH > 3 ? sum + x[i + 4 * TAPS] * x[i + (ROWS + 3 * TOOTH)] : sum;
        }
        for (int i = from; TEETH > 4 && i < to; i++) {
            float sum = x[i] + x[i + 5 * TAPS] * x[i + (ROWS + 4 * TOOTH)];
            x[i] = TEETH > 5 ? sum + x[i + 6 * TAPS] * x[i + (ROWS + 5 * TOOTH)] : sum;
        }
        for (int i = from; TEETH > 6 && i < to; i++) {
            float sum = x[i] + x[i + 7 * TAPS] * x[i + (ROWS + 6 * TOOTH)];
            x[i] = TEETH > 7 ? sum + x[i + 8 * TAPS] * x[i + (ROWS + 7 * TOOTH)] : sum;
        }
    }
}
