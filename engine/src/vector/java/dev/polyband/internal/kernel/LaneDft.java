package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.BitReversal.reversed;
import static dev.polyband.internal.kernel.Lanes.LANES;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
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
    private static final int WORK = 2048;

    private final Specializer specializer;
    private final Strides strides;
    private final int batch;
    private final RowKernel gather;
    private final RowKernel[] passes;
    private final RowKernel[] combiners;
    private final AlignedFloats work;

    /** Every input must cover one or both halves of the range of {@code n}, or be one of two lone values. */
    LaneDft(DftPlan plan, Strides strides, Specializer specializer) {
        this.specializer = specializer;
        this.strides = strides;
        int size = plan.size();
        int cells = size / LANES;
        batch = Math.max(1, WORK / (2 * size));
        work = new AlignedFloats(batch * 2 * size);
        // For zipping, the lower half of a vector's bins lies in its even lanes.
        IntUnaryOperator bin = plan.outputs().get(0).zipped() ? lane -> lane / 2 + lane % 2 * LANES / 2 : lane -> lane;
        gather = gather(plan, bin, strides.in());
        passes = IntStream.iterate(1, span -> span < cells, span -> 4 * span)
                .mapToObj(span -> pass(plan, bin, span))
                .toArray(RowKernel[]::new);
        combiners = plan.outputs().stream()
                .map(output -> combiner(output, size, bin, strides.out()))
                .toArray(RowKernel[]::new);
    }

    static boolean suits(int size) {
        return Integer.bitCount(size) == 1 && size >= 4 * LANES;
    }

    private RowKernel gather(DftPlan plan, IntUnaryOperator bin, int stride) {
        int half = plan.size() / 2;
        List<DftPlan.Input> runs = new ArrayList<>();
        List<DftPlan.Input> lone = new ArrayList<>();
        for (DftPlan.Input in : plan.inputs()) {
            for (int i = 0; i < in.count(); i += half) {
                (in.count() == 1 ? lone : runs)
                        .add(new DftPlan.Input(
                                in.first() + i, half, in.at() + in.step() * i, in.step(), in.gain(), in.phase()));
            }
        }
        int looped = runs.size() * LANES / 2;
        float[] matrix = cells(
                looped + lone.size(),
                (row, lane) -> {
                    DftPlan.Input in = row < looped ? runs.get(row % runs.size()) : lone.get(row - looped);
                    int n = in.first() + (row < looped ? row / runs.size() * (plan.size() / LANES) : 0);
                    return plan.angle(in, n, bin.applyAsInt(lane));
                },
                row -> (row < looped ? runs.get(row % runs.size()) : lone.get(row - looped)).gain());
        VectorGather.Shape shape = new VectorGather.Shape(
                plan.size(),
                runs.stream().map(DftPlan.Input::at).toList(),
                runs.stream().map(DftPlan.Input::step).toList(),
                lone.stream().map(DftPlan.Input::at).toList(),
                stride);
        return specializer.create(VectorGather.class, shape, AlignedFloats.copyOf(matrix));
    }

    /** The first pass turns each cell by its own {@code n1}; the later ones are those of an FFT decimated in time. */
    private RowKernel pass(DftPlan plan, IntUnaryOperator bin, int span) {
        int cells = plan.size() / LANES;
        int radix = Math.min(4, cells / span);
        float[] turns = span == 1
                ? cells(
                        cells,
                        (cell, lane) -> reversed(cell, cells)
                                * (plan.slope() + 2 * Math.PI * bin.applyAsInt(lane) / plan.size()),
                        cell -> 1)
                : cells(
                        radix * span,
                        (cell, lane) -> 2
                                * Math.PI
                                * reversed(cell % radix, radix)
                                * Math.floorDiv(cell, radix)
                                / (radix * span),
                        cell -> 1);
        return specializer.create(
                VectorButterflies.class, new VectorButterflies.Shape(cells, span), AlignedFloats.copyOf(turns));
    }

    private RowKernel combiner(DftPlan.Output output, int size, IntUnaryOperator bin, int stride) {
        int vectors = (output.count() + LANES - 1) / LANES;
        float[] weights = Floats.of(2 * LANES * vectors, i -> {
            int vector = i / (2 * LANES);
            int k2 = bin.applyAsInt(i % LANES);
            int column = !output.zipped()
                    ? vector * LANES + k2
                    : vector % 2 == 0 ? vector * LANES + 2 * k2 : (vector + 1) * LANES - 1 - 2 * k2;
            return output.weight(column, Part.at(i / LANES));
        });
        return specializer.create(
                VectorCombine.class,
                new VectorCombine.Shape(size, output.at(), vectors, output.zipped(), stride),
                AlignedFloats.copyOf(weights));
    }

    private static float[] cells(int count, Weights.Entries angle, IntToDoubleFunction gain) {
        return Floats.of(
                2 * LANES * count,
                i -> gain.applyAsDouble(i / (2 * LANES))
                        * Math.cos(angle.at(i / (2 * LANES), i % LANES) - Math.floorDiv(i, LANES) % 2 * Math.PI / 2));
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
            for (RowKernel combiner : combiners) {
                combiner.apply(work.data, at, out, outAt + first * strides.out(), count);
            }
        }
    }
}
