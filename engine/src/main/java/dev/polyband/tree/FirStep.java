package dev.polyband.tree;

import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.kernel.Kernels;
import dev.polyband.internal.stream.History;
import java.util.List;

/** A {@link Step} without feedback, on the kernels. */
final class FirStep implements Step.Running {
    private final Kernels kernels;
    private final float[] taps;
    private final History first;
    private final History second;

    FirStep(Step step, Kernels kernels, int maxCount) {
        this.kernels = kernels;
        List<Rational> entries = step.entries();
        int lags =
                entries.stream().mapToInt(entry -> entry.numerator.length).max().orElseThrow();
        taps = Floats.of(
                4 * lags, i -> i / 4 < entries.get(i % 4).numerator.length ? entries.get(i % 4).numerator[i / 4] : 0);
        first = new History(lags - 1, maxCount);
        second = new History(lags - 1, maxCount);
    }

    @Override
    public void apply(float[] a, float[] b, int count) {
        int aAt = first.append(count);
        int bAt = second.append(count);
        System.arraycopy(a, 0, first.data, aAt, count);
        System.arraycopy(b, 0, second.data, bAt, count);
        kernels.convolvePair(taps, first.data, aAt, second.data, bAt, a, b, count);
    }

    @Override
    public void reset() {
        first.reset();
        second.reset();
    }
}
