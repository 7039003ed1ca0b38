package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.BitReversal.reversed;
import static dev.polyband.internal.kernel.Lanes.LANES;

import java.util.List;
import java.util.stream.IntStream;

/**
 * A {@link DftPlan} with the lanes within one frame, and no transposition.
 *
 * <p>With {@code L} lanes and {@code size = L·P}, let {@code n = n1 + P·n2} and {@code k = k2 + L·k1}. The sum over
 * {@code n2} is a matrix product, which may read its values in any order and leaves {@code k2} in the lanes. The sum over
 * {@code n1} is then an FFT of size {@code P} on whole vectors. A <em>cell</em> is a vector of real parts and one of
 * imaginary parts.
 */
final class LaneDft implements RowKernel {
    /** Floats of spectra in flight: few enough to stay in the first-level cache. */
    private static final int WORK = 4096;

    private final Specializer specializer;
    private final Strides strides;
    private final int batch;
    private final RowKernel gather;
    private final RowKernel[] passes;
    private final RowKernel combiner;
    private final AlignedFloats work;

    /**
     * Every input must cover one or both halves of the range of {@code n}, or be a lone value at the start of a half. If the
     * inputs have two steps, each must cover as much as the other. There are one or two outputs.
     */
    LaneDft(DftPlan plan, Strides strides, Specializer specializer) {
        this.specializer = specializer;
        this.strides = strides;
        int size = plan.size();
        int cells = size / LANES;
        batch = Math.max(1, WORK / (2 * size));
        work = new AlignedFloats(batch * 2 * size);
        GatherTables inputs = new GatherTables(plan);
        gather = specializer.create(VectorGather.class, inputs.shape(strides.in()), inputs.table());
        passes = IntStream.iterate(4, span -> span < cells, span -> 4 * span)
                .mapToObj(span -> pass(cells, span))
                .toArray(RowKernel[]::new);
        combiner = combiner(plan, strides.out());
    }

    static boolean suits(int size) {
        return Integer.bitCount(size) == 1 && size >= 4 * LANES;
    }

    /** Returns a later pass of an FFT that is decimated in time. */
    private RowKernel pass(int cells, int span) {
        int radix = Math.min(4, cells / span);
        float[] turns = Lanes.cells(
                radix * span,
                (cell, lane) ->
                        2 * Math.PI * reversed(cell % radix, radix) * Math.floorDiv(cell, radix) / (radix * span),
                cell -> 1);
        return specializer.create(
                VectorButterflies.class, new VectorButterflies.Shape(cells, span), AlignedFloats.copyOf(turns));
    }

    private RowKernel combiner(DftPlan plan, int stride) {
        List<DftPlan.Output> outputs = plan.outputs();
        int vectors = (outputs.stream().mapToInt(DftPlan.Output::count).max().orElseThrow() + LANES - 1) / LANES;
        float[] weights = Floats.of(2 * LANES * vectors * outputs.size(), i -> {
            int cell = i / (2 * LANES);
            return outputs.get(cell % outputs.size())
                    .weight(cell / outputs.size() * LANES + i % LANES, Part.at(i / LANES));
        });
        List<Integer> starts = outputs.stream().map(DftPlan.Output::at).toList();
        return specializer.create(
                VectorCombine.class,
                new VectorCombine.Shape(
                        plan.size(), starts, vectors, outputs.get(0).zipped(), stride),
                AlignedFloats.copyOf(weights));
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        int at = work.align();
        for (int first = 0; first < frames; first += batch) {
            int count = Math.min(batch, frames - first);
            gather.apply(in, inAt + first * strides.in(), work.data, at, count);
            for (RowKernel pass : passes) {
                pass.apply(work.data, at, work.data, at, count);
            }
            combiner.apply(work.data, at, out, outAt + first * strides.out(), count);
        }
    }
}
