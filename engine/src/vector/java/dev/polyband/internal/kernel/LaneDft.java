package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.BitReversal.reversed;
import static dev.polyband.internal.kernel.Lanes.LANES;

import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Comparator;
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
    private static final int WORK = 4096;

    private final Specializer specializer;
    private final Strides strides;
    private final int batch;
    private final RowKernel gather;
    private final RowKernel[] passes;
    private final RowKernel combiner;
    private final AlignedFloats work;

    /** Every input must cover one or both halves of the range of {@code n}, or be one of two lone values. */
    LaneDft(DftPlan plan, Strides strides, Specializer specializer) {
        this.specializer = specializer;
        this.strides = strides;
        int size = plan.size();
        int cells = size / LANES;
        batch = Math.max(1, WORK / (2 * size));
        work = new AlignedFloats(batch * 2 * size);
        boolean zipped = plan.outputs().get(0).zipped();
        IntUnaryOperator bin = lane -> !zipped ? lane : lane % 2 == 0 ? lane / 2 : LANES - 1 - lane / 2;
        gather = gather(plan, bin, strides.in());
        passes = IntStream.iterate(4, span -> span < cells, span -> 4 * span)
                .mapToObj(span -> pass(cells, span))
                .toArray(RowKernel[]::new);
        combiner = combiner(plan, strides.out());
    }

    static boolean suits(int size) {
        return Integer.bitCount(size) == 1 && size >= 4 * LANES;
    }

    private RowKernel gather(DftPlan plan, IntUnaryOperator bin, int stride) {
        int half = plan.size() / 2;
        List<DftPlan.Input> byStep = new ArrayList<>();
        List<DftPlan.Input> lone = new ArrayList<>();
        for (DftPlan.Input in : plan.inputs()) {
            for (int i = 0; i < in.count(); i += half) {
                (in.count() == 1 ? lone : byStep)
                        .add(new DftPlan.Input(
                                in.first() + i, half, in.at() + in.step() * i, in.step(), in.gain(), in.phase()));
            }
        }
        byStep.sort(Comparator.comparingInt(DftPlan.Input::step));
        List<DftPlan.Input> runs = IntStream.range(0, byStep.size())
                .mapToObj(i -> byStep.get(i / 2 + i % 2 * byStep.size() / 2))
                .toList();
        int entries = runs.size() * LANES / 4;
        float[] weights = Floats.of(2 * entries * LANES, i -> {
            int entry = i / (2 * LANES);
            int n2 = entry / runs.size() * 2 + i / LANES % 2;
            int k2 = bin.applyAsInt(i % LANES);
            DftPlan.Input in = runs.get(entry % runs.size());
            double angle = plan.angle(in, in.first() + n2 * (plan.size() / LANES), k2 % (LANES / 2));
            return in.gain() * Math.cos(angle - upperTurn(k2));
        });
        float[] signs = Floats.of(2 * LANES, i -> (bin.applyAsInt(i % LANES) < LANES / 2) == (i < LANES) ? 1 : -1);
        int cells = plan.size() / LANES;
        float[] turns = cells(
                cells,
                (cell, lane) ->
                        reversed(cell, cells) * (plan.slope() + 2 * Math.PI * bin.applyAsInt(lane) / plan.size())
                                - upperTurn(bin.applyAsInt(lane)),
                cell -> 1);
        float[] loneCells = cells(
                lone.size(),
                (row, lane) -> plan.angle(lone.get(row), lone.get(row).first(), bin.applyAsInt(lane)),
                row -> lone.get(row).gain());
        float[] table = FloatBuffer.allocate(weights.length + signs.length + turns.length + loneCells.length)
                .put(weights)
                .put(signs)
                .put(turns)
                .put(loneCells)
                .array();
        VectorGather.Shape shape = new VectorGather.Shape(
                plan.size(),
                runs.stream().map(DftPlan.Input::at).toList(),
                runs.get(0).step(),
                runs.get(1).step(),
                lone.stream().map(DftPlan.Input::at).toList(),
                plan.outputs().get(0).zipped(),
                stride);
        return specializer.create(VectorGather.class, shape, AlignedFloats.copyOf(table));
    }

    /** Returns the angle by which {@link VectorGather} leaves a bin turned. */
    private static double upperTurn(int k2) {
        return k2 < LANES / 2 ? 0 : Math.PI / 2;
    }

    /** Returns a later pass of an FFT that is decimated in time. */
    private RowKernel pass(int cells, int span) {
        int radix = Math.min(4, cells / span);
        float[] turns = cells(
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
            combiner.apply(work.data, at, out, outAt + first * strides.out(), count);
        }
    }
}
