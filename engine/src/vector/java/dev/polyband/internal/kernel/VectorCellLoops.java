package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.LANES;
import static dev.polyband.internal.kernel.Lanes.SPECIES;
import static dev.polyband.internal.kernel.Outlined.unchecked;
import static jdk.incubator.vector.FloatVector.broadcast;
import static jdk.incubator.vector.FloatVector.fromArray;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import jdk.incubator.vector.FloatVector;

/** {@link CellLoops} on the Vector API. Its loops are called through handles, for the reason that {@link Outlined} gives. */
final class VectorCellLoops implements CellLoops {
    private static final int CELL = 2 * LANES;

    private final MethodHandle resonate =
            find("resonateAll", Filters.class, float[].class, float[].class, float[].class, float[].class);
    private final MethodHandle multiply =
            find("multiplyAll", float[].class, float[].class, int.class, int.class, float[].class);
    private final MethodHandle exponentiate = find("exponentiateAll", float[].class);

    VectorCellLoops() throws ReflectiveOperationException {}

    private static MethodHandle find(String name, Class<?>... parameters) throws ReflectiveOperationException {
        return MethodHandles.lookup()
                .findStatic(VectorCellLoops.class, name, MethodType.methodType(void.class, parameters));
    }

    @Override
    public int lanes() {
        return LANES;
    }

    @Override
    public void resonate(Filters filters, float[] real, float[] imag, float[] weights, float[] states) {
        try {
            resonate.invokeExact(filters, real, imag, weights, states);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void resonateAll(Filters filters, float[] real, float[] imag, float[] weights, float[] states) {
        for (int row = 0; row < filters.feedEnds().length; row++) {
            resonate(filters, row, real, imag, weights, states);
        }
    }

    private static void resonate(
            Filters filters, int row, float[] real, float[] imag, float[] weights, float[] states) {
        FloatVector inRe = FloatVector.zero(SPECIES);
        FloatVector inIm = inRe;
        int end = filters.feedEnds()[row];
        // Not a counted loop, whose preparation would cost more than its few turns.
        for (int feed = row == 0 ? 0 : filters.feedEnds()[row - 1];
                feed != end;
                feed = (feed + 1) & Integer.MAX_VALUE) {
            FloatVector lanes = fromArray(SPECIES, filters.feedLanes(), feed * LANES);
            inRe = lanes.fma(broadcast(SPECIES, real[filters.feedBands()[feed]]), inRe);
            inIm = lanes.fma(broadcast(SPECIES, imag[filters.feedBands()[feed]]), inIm);
        }
        int at = row * CELL * (1 + POLES);
        float[] poles = filters.poles();
        FloatVector directRe = fromArray(SPECIES, weights, at);
        FloatVector directIm = fromArray(SPECIES, weights, at + LANES);
        FloatVector outRe = directRe.mul(inRe).sub(directIm.mul(inIm));
        FloatVector outIm = directRe.fma(inIm, directIm.mul(inRe));
        for (int pole = 1; pole <= POLES; pole++) {
            int i = at + pole * CELL;
            FloatVector re = fromArray(SPECIES, states, i);
            FloatVector im = fromArray(SPECIES, states, i + LANES);
            FloatVector weightRe = fromArray(SPECIES, weights, i);
            FloatVector weightIm = fromArray(SPECIES, weights, i + LANES);
            outRe = weightRe.fma(re, outRe).sub(weightIm.mul(im));
            outIm = weightRe.fma(im, weightIm.fma(re, outIm));
            FloatVector poleRe = fromArray(SPECIES, poles, i);
            FloatVector poleIm = fromArray(SPECIES, poles, i + LANES);
            poleRe.fma(re, inRe).sub(poleIm.mul(im)).intoArray(states, i);
            poleRe.fma(im, poleIm.fma(re, inIm)).intoArray(states, i + LANES);
        }
        outRe.intoArray(states, at);
        outIm.intoArray(states, at + LANES);
    }

    @Override
    public void multiply(float[] matrix, float[] in, int at, int count, float[] out) {
        try {
            multiply.invokeExact(matrix, in, at, count, out);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    static void multiplyAll(float[] matrix, float[] in, int at, int count, float[] out) {
        for (int cell = 0; cell * count < matrix.length; cell += CELL) {
            multiply(matrix, cell * count, in, at, count, out, cell);
        }
    }

    private static void multiply(float[] matrix, int first, float[] in, int at, int count, float[] out, int cell) {
        FloatVector evenRe = FloatVector.zero(SPECIES);
        FloatVector evenIm = evenRe;
        FloatVector oddRe = evenRe;
        FloatVector oddIm = evenRe;
        for (int i = 0; i < count; i += 2) {
            int m = first + i * CELL;
            FloatVector even = broadcast(SPECIES, in[at + i]);
            FloatVector odd = broadcast(SPECIES, in[at + i + 1]);
            evenRe = fromArray(SPECIES, matrix, m).fma(even, evenRe);
            evenIm = fromArray(SPECIES, matrix, m + LANES).fma(even, evenIm);
            oddRe = fromArray(SPECIES, matrix, m + CELL).fma(odd, oddRe);
            oddIm = fromArray(SPECIES, matrix, m + CELL + LANES).fma(odd, oddIm);
        }
        Lanes.EXACT.cast(evenRe).add(oddRe).intoArray(out, cell);
        Lanes.EXACT.cast(evenIm).add(oddIm).intoArray(out, cell + LANES);
    }

    @Override
    public void exponentiate(float[] cells) {
        try {
            exponentiate.invokeExact(cells);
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
        Lanes.EXACT.cast(re).intoArray(cells, at);
        Lanes.EXACT.cast(im).intoArray(cells, at + LANES);
    }
}
