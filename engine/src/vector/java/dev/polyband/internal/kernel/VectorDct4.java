package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.VectorKernels.LANES;
import static dev.polyband.internal.kernel.VectorKernels.REVERSE;
import static dev.polyband.internal.kernel.VectorKernels.SPECIES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.LongVector;
import jdk.incubator.vector.VectorOperators;

/** {@link Kernels#foldedDct4} by the method of {@link SplitDct4}. A template for {@link Specializer}. */
final class VectorDct4 implements RowKernel {
    record Shape(int size, boolean toBands, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int SIZE = SHAPE.size();
    private static final int IN = SHAPE.strides().in();
    private static final int OUT = SHAPE.strides().out();
    /** Frames paired up ahead of their products: few enough to stay in the first-level cache. */
    private static final int BATCH = 8;

    private static final FloatVector PLUS_MINUS =
            fromArray(SPECIES, new float[] {1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1}, 0);

    private final SplitDct4 tables;
    private final float[] pairs = new float[BATCH * SIZE];
    private final float[] lone = new float[2 * OUT];

    VectorDct4(SplitDct4 tables) {
        this.tables = tables;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        for (int first = 0; first < frames; first += BATCH) {
            int count = Math.min(BATCH, frames - first);
            for (int f = 0; f < count; f++) {
                pair(in, inAt + (first + f) * IN, pairs, f * SIZE);
            }
            for (int f = 0; f + 1 < count; f += 2) {
                transformTwo(f * SIZE, out, outAt + (first + f) * OUT);
            }
            if (count % 2 != 0) { // A lone frame is worked beside stale values.
                transformTwo((count - 1) * SIZE, lone, 0);
                System.arraycopy(lone, 0, out, outAt + (frames - 1) * OUT, SHAPE.toBands() ? SIZE : 2 * SIZE);
            }
        }
    }

    private void transformTwo(int at, float[] out, int outAt) {
        for (int k = 0; k < SIZE / 2; k += 2 * LANES) {
            strip(tables, k, pairs, at, out, outAt);
        }
    }

    /** Writes the sum and the difference of each two neighbours, folding a window row on the way. */
    private static void pair(float[] in, int inAt, float[] pairs, int at) {
        for (int n = 0; n < SIZE; n += LANES) {
            FloatVector x = fromArray(SPECIES, in, inAt + n);
            if (SHAPE.toBands()) {
                x = x.sub(fromArray(SPECIES, in, inAt + (2 * SIZE - LANES) - n).rearrange(REVERSE));
            }
            // Swaps neighbours. A shuffle would be checked on every use, and cost more.
            LongVector both = x.reinterpretAsLongs();
            FloatVector swapped = both.lanewise(VectorOperators.LSHL, 32)
                    .or(both.lanewise(VectorOperators.LSHR, 32))
                    .reinterpretAsFloats();
            x.fma(PLUS_MINUS, swapped).intoArray(pairs, at + n);
        }
    }

    /** One strip of two frames, p and q: eight sums in registers.  */
    private static void strip(SplitDct4 tables, int k, float[] x, int inAt, float[] out, int outAt) {
        float[] w = tables.weights;
        FloatVector sumP0 = FloatVector.zero(SPECIES);
        FloatVector sumP1 = sumP0;
        FloatVector sumQ0 = sumP0;
        FloatVector sumQ1 = sumP0;
        FloatVector diffP0 = sumP0;
        FloatVector diffP1 = sumP0;
        FloatVector diffQ0 = sumP0;
        FloatVector diffQ1 = sumP0;
        for (int n = 0; n < SIZE; n += 2) {
            int t = k * SIZE + n * (2 * LANES);
            FloatVector p = broadcast(SPECIES, x[inAt + n]);
            FloatVector q = broadcast(SPECIES, x[inAt + n + SIZE]);
            FloatVector weight = fromArray(SPECIES, w, t);
            sumP0 = p.fma(weight, sumP0);
            sumQ0 = q.fma(weight, sumQ0);
            weight = fromArray(SPECIES, w, t + LANES);
            sumP1 = p.fma(weight, sumP1);
            sumQ1 = q.fma(weight, sumQ1);
            p = broadcast(SPECIES, x[inAt + n + 1]);
            q = broadcast(SPECIES, x[inAt + n + SIZE + 1]);
            weight = fromArray(SPECIES, w, t + 2 * LANES);
            diffP0 = p.fma(weight, diffP0);
            diffQ0 = q.fma(weight, diffQ0);
            weight = fromArray(SPECIES, w, t + 3 * LANES);
            diffP1 = p.fma(weight, diffP1);
            diffQ1 = q.fma(weight, diffQ1);
        }
        float[] turns = tables.rotations;
        FloatVector low;
        FloatVector high;
        FloatVector a = fromArray(SPECIES, turns, 4 * k);
        FloatVector b = fromArray(SPECIES, turns, 4 * k + 2 * LANES);
        FloatVector c = fromArray(SPECIES, turns, 4 * k + 4 * LANES);
        FloatVector d = fromArray(SPECIES, turns, 4 * k + 6 * LANES);
        int up = outAt + k;
        int down = outAt + SIZE - LANES - k;
        low = sumP0.fma(a, diffP0.mul(b));
        high = sumP0.fma(c, diffP0.mul(d));
        low.intoArray(out, up);
        high.rearrange(REVERSE).intoArray(out, down);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, up + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, down + SIZE);
        }

        low = sumQ0.fma(a, diffQ0.mul(b));
        high = sumQ0.fma(c, diffQ0.mul(d));
        low.intoArray(out, up + OUT);
        high.rearrange(REVERSE).intoArray(out, down + OUT);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, up + OUT + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, down + OUT + SIZE);
        }
        a = fromArray(SPECIES, turns, 4 * k + LANES);
        b = fromArray(SPECIES, turns, 4 * k + 3 * LANES);
        c = fromArray(SPECIES, turns, 4 * k + 5 * LANES);
        d = fromArray(SPECIES, turns, 4 * k + 7 * LANES);
        up += LANES;
        down -= LANES;
        low = sumP1.fma(a, diffP1.mul(b));
        high = sumP1.fma(c, diffP1.mul(d));
        low.intoArray(out, up);
        high.rearrange(REVERSE).intoArray(out, down);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, up + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, down + SIZE);
        }

        low = sumQ1.fma(a, diffQ1.mul(b));
        high = sumQ1.fma(c, diffQ1.mul(d));
        low.intoArray(out, up + OUT);
        high.rearrange(REVERSE).intoArray(out, down + OUT);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, up + OUT + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, down + OUT + SIZE);
        }
    }
}
