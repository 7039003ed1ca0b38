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

    private static final int STRIPS = SplitDct4.strips(SIZE, LANES);

    private static final FloatVector PLUS_MINUS =
            fromArray(SPECIES, new float[] {1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1}, 0);

    private final SplitDct4 tables;
    private final float[] pairs = Floats.roomy(BATCH * SIZE);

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
            int whole = count & -4;
            for (int strip = 0; strip < STRIPS; strip++) {
                for (int f = 0; f < whole; f += 4) {
                    fourFrames(tables, strip, pairs, f * SIZE, out, outAt + (first + f) * OUT);
                }
                for (int f = whole; f < count; f++) {
                    oneFrame(tables, strip, pairs, f * SIZE, out, outAt + (first + f) * OUT);
                }
            }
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

    /** One strip of four frames: eight sums in registers. */
    private static void fourFrames(SplitDct4 tables, int strip, float[] x, int inAt, float[] out, int outAt) {
        float[] w = tables.weights;
        int k = SplitDct4.start(strip, SIZE, LANES);
        int t = STRIPS == 1 ? 0 : strip * SIZE * LANES;
        FloatVector sum0 = FloatVector.zero(SPECIES);
        FloatVector sum1 = sum0;
        FloatVector sum2 = sum0;
        FloatVector sum3 = sum0;
        FloatVector diff0 = sum0;
        FloatVector diff1 = sum0;
        FloatVector diff2 = sum0;
        FloatVector diff3 = sum0;
        for (int n = 0; n < SIZE; n += 2) {
            FloatVector weight = fromArray(SPECIES, w, t + n * LANES);
            sum0 = weight.fma(broadcast(SPECIES, x[inAt + n]), sum0);
            sum1 = weight.fma(broadcast(SPECIES, x[inAt + n + SIZE]), sum1);
            sum2 = weight.fma(broadcast(SPECIES, x[inAt + n + 2 * SIZE]), sum2);
            sum3 = weight.fma(broadcast(SPECIES, x[inAt + n + 3 * SIZE]), sum3);
            weight = fromArray(SPECIES, w, t + n * LANES + LANES);
            diff0 = weight.fma(broadcast(SPECIES, x[inAt + n + 1]), diff0);
            diff1 = weight.fma(broadcast(SPECIES, x[inAt + n + SIZE + 1]), diff1);
            diff2 = weight.fma(broadcast(SPECIES, x[inAt + n + 2 * SIZE + 1]), diff2);
            diff3 = weight.fma(broadcast(SPECIES, x[inAt + n + 3 * SIZE + 1]), diff3);
        }
        FloatVector a = fromArray(SPECIES, tables.rotations, 4 * LANES * strip);
        FloatVector b = fromArray(SPECIES, tables.rotations, 4 * LANES * strip + LANES);
        FloatVector c = fromArray(SPECIES, tables.rotations, 4 * LANES * strip + 2 * LANES);
        FloatVector d = fromArray(SPECIES, tables.rotations, 4 * LANES * strip + 3 * LANES);
        int up = outAt + k;
        int down = outAt + SIZE - LANES - k;
        FloatVector low = sum0.fma(a, diff0.mul(b));
        FloatVector high = sum0.fma(c, diff0.mul(d));
        low.intoArray(out, up);
        high.rearrange(REVERSE).intoArray(out, down);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, up + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, down + SIZE);
        }
        low = sum1.fma(a, diff1.mul(b));
        high = sum1.fma(c, diff1.mul(d));
        low.intoArray(out, up + OUT);
        high.rearrange(REVERSE).intoArray(out, down + OUT);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, up + OUT + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, down + OUT + SIZE);
        }
        low = sum2.fma(a, diff2.mul(b));
        high = sum2.fma(c, diff2.mul(d));
        low.intoArray(out, up + 2 * OUT);
        high.rearrange(REVERSE).intoArray(out, down + 2 * OUT);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, up + 2 * OUT + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, down + 2 * OUT + SIZE);
        }
        low = sum3.fma(a, diff3.mul(b));
        high = sum3.fma(c, diff3.mul(d));
        low.intoArray(out, up + 3 * OUT);
        high.rearrange(REVERSE).intoArray(out, down + 3 * OUT);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, up + 3 * OUT + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, down + 3 * OUT + SIZE);
        }
    }

    private static void oneFrame(SplitDct4 tables, int strip, float[] x, int inAt, float[] out, int outAt) {
        float[] w = tables.weights;
        int k = SplitDct4.start(strip, SIZE, LANES);
        int t = STRIPS == 1 ? 0 : strip * SIZE * LANES;
        FloatVector sum = FloatVector.zero(SPECIES);
        FloatVector diff = sum;
        for (int n = 0; n < SIZE; n += 2) {
            FloatVector weight = fromArray(SPECIES, w, t + n * LANES);
            sum = weight.fma(broadcast(SPECIES, x[inAt + n]), sum);
            weight = fromArray(SPECIES, w, t + n * LANES + LANES);
            diff = weight.fma(broadcast(SPECIES, x[inAt + n + 1]), diff);
        }
        FloatVector a = fromArray(SPECIES, tables.rotations, 4 * LANES * strip);
        FloatVector b = fromArray(SPECIES, tables.rotations, 4 * LANES * strip + LANES);
        FloatVector c = fromArray(SPECIES, tables.rotations, 4 * LANES * strip + 2 * LANES);
        FloatVector d = fromArray(SPECIES, tables.rotations, 4 * LANES * strip + 3 * LANES);
        int up = outAt + k;
        int down = outAt + SIZE - LANES - k;
        FloatVector low = sum.fma(a, diff.mul(b));
        FloatVector high = sum.fma(c, diff.mul(d));
        low.intoArray(out, up);
        high.rearrange(REVERSE).intoArray(out, down);
        if (!SHAPE.toBands()) {
            high.neg().intoArray(out, up + SIZE);
            low.neg().rearrange(REVERSE).intoArray(out, down + SIZE);
        }
    }
}
