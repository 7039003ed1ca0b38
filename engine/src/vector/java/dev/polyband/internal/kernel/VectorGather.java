package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandles;
import java.util.List;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorShuffle;

/**
 * The matrix product of {@link LaneDft} and the first pass of its FFT, whose cells are in bit-reversed order. A template for
 * {@link Specializer}.
 *
 * <p>Bins {@code k2} and {@code k2 + L/2} are the sum and the difference of the same two sums, over the even and the odd
 * {@code n2}. So only the lower bins are summed, with the real part in a bin's own lane and the imaginary part in that of its
 * upper partner, and an input costs one multiply-add. The upper bins come out turned by a quarter, which the pass undoes.
 */
final class VectorGather implements RowKernel {
    /** The runs take the two steps in turn. Partners lie in mirrored lanes if {@code zipped}. */
    record Shape(
            int size,
            List<Integer> starts,
            int firstStep,
            int secondStep,
            List<Integer> lone,
            boolean zipped,
            int stride) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int CELLS = SHAPE.size() / LANES;
    private static final int QUARTER = CELLS / 4;
    private static final int RUNS = SHAPE.starts().size();
    private static final int FIRST = SHAPE.firstStep();
    private static final int SECOND = SHAPE.secondStep();
    private static final int ENTRIES = RUNS * LANES / 4;
    private static final int CELL = 2 * LANES;
    private static final int SIGNS = CELL * ENTRIES;
    private static final int TURNS = SIGNS + CELL;
    private static final int LONE = TURNS + CELL * CELLS;
    private static final VectorShuffle<Float> PARTNER = SHAPE.zipped() ? Lanes.REVERSE : Lanes.SWAP_HALVES;

    private final AlignedFloats table;
    private final float[] matrix;
    private final int[] lone = new int[SHAPE.lone().size()];
    private final int[] cellOffsets = new int[QUARTER];

    /** For each even {@code n2}, where each run has it. */
    private final int[] offsets = new int[ENTRIES];

    /**
     * For each of the offsets, the table has the weights of that {@code n2} and of the next. Then come the signs, which are 1
     * for the lower bins, their opposites, a turn for each cell, and a cell for each lone value.
     */
    VectorGather(AlignedFloats table) {
        this.table = table;
        matrix = table.data;
        for (int i = 0; i < lone.length; i++) {
            lone[i] = SHAPE.lone().get(i);
        }
        for (int n1 = 0; n1 < QUARTER; n1++) {
            cellOffsets[n1] = CELL * BitReversal.reversed(n1, CELLS);
        }
        for (int i = 0; i < ENTRIES; i++) {
            offsets[i] = SHAPE.starts().get(i % RUNS) + (i % 2 == 0 ? FIRST : SECOND) * 2 * CELLS * (i / RUNS);
        }
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int origin = table.align();
        for (int f = 0; f < frames; f++) {
            for (int n1 = 0; n1 < QUARTER; n1++) {
                four(in, inAt + f * SHAPE.stride(), n1, out, outAt + f * 2 * SHAPE.size());
            }
            for (int i = 0; i < lone.length; i++) {
                addLone(
                        in[inAt + f * SHAPE.stride() + lone[i]],
                        origin + LONE + CELL * i,
                        out,
                        outAt + f * 2 * SHAPE.size());
            }
        }
    }

    /** A lone value belongs to cell 0, which the first pass adds to the first four. */
    private void addLone(float x, int t, float[] out, int outAt) {
        FloatVector value = broadcast(SPECIES, x);
        for (int i = 0; i < 4 * CELL; i += LANES) {
            fromArray(SPECIES, matrix, t + (i & LANES))
                    .fma(value, fromArray(SPECIES, out, outAt + i))
                    .intoArray(out, outAt + i);
        }
    }

    /** The four cells of one butterfly: eight sums in registers. */
    private void four(float[] x, int inAt, int n1, float[] out, int outAt) {
        int origin = table.origin();
        FloatVector even0 = FloatVector.zero(SPECIES);
        FloatVector even1 = even0;
        FloatVector even2 = even0;
        FloatVector even3 = even0;
        FloatVector odd0 = even0;
        FloatVector odd1 = even0;
        FloatVector odd2 = even0;
        FloatVector odd3 = even0;
        for (int entry = 0; entry < ENTRIES; entry += 2) {
            int t = origin + CELL * entry;
            int at = inAt + FIRST * n1 + offsets[entry];
            FloatVector weight = fromArray(SPECIES, matrix, t);
            even0 = weight.fma(broadcast(SPECIES, x[at]), even0);
            even1 = weight.fma(broadcast(SPECIES, x[at + QUARTER * FIRST]), even1);
            even2 = weight.fma(broadcast(SPECIES, x[at + 2 * QUARTER * FIRST]), even2);
            even3 = weight.fma(broadcast(SPECIES, x[at + 3 * QUARTER * FIRST]), even3);
            weight = fromArray(SPECIES, matrix, t + LANES);
            odd0 = weight.fma(broadcast(SPECIES, x[at + 4 * QUARTER * FIRST]), odd0);
            odd1 = weight.fma(broadcast(SPECIES, x[at + 5 * QUARTER * FIRST]), odd1);
            odd2 = weight.fma(broadcast(SPECIES, x[at + 6 * QUARTER * FIRST]), odd2);
            odd3 = weight.fma(broadcast(SPECIES, x[at + 7 * QUARTER * FIRST]), odd3);
            at = inAt + SECOND * n1 + offsets[entry + 1];
            weight = fromArray(SPECIES, matrix, t + 2 * LANES);
            even0 = weight.fma(broadcast(SPECIES, x[at]), even0);
            even1 = weight.fma(broadcast(SPECIES, x[at + QUARTER * SECOND]), even1);
            even2 = weight.fma(broadcast(SPECIES, x[at + 2 * QUARTER * SECOND]), even2);
            even3 = weight.fma(broadcast(SPECIES, x[at + 3 * QUARTER * SECOND]), even3);
            weight = fromArray(SPECIES, matrix, t + 3 * LANES);
            odd0 = weight.fma(broadcast(SPECIES, x[at + 4 * QUARTER * SECOND]), odd0);
            odd1 = weight.fma(broadcast(SPECIES, x[at + 5 * QUARTER * SECOND]), odd1);
            odd2 = weight.fma(broadcast(SPECIES, x[at + 6 * QUARTER * SECOND]), odd2);
            odd3 = weight.fma(broadcast(SPECIES, x[at + 7 * QUARTER * SECOND]), odd3);
        }
        FloatVector sign = fromArray(SPECIES, matrix, origin + SIGNS);
        FloatVector opposite = fromArray(SPECIES, matrix, origin + SIGNS + LANES);
        int t = origin + TURNS + cellOffsets[n1];
        FloatVector re = EXACT.cast(sign.fma(even0, odd0));
        FloatVector im = EXACT.cast(EXACT.cast(opposite.fma(odd0, even0)).rearrange(PARTNER));
        FloatVector cos = fromArray(SPECIES, matrix, t);
        FloatVector sin = fromArray(SPECIES, matrix, t + LANES);
        FloatVector aRe = EXACT.cast(EXACT.cast(cos.mul(re)).sub(sin.mul(im)));
        FloatVector aIm = EXACT.cast(sin.fma(re, cos.mul(im)));
        re = EXACT.cast(sign.fma(even2, odd2));
        im = EXACT.cast(EXACT.cast(opposite.fma(odd2, even2)).rearrange(PARTNER));
        cos = fromArray(SPECIES, matrix, t + CELL);
        sin = fromArray(SPECIES, matrix, t + CELL + LANES);
        FloatVector bRe = EXACT.cast(EXACT.cast(cos.mul(re)).sub(sin.mul(im)));
        FloatVector bIm = EXACT.cast(sin.fma(re, cos.mul(im)));
        re = EXACT.cast(sign.fma(even1, odd1));
        im = EXACT.cast(EXACT.cast(opposite.fma(odd1, even1)).rearrange(PARTNER));
        cos = fromArray(SPECIES, matrix, t + 2 * CELL);
        sin = fromArray(SPECIES, matrix, t + 2 * CELL + LANES);
        FloatVector cRe = EXACT.cast(EXACT.cast(cos.mul(re)).sub(sin.mul(im)));
        FloatVector cIm = EXACT.cast(sin.fma(re, cos.mul(im)));
        re = EXACT.cast(sign.fma(even3, odd3));
        im = EXACT.cast(EXACT.cast(opposite.fma(odd3, even3)).rearrange(PARTNER));
        cos = fromArray(SPECIES, matrix, t + 3 * CELL);
        sin = fromArray(SPECIES, matrix, t + 3 * CELL + LANES);
        FloatVector dRe = EXACT.cast(EXACT.cast(cos.mul(re)).sub(sin.mul(im)));
        FloatVector dIm = EXACT.cast(sin.fma(re, cos.mul(im)));

        int at = outAt + cellOffsets[n1];
        FloatVector near = EXACT.cast(aRe.add(bRe));
        FloatVector far = cRe.add(dRe);
        EXACT.cast(near.add(far)).intoArray(out, at);
        EXACT.cast(near.sub(far)).intoArray(out, at + 2 * CELL);
        near = EXACT.cast(aIm.add(bIm));
        far = cIm.add(dIm);
        EXACT.cast(near.add(far)).intoArray(out, at + LANES);
        EXACT.cast(near.sub(far)).intoArray(out, at + 2 * CELL + LANES);
        near = EXACT.cast(aRe.sub(bRe));
        far = dIm.sub(cIm);
        EXACT.cast(near.add(far)).intoArray(out, at + CELL);
        EXACT.cast(near.sub(far)).intoArray(out, at + 3 * CELL);
        near = EXACT.cast(aIm.sub(bIm));
        far = cRe.sub(dRe);
        EXACT.cast(near.add(far)).intoArray(out, at + CELL + LANES);
        EXACT.cast(near.sub(far)).intoArray(out, at + 3 * CELL + LANES);
    }
}
