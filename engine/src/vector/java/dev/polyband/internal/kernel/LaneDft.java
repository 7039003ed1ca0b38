package dev.polyband.internal.kernel;

import static dev.polyband.internal.kernel.Lanes.LANES;

import java.util.List;
import java.util.Objects;

/** A {@link DftPlan} as the passes of an FFT on whole vectors, which {@link LanePasses} plans. */
final class LaneDft implements RowKernel {
    /** Floats of spectra that a pass writes at once: few enough to stay in the first-level cache. */
    private static final int WORK = 4096;

    private final Strides strides;
    private final int batch;
    private final RowKernel firstPass;

    /** Two stretches of cells, which the passes write in turn, and then the passes' tables. */
    private final AlignedFloats store;

    LaneDft(DftPlan plan, Strides strides, Specializer specializer) {
        this.strides = strides;
        batch = Math.max(1, WORK / (2 * plan.size()));
        int stretch = batch * 2 * plan.size();
        List<LanePasses.Pass> passes = LanePasses.of(plan, strides, LANES);
        int end = 2 * stretch
                + passes.stream().mapToInt(pass -> pass.table().length).sum();
        store = new AlignedFloats(end);
        RowKernel next = null;
        for (int i = passes.size() - 1; i >= 0; i--) {
            float[] table = passes.get(i).table();
            end -= table.length;
            System.arraycopy(table, 0, store.data, store.origin() + end, table.length);
            next = specializer.create(
                    VectorButterflies.class, passes.get(i).shape(), store, end, i % 2 * stretch, next);
        }
        firstPass = Objects.requireNonNull(next);
    }

    static boolean suits(int size) {
        return Integer.bitCount(size) == 1 && size >= 2 * LANES;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        store.align();
        for (int f = 0; f < frames; f += batch) {
            firstPass.apply(in, inAt + f * strides.in(), out, outAt + f * strides.out(), Math.min(batch, frames - f));
        }
    }
}
