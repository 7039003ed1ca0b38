package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.VectorKernels.LANES;
import static dev.polyband.internal.kernel.VectorKernels.REVERSE;
import static dev.polyband.internal.kernel.VectorKernels.SPECIES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/** {@link Kernels#foldedDct4} by the method of {@link SplitDct4}. A template for {@link Specializer}. */
final class VectorDct4 implements RowKernel {
    record Shape(int size, boolean toBands, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int SIZE = SHAPE.size();
    private static final int IN = SHAPE.strides().in();
    private static final int OUT = SHAPE.strides().out();
    /** Frames paired up ahead of their products: few enough to stay in the first-level cache. */
    private static final int BATCH = 8;

    /** Frames worked together, so that there are eight sums. */
    private static final int GROUP = SIZE == 2 * LANES ? 4 : 2;

    private static final FloatVector PLUS_MINUS =
            fromArray(SPECIES, new float[] {1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1}, 0);

    private final SplitDct4 tables;
    private final float[] pairs = Floats.roomy(BATCH * SIZE);
    private final float[] lone = Floats.roomy(GROUP * OUT);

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
            int whole = count & -GROUP;
            for (int f = 0; f < whole; f += GROUP) {
                transform(f * SIZE, out, outAt + (first + f) * OUT);
            }
            if (whole < count) { // The last frames are worked beside stale values.
                transform(whole * SIZE, lone, 0);
                for (int f = whole; f < count; f++) {
                    System.arraycopy(
                            lone, (f - whole) * OUT, out, outAt + (first + f) * OUT, SHAPE.toBands() ? SIZE : 2 * SIZE);
                }
            }
        }
    }

    private void transform(int at, float[] out, int outAt) {
        if (GROUP == 4) {
            fourFrames(tables, pairs, at, out, outAt);
            return;
        }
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
            x.fma(PLUS_MINUS, x.rearrange(VectorKernels.SWAP)).intoArray(pairs, at + n);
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

    /** Where half a row is one vector. */
    private static void fourFrames(SplitDct4 tables, float[] x, int inAt, float[] out, int outAt) {
        float[] w = tables.weights;
        FloatVector sum0 = FloatVector.zero(SPECIES);
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        FloatVector diff0 = sum0;
        FloatVector diff1 = sum0;
        FloatVector diff2 = sum0;
        FloatVector diff3 = sum0;
        for (int n = 0; n < SIZE; n += 2) {
            FloatVector weight = fromArray(SPECIES, w, n * LANES);
            sum0 = weight.fma(broadcast(SPECIES, x[inAt + n]), sum0);
            sum1 = weight.fma(broadcast(SPECIES, x[inAt + n + SIZE]), sum1);
            sum2 = weight.fma(broadcast(SPECIES, x[inAt + n + 2 * SIZE]), sum2);
            sum3 = weight.fma(broadcast(SPECIES, x[inAt + n + 3 * SIZE]), sum3);
            weight = fromArray(SPECIES, w, n * LANES + LANES);
            diff0 = weight.fma(broadcast(SPECIES, x[inAt + n + 1]), diff0);
            diff1 = weight.fma(broadcast(SPECIES, x[inAt + n + SIZE + 1]), diff1);
            diff2 = weight.fma(broadcast(SPECIES, x[inAt + n + 2 * SIZE + 1]), diff2);
            diff3 = weight.fma(broadcast(SPECIES, x[inAt + n + 3 * SIZE + 1]), diff3);
        }
        FloatVector a = fromArray(SPECIES, tables.rotations, 0);
        FloatVector b = fromArray(SPECIES, tables.rotations, LANES);
        FloatVector c = fromArray(SPECIES, tables.rotations, 2 * LANES);
        FloatVector d = fromArray(SPECIES, tables.rotations, 3 * LANES);
        FloatVector low = sum0.fma(a, diff0.mul(b));
        FloatVector high = sum0.fma(c, diff0.mul(d));
        low.intoArray(out, outAt);
        high.rearrange(REVERSE).intoArray(out, outAt + LANES);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, outAt + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, outAt + SIZE + LANES);
        }
        low = sum1.fma(a, diff1.mul(b));
        high = sum1.fma(c, diff1.mul(d));
        low.intoArray(out, outAt + OUT);
        high.rearrange(REVERSE).intoArray(out, outAt + OUT + LANES);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, outAt + OUT + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, outAt + OUT + SIZE + LANES);
        }
        low = sum2.fma(a, diff2.mul(b));
        high = sum2.fma(c, diff2.mul(d));
        low.intoArray(out, outAt + 2 * OUT);
        high.rearrange(REVERSE).intoArray(out, outAt + 2 * OUT + LANES);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, outAt + 2 * OUT + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, outAt + 2 * OUT + SIZE + LANES);
        }
        low = sum3.fma(a, diff3.mul(b));
        high = sum3.fma(c, diff3.mul(d));
        low.intoArray(out, outAt + 3 * OUT);
        high.rearrange(REVERSE).intoArray(out, outAt + 3 * OUT + LANES);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, outAt + 3 * OUT + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, outAt + 3 * OUT + SIZE + LANES);
        }
    }
}
