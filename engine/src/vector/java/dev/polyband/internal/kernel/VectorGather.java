package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import java.util.List;
import jdk.incubator.vector.FloatVector;

/** The matrix product of {@link LaneDft}, which leaves its cells in bit-reversed order. A template for {@link Specializer}. */
final class VectorGather implements RowKernel {
    /** Two or four runs, and up to two lone values. */
    record Shape(int size, List<Integer> starts, List<Integer> steps, List<Integer> lone, int stride) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int CELLS = SHAPE.size() / LANES;
    private static final int QUARTER = CELLS / 4;
    private static final int RUNS = SHAPE.starts().size();
    private static final int AT0 = SHAPE.starts().get(0);
    private static final int STEP0 = SHAPE.steps().get(0);
    private static final int AT1 = SHAPE.starts().get(1);
    private static final int STEP1 = SHAPE.steps().get(1);
    private static final int AT2 = SHAPE.starts().get(2 % RUNS);
    private static final int STEP2 = SHAPE.steps().get(2 % RUNS);
    private static final int AT3 = SHAPE.starts().get(3 % RUNS);
    private static final int STEP3 = SHAPE.steps().get(3 % RUNS);

    private final AlignedFloats table;
    private final float[] matrix;
    private final int[] lone = new int[SHAPE.lone().size()];
    private final int[] cellOffsets = new int[QUARTER];

    VectorGather(AlignedFloats table) {
        this.table = table;
        matrix = table.data;
        for (int i = 0; i < lone.length; i++) {
            lone[i] = SHAPE.lone().get(i);
        }
        for (int n1 = 0; n1 < QUARTER; n1++) {
            cellOffsets[n1] = 2 * LANES * BitReversal.reversed(n1, CELLS);
        }
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int origin = table.align();
        for (int f = 0; f < frames; f++) {
            for (int n1 = 0; n1 < QUARTER; n1++) {
                four(in, inAt + f * SHAPE.stride(), n1, out, outAt + f * 2 * SHAPE.size() + cellOffsets[n1]);
            }
            for (int i = 0; i < lone.length; i++) {
                addLone(
                        in[inAt + f * SHAPE.stride() + lone[i]],
                        origin + (RUNS * LANES + 2 * i) * LANES,
                        out,
                        outAt + f * 2 * SHAPE.size());
            }
        }
    }

    private void addLone(float x, int t, float[] out, int outAt) {
        FloatVector value = broadcast(SPECIES, x);
        fromArray(SPECIES, matrix, t).fma(value, fromArray(SPECIES, out, outAt)).intoArray(out, outAt);
        fromArray(SPECIES, matrix, t + LANES)
                .fma(value, fromArray(SPECIES, out, outAt + LANES))
                .intoArray(out, outAt + LANES);
    }

    /** The four cells of one butterfly: eight sums in registers. */
    private void four(float[] x, int inAt, int n1, float[] out, int outAt) {
        int origin = table.origin();
        FloatVector re0 = FloatVector.zero(SPECIES);
        FloatVector re1 = re0;
        FloatVector re2 = re0;
        FloatVector re3 = re0;
        FloatVector im0 = re0;
        FloatVector im1 = re0;
        FloatVector im2 = re0;
        FloatVector im3 = re0;
        for (int n2 = 0; n2 < LANES / 2; n2++) {
            int n = n1 + CELLS * n2;
            int t = origin + 2 * LANES * RUNS * n2;
            FloatVector weight = fromArray(SPECIES, matrix, t);
            FloatVector other = fromArray(SPECIES, matrix, t + LANES);
            int at = inAt + AT0 + STEP0 * n;
            FloatVector value = broadcast(SPECIES, x[at]);
            re0 = weight.fma(value, re0);
            im0 = other.fma(value, im0);
            value = broadcast(SPECIES, x[at + QUARTER * STEP0]);
            re1 = weight.fma(value, re1);
            im1 = other.fma(value, im1);
            value = broadcast(SPECIES, x[at + 2 * QUARTER * STEP0]);
            re2 = weight.fma(value, re2);
            im2 = other.fma(value, im2);
            value = broadcast(SPECIES, x[at + 3 * QUARTER * STEP0]);
            re3 = weight.fma(value, re3);
            im3 = other.fma(value, im3);

            weight = fromArray(SPECIES, matrix, t + 2 * LANES);
            other = fromArray(SPECIES, matrix, t + 3 * LANES);
            at = inAt + AT1 + STEP1 * n;
            value = broadcast(SPECIES, x[at]);
            re0 = weight.fma(value, re0);
            im0 = other.fma(value, im0);
            value = broadcast(SPECIES, x[at + QUARTER * STEP1]);
            re1 = weight.fma(value, re1);
            im1 = other.fma(value, im1);
            value = broadcast(SPECIES, x[at + 2 * QUARTER * STEP1]);
            re2 = weight.fma(value, re2);
            im2 = other.fma(value, im2);
            value = broadcast(SPECIES, x[at + 3 * QUARTER * STEP1]);
            re3 = weight.fma(value, re3);
            im3 = other.fma(value, im3);

            if (RUNS > 2) {
                weight = fromArray(SPECIES, matrix, t + 4 * LANES);
                other = fromArray(SPECIES, matrix, t + 5 * LANES);
                at = inAt + AT2 + STEP2 * n;
                value = broadcast(SPECIES, x[at]);
                re0 = weight.fma(value, re0);
                im0 = other.fma(value, im0);
                value = broadcast(SPECIES, x[at + QUARTER * STEP2]);
                re1 = weight.fma(value, re1);
                im1 = other.fma(value, im1);
                value = broadcast(SPECIES, x[at + 2 * QUARTER * STEP2]);
                re2 = weight.fma(value, re2);
                im2 = other.fma(value, im2);
                value = broadcast(SPECIES, x[at + 3 * QUARTER * STEP2]);
                re3 = weight.fma(value, re3);
                im3 = other.fma(value, im3);

                weight = fromArray(SPECIES, matrix, t + 6 * LANES);
                other = fromArray(SPECIES, matrix, t + 7 * LANES);
                at = inAt + AT3 + STEP3 * n;
                value = broadcast(SPECIES, x[at]);
                re0 = weight.fma(value, re0);
                im0 = other.fma(value, im0);
                value = broadcast(SPECIES, x[at + QUARTER * STEP3]);
                re1 = weight.fma(value, re1);
                im1 = other.fma(value, im1);
                value = broadcast(SPECIES, x[at + 2 * QUARTER * STEP3]);
                re2 = weight.fma(value, re2);
                im2 = other.fma(value, im2);
                value = broadcast(SPECIES, x[at + 3 * QUARTER * STEP3]);
                re3 = weight.fma(value, re3);
                im3 = other.fma(value, im3);
            }
        }
        EXACT.cast(re0).intoArray(out, outAt);
        EXACT.cast(im0).intoArray(out, outAt + LANES);
        EXACT.cast(re2).intoArray(out, outAt + 2 * LANES);
        EXACT.cast(im2).intoArray(out, outAt + 3 * LANES);
        EXACT.cast(re1).intoArray(out, outAt + 4 * LANES);
        EXACT.cast(im1).intoArray(out, outAt + 5 * LANES);
        EXACT.cast(re3).intoArray(out, outAt + 6 * LANES);
        EXACT.cast(im3).intoArray(out, outAt + 7 * LANES);
    }
}
