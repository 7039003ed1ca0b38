package dev.polyband.internal.kernel;

import dev.polyband.internal.kernel.DftPlan.Input;
import dev.polyband.internal.kernel.DftPlan.Output;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Plans a {@link ScalarDft}, where a {@link DftPlan} has the shape of an oversampled bank's: a power of two, with inputs
 * that pair up as the parts of complex numbers, and two outputs.
 */
final class PairedDft {
    private static final int LEAST_SIZE = 16;

    /** One half of the range of {@code n}, as {@code x + j·sign·y} with the gain and the phase of {@code x}. */
    private record Half(Input x, Input y, int sign) {
        ScalarDft.Run run(int first) {
            int skipped = (first - x.first()) * x.step();
            return new ScalarDft.Run(x.at() + skipped, y.at() + skipped, x.step(), sign);
        }
    }

    private PairedDft() {}

    static Optional<RowKernel> of(DftPlan plan, Strides strides, Specializer specializer) {
        int size = plan.size();
        List<Output> outputs = plan.outputs();
        if (Integer.bitCount(size) != 1
                || size < LEAST_SIZE
                || outputs.size() != 2
                || !outputs.stream()
                        .allMatch(out -> out.count() == size
                                && out.zipped() == outputs.get(0).zipped())) {
            return Optional.empty();
        }
        return half(plan, 0)
                .flatMap(lower -> half(plan, size / 2).map(upper -> create(plan, lower, upper, strides, specializer)));
    }

    private static Optional<Half> half(DftPlan plan, int first) {
        int end = first + plan.size() / 2;
        List<Input> runs = plan.inputs().stream()
                .filter(in -> in.first() < end && in.first() + in.count() > first)
                .toList();
        if (runs.size() != 2 || runs.stream().anyMatch(in -> in.first() > first || in.first() + in.count() < end)) {
            return Optional.empty();
        }
        Input x = runs.get(0);
        Input y = runs.get(1);
        boolean paired = x.first() == y.first()
                && x.step() == y.step()
                && x.gain() == y.gain()
                && Math.abs(Math.cos(y.phase() - x.phase())) < 1e-9;
        return paired ? Optional.of(new Half(x, y, Math.sin(y.phase() - x.phase()) > 0 ? 1 : -1)) : Optional.empty();
    }

    /** The first input's gain and phase go into the outputs' weights, and the slope into the factors of every pass. */
    private static RowKernel create(DftPlan plan, Half lower, Half upper, Strides strides, Specializer specializer) {
        int size = plan.size();
        float[] turns = Floats.of(6, i -> {
            int n = (1 + i / 2) * (size / 4);
            Input x = (n < size / 2 ? lower : upper).x;
            return x.gain() / lower.x.gain() * Math.cos(plan.angle(x, n, 0) - lower.x.phase() - i % 2 * Math.PI / 2);
        });
        List<RowKernel> passes = new ArrayList<>();
        for (int span = 4; span < size / 4; span *= 4) {
            int radix = Math.min(4, size / 4 / span);
            int apart = span;
            int each = 2 * (radix - 1);
            passes.add(specializer.create(
                    ScalarButterflies.class,
                    new ScalarButterflies.Shape(size, span, radix),
                    Floats.of(each * span, i -> factor(plan, apart, radix, i / each, i % each))));
        }
        float[] weights = Floats.of(ScalarDft.ENTRY * size / 4, i -> {
            int k = i / ScalarDft.ENTRY;
            int entry = i % ScalarDft.ENTRY;
            return entry < 6
                    ? factor(plan, size / 4, 4, k, entry)
                    : weight(plan, lower.x, k + (entry - 6) / 4 * (size / 4), (entry - 6) % 4);
        });
        Output first = plan.outputs().get(0);
        Output second = plan.outputs().get(1);
        return specializer.create(
                ScalarDft.class,
                new ScalarDft.Shape(
                        size, lower.run(0), upper.run(size / 2), first.at(), second.at(), first.zipped(), strides),
                turns,
                passes.toArray(new RowKernel[0]),
                weights);
    }

    /** Returns one of a butterfly's cosines and sines, which belong in turn to its values after the first. */
    private static double factor(DftPlan plan, int span, int radix, int k, int index) {
        int residue = BitReversal.reversed(1 + index / 2, radix);
        double angle = residue * (2 * Math.PI * k + plan.slope() * plan.size()) / (radix * span);
        return Math.cos(angle - index % 2 * Math.PI / 2);
    }

    /** Returns one of a bin's four weights: those of its two parts in the first output, and then in the second. */
    private static double weight(DftPlan plan, Input first, int bin, int index) {
        Output output = plan.outputs().get(index / 2);
        int size = plan.size();
        int column = !output.zipped() ? bin : bin < size / 2 ? 2 * bin : 2 * (size - bin) - 1;
        return first.gain()
                * output.gain().applyAsDouble(column)
                * Math.cos(output.phase().applyAsDouble(column)
                        + first.phase()
                        + Part.at(index).angle());
    }
}
