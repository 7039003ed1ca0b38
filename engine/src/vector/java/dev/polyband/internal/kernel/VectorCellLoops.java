package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.EXACT;
import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static dev.polyband.internal.kernel.Lanes.after;
import static dev.polyband.internal.kernel.Outlined.find;
import static dev.polyband.internal.kernel.Outlined.unchecked;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandle;
import jdk.incubator.vector.FloatVector;

/** {@link CellLoops} on the Vector API. Its loops are called through handles, for the reason that {@link Outlined} gives. */
final class VectorCellLoops implements CellLoops {
    private static final int CELL = 2 * LANES;

    private static final Handles HANDLES = new Handles();

    /** All streams share them, since the JVM makes a class for each handle that gets hot, on the thread that calls it. */
    private static final class Handles {
        final MethodHandle hear = find(VectorCellLoops.class, "hearAll");
        final MethodHandle filter = find(VectorCellLoops.class, "filterAll");
        final MethodHandle multiply = find(VectorCellLoops.class, "multiplyCell");
        final MethodHandle addUp = find(VectorCellLoops.class, "addUpAll");
        final MethodHandle exponentiate = find(VectorCellLoops.class, "exponentiateAll");
    }

    private final float[] sums = new float[CELL];

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public void hear(Ears ears, float[] row, int realAt, int imagAt, float[] states, int origin) {
        try {
            HANDLES.hear.invokeExact(ears, row, realAt, imagAt, states, origin);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void hearAll(Ears ears, float[] row, int realAt, int imagAt, float[] states, int origin) {
        for (int rank = 0; rank != ears.feedEnds().length; rank = after(rank, 1)) {
            hear(ears, rank, row, realAt, imagAt, states, origin);
        }
    }

    private static void hear(Ears ears, int rank, float[] row, int realAt, int imagAt, float[] states, int origin) {
        FloatVector inRe = FloatVector.zero(SPECIES);
        FloatVector inIm = inRe;
        int end = ears.feedEnds()[rank];
        for (int feed = rank == 0 ? 0 : ears.feedEnds()[rank - 1]; feed != end; feed = after(feed, 1)) {
            FloatVector lanes = fromArray(SPECIES, ears.feedLanes(), feed * LANES);
            inRe = lanes.fma(broadcast(SPECIES, row[realAt + ears.feedBands()[feed]]), inRe);
            inIm = lanes.fma(broadcast(SPECIES, row[imagAt + ears.feedBands()[feed]]), inIm);
        }
        int at = rank * CELL * (1 + POLES);
        float[] poles = ears.poles();
        FloatVector turnRe = fromArray(SPECIES, poles, at);
        FloatVector turnIm = fromArray(SPECIES, poles, at + LANES);
        for (int pole = 1; pole <= POLES; pole++) {
            int i = at + pole * CELL;
            FloatVector re = fromArray(SPECIES, states, origin + i).add(inRe);
            FloatVector im = fromArray(SPECIES, states, origin + i + LANES).add(inIm);
            FloatVector poleRe = fromArray(SPECIES, poles, i);
            FloatVector poleIm = fromArray(SPECIES, poles, i + LANES);
            poleRe.fma(re, turnRe.mul(inRe))
                    .sub(poleIm.fma(im, turnIm.mul(inIm)))
                    .intoArray(states, origin + i);
            poleRe.fma(im, turnRe.mul(inIm))
                    .add(poleIm.fma(re, turnIm.mul(inRe)))
                    .intoArray(states, origin + i + LANES);
            inRe = re;
            inIm = im;
        }
        FloatVector gain = fromArray(SPECIES, ears.gains(), rank * LANES);
        FloatVector outRe = gain.mul(inRe);
        FloatVector outIm = gain.mul(inIm);
        outRe.fma(outRe, outIm.mul(outIm)).intoArray(ears.powers(), rank * LANES);
    }

    @Override
    public void filter(Gliders filters, float[] row, int realAt, int imagAt, float[] states, int origin) {
        try {
            HANDLES.filter.invokeExact(filters, row, realAt, imagAt, states, origin, sums);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void filterAll(
            Gliders filters, float[] row, int realAt, int imagAt, float[] states, int origin, float[] sums) {
        int[] bands = filters.bands();
        for (int filter = 0; filter != bands.length; filter = after(filter, 1)) {
            int band = bands[filter];
            filter(filters, filter, row[realAt + band], row[imagAt + band], states, origin, sums);
            row[realAt + band] = addLanes(sums, 0);
            row[imagAt + band] = addLanes(sums, LANES);
        }
    }

    private static void filter(
            Gliders filters, int filter, float real, float imag, float[] states, int origin, float[] sums) {
        FloatVector inRe = broadcast(SPECIES, real);
        FloatVector inIm = broadcast(SPECIES, imag);
        FloatVector rest = broadcast(SPECIES, filters.rests()[filter]);
        FloatVector outRe = FloatVector.zero(SPECIES);
        FloatVector outIm = outRe;
        float[] poles = filters.poles();
        float[] older = filters.older();
        float[] newer = filters.newer();
        int end = filters.starts()[filter + 1];
        for (int i = filters.starts()[filter]; i != end; i = after(i, CELL)) {
            FloatVector lastRe = fromArray(SPECIES, states, origin + i);
            FloatVector lastIm = fromArray(SPECIES, states, origin + i + LANES);
            FloatVector poleRe = fromArray(SPECIES, poles, i);
            FloatVector poleIm = fromArray(SPECIES, poles, i + LANES);
            FloatVector re = poleRe.fma(lastRe, inRe).sub(poleIm.mul(lastIm));
            FloatVector im = poleRe.fma(lastIm, poleIm.fma(lastRe, inIm));
            re.intoArray(states, origin + i);
            im.intoArray(states, origin + i + LANES);
            FloatVector goalRe = fromArray(SPECIES, newer, i);
            FloatVector goalIm = fromArray(SPECIES, newer, i + LANES);
            FloatVector weightRe = fromArray(SPECIES, older, i).sub(goalRe).fma(rest, goalRe);
            FloatVector weightIm =
                    fromArray(SPECIES, older, i + LANES).sub(goalIm).fma(rest, goalIm);
            outRe = weightRe.fma(re, outRe).sub(weightIm.mul(im));
            outIm = weightRe.fma(im, weightIm.fma(re, outIm));
        }
        EXACT.cast(outRe).intoArray(sums, 0);
        EXACT.cast(outIm).intoArray(sums, LANES);
    }

    /** By hand, since the order of {@code reduceLanes} may change when the code is compiled. */
    private static float addLanes(float[] sums, int at) {
        float sum = sums[at] + sums[at + 1] + (sums[at + 2] + sums[at + 3]);
        for (int i = 4; i < LANES; i += 4) {
            sum += sums[at + i] + sums[at + i + 1] + (sums[at + i + 2] + sums[at + i + 3]);
        }
        return sum;
    }

    @Override
    public void multiply(AlignedFloats matrix, float[] in, int[] places, float[] out, int outAt, int outEnd) {
        try {
            for (int cell = outAt, m = matrix.align(); cell < outEnd; cell += CELL, m += 2 * CELL * places.length) {
                HANDLES.multiply.invokeExact(matrix.data, m, in, places, out, cell);
            }
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void multiplyCell(float[] matrix, int first, float[] in, int[] places, float[] out, int cell) {
        FloatVector sumRe = FloatVector.zero(SPECIES);
        FloatVector sumIm = sumRe;
        FloatVector otherRe = sumRe;
        FloatVector otherIm = sumRe;
        for (int i = 0; i != places.length; i = after(i, 1)) {
            int m = first + i * 2 * CELL;
            FloatVector re = broadcast(SPECIES, in[places[i]]);
            FloatVector im = broadcast(SPECIES, in[places[i] + LANES]);
            sumRe = fromArray(SPECIES, matrix, m).fma(re, sumRe);
            sumIm = fromArray(SPECIES, matrix, m + LANES).fma(re, sumIm);
            otherRe = fromArray(SPECIES, matrix, m + CELL).fma(im, otherRe);
            otherIm = fromArray(SPECIES, matrix, m + CELL + LANES).fma(im, otherIm);
        }
        EXACT.cast(sumRe).add(otherRe).intoArray(out, cell);
        EXACT.cast(sumIm).add(otherIm).intoArray(out, cell + LANES);
    }

    @Override
    public void addUp(Sum[] all, float[] values, float[] out) {
        try {
            HANDLES.addUp.invokeExact(all, values, out, sums);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void addUpAll(Sum[] all, float[] values, float[] out, float[] sums) {
        for (int i = 0; i != all.length; i = after(i, 1)) {
            weigh(all[i].weights(), values, all[i].first(), sums);
            out[all[i].place()] = addLanes(sums, 0);
        }
    }

    private static void weigh(float[] weights, float[] values, int first, float[] sums) {
        FloatVector sum = FloatVector.zero(SPECIES);
        for (int i = 0; i != weights.length; i = after(i, LANES)) {
            sum = fromArray(SPECIES, weights, i)
                    .mul(fromArray(SPECIES, values, first + i))
                    .add(sum);
        }
        EXACT.cast(sum).intoArray(sums, 0);
    }

    @Override
    public void exponentiate(float[] cells) {
        try {
            HANDLES.exponentiate.invokeExact(cells);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** Each step goes through all cells, so that one cell need not wait for its last step. */
    static void exponentiateAll(float[] cells) {
        for (int at = 0; at < cells.length; at += CELL) {
            series(cells, at);
        }
        for (int i = 0; i < 6; i++) {
            for (int at = 0; at < cells.length; at += CELL) {
                FloatVector re = fromArray(SPECIES, cells, at);
                FloatVector im = fromArray(SPECIES, cells, at + LANES);
                re.mul(re).sub(im.mul(im)).intoArray(cells, at);
                re.add(re).mul(im).intoArray(cells, at + LANES);
            }
        }
    }

    private static void series(float[] cells, int at) {
        FloatVector givenRe = fromArray(SPECIES, cells, at);
        FloatVector givenIm = fromArray(SPECIES, cells, at + LANES);
        FloatVector one = broadcast(SPECIES, 1f);
        FloatVector re = one;
        FloatVector im = FloatVector.zero(SPECIES);
        for (int term = 6; term > 0; term--) {
            FloatVector factor = broadcast(SPECIES, 1f / (64 * term));
            FloatVector next = givenRe.mul(re).sub(givenIm.mul(im)).fma(factor, one);
            im = givenRe.fma(im, givenIm.mul(re)).mul(factor);
            re = next;
        }
        EXACT.cast(re).intoArray(cells, at);
        EXACT.cast(im).intoArray(cells, at + LANES);
    }
}
