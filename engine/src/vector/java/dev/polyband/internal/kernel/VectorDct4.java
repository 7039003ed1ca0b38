package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.REVERSE;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import jdk.incubator.vector.FloatVector;

/** {@link Kernels#dct4} by the method of {@link SplitDct4}. A template for {@link Specializer}. */
final class VectorDct4 implements RowKernel {
    record Shape(int size, Strides strides) {}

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
    private final AlignedFloats pairs = new AlignedFloats(BATCH * SIZE);

    VectorDct4(SplitDct4 tables) {
        this.tables = tables;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        tables.weights.align();
        int at = pairs.align();
        for (int first = 0; first < frames; first += BATCH) {
            int count = Math.min(BATCH, frames - first);
            for (int f = 0; f < count; f++) {
                pair(in, inAt + (first + f) * IN, pairs.data, at + f * SIZE);
            }
            int whole = count & -4;
            for (int strip = 0; strip < STRIPS; strip++) {
                for (int f = 0; f < whole; f += 4) {
                    fourFrames(tables, strip, pairs.data, at + f * SIZE, out, outAt + (first + f) * OUT);
                }
                for (int f = whole; f < count; f++) {
                    oneFrame(tables, strip, pairs.data, at + f * SIZE, out, outAt + (first + f) * OUT);
                }
            }
        }
    }

    /** Writes the sum and the difference of each two neighbours. */
    private static void pair(float[] in, int inAt, float[] pairs, int at) {
        for (int next = 0; next < SIZE; next += 4 * LANES) {
            int n = Math.min(next, SIZE - 4 * LANES);
            FloatVector a = fromArray(SPECIES, in, inAt + n);
            FloatVector b = fromArray(SPECIES, in, inAt + n + LANES);
            FloatVector c = fromArray(SPECIES, in, inAt + n + 2 * LANES);
            FloatVector d = fromArray(SPECIES, in, inAt + n + 3 * LANES);
            a = a.fma(PLUS_MINUS, a.rearrange(Lanes.SWAP));
            b = b.fma(PLUS_MINUS, b.rearrange(Lanes.SWAP));
            c = c.fma(PLUS_MINUS, c.rearrange(Lanes.SWAP));
            d = d.fma(PLUS_MINUS, d.rearrange(Lanes.SWAP));
            a.intoArray(pairs, at + n);
            b.intoArray(pairs, at + n + LANES);
            c.intoArray(pairs, at + n + 2 * LANES);
            d.intoArray(pairs, at + n + 3 * LANES);
        }
    }

    /** One strip of four frames: eight sums in registers. */
    private static void fourFrames(SplitDct4 tables, int strip, float[] x, int inAt, float[] out, int outAt) {
        float[] w = tables.weights.data;
        int k = SplitDct4.start(strip, SIZE, LANES);
        int t = tables.weights.origin() + strip * (SIZE + 4) * LANES;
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
        FloatVector a = fromArray(SPECIES, w, t + SIZE * LANES);
        FloatVector b = fromArray(SPECIES, w, t + (SIZE + 1) * LANES);
        FloatVector c = fromArray(SPECIES, w, t + (SIZE + 2) * LANES);
        FloatVector d = fromArray(SPECIES, w, t + (SIZE + 3) * LANES);
        int up = outAt + k;
        int down = outAt + SIZE - LANES - k;
        FloatVector high0 = EXACT.cast(c.fma(sum0, d.mul(diff0))).rearrange(REVERSE);
        FloatVector high1 = EXACT.cast(c.fma(sum1, d.mul(diff1))).rearrange(REVERSE);
        FloatVector high2 = EXACT.cast(c.fma(sum2, d.mul(diff2))).rearrange(REVERSE);
        FloatVector high3 = EXACT.cast(c.fma(sum3, d.mul(diff3))).rearrange(REVERSE);
        EXACT.cast(a.fma(sum0, b.mul(diff0))).intoArray(out, up);
        EXACT.cast(high0).intoArray(out, down);
        EXACT.cast(a.fma(sum1, b.mul(diff1))).intoArray(out, up + OUT);
        EXACT.cast(high1).intoArray(out, down + OUT);
        EXACT.cast(a.fma(sum2, b.mul(diff2))).intoArray(out, up + 2 * OUT);
        EXACT.cast(high2).intoArray(out, down + 2 * OUT);
        EXACT.cast(a.fma(sum3, b.mul(diff3))).intoArray(out, up + 3 * OUT);
        EXACT.cast(high3).intoArray(out, down + 3 * OUT);
    }

    private static void oneFrame(SplitDct4 tables, int strip, float[] x, int inAt, float[] out, int outAt) {
        float[] w = tables.weights.data;
        int k = SplitDct4.start(strip, SIZE, LANES);
        int t = tables.weights.origin() + strip * (SIZE + 4) * LANES;
        FloatVector sum = FloatVector.zero(SPECIES);
        FloatVector diff = sum;
        for (int n = 0; n < SIZE; n += 2) {
            FloatVector weight = fromArray(SPECIES, w, t + n * LANES);
            sum = weight.fma(broadcast(SPECIES, x[inAt + n]), sum);
            weight = fromArray(SPECIES, w, t + n * LANES + LANES);
            diff = weight.fma(broadcast(SPECIES, x[inAt + n + 1]), diff);
        }
        FloatVector a = fromArray(SPECIES, w, t + SIZE * LANES);
        FloatVector b = fromArray(SPECIES, w, t + (SIZE + 1) * LANES);
        FloatVector c = fromArray(SPECIES, w, t + (SIZE + 2) * LANES);
        FloatVector d = fromArray(SPECIES, w, t + (SIZE + 3) * LANES);
        int up = outAt + k;
        int down = outAt + SIZE - LANES - k;
        FloatVector high = EXACT.cast(c.fma(sum, d.mul(diff))).rearrange(REVERSE);
        EXACT.cast(a.fma(sum, b.mul(diff))).intoArray(out, up);
        EXACT.cast(high).intoArray(out, down);
    }
}
