package dev.polyband.tree;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A {@link Step} with feedback. Its filters run in double, in transposed direct form. */
final class IirStep implements Step.Running {
    /** Anything smaller is set to zero, since decay would otherwise end in slow subnormal numbers. */
    static final double TINY = 1e-25;

    private final Filter[] filters;
    private final double[][] sums;

    IirStep(Step step, int maxCount) {
        filters = IntStream.range(0, 4)
                .filter(i -> step.entries().get(i) != Rational.ZERO)
                .mapToObj(i -> new Filter(step.entries().get(i), i))
                .toArray(Filter[]::new);
        sums = new double[2][maxCount];
    }

    @Override
    public void apply(float[] a, float[] b, int count) {
        Arrays.fill(sums[0], 0, count, 0);
        Arrays.fill(sums[1], 0, count, 0);
        for (Filter filter : filters) {
            filter.addTo(sums[filter.entry / 2], filter.entry % 2 == 0 ? a : b, count);
        }
        for (int n = 0; n < count; n++) {
            a[n] = (float) sums[0][n];
            b[n] = (float) sums[1][n];
        }
    }

    @Override
    public void reset() {
        for (Filter filter : filters) {
            Arrays.fill(filter.state, 0);
        }
    }

    private static final class Filter {
        final int entry;
        final double[] state;
        private final double[] forward;
        private final double[] back;

        Filter(Rational filter, int entry) {
            this.entry = entry;
            int size = Math.max(2, Math.max(filter.numerator.length, filter.denominator.length));
            forward = Arrays.copyOf(filter.numerator, size);
            back = Arrays.copyOf(filter.denominator, size);
            state = new double[size];
        }

        void addTo(double[] sum, float[] x, int count) {
            double next = state[0];
            for (int n = 0; n < count; n++) {
                double y = forward[0] * x[n] + next;
                if (Math.abs(y) < TINY) {
                    y = 0;
                }
                sum[n] += y;
                next = state[1] + forward[1] * x[n] - back[1] * y;
                for (int i = 2; i < state.length; i++) {
                    state[i - 1] = state[i] + forward[i] * x[n] - back[i] * y;
                }
            }
            state[0] = next;
        }
    }
}
