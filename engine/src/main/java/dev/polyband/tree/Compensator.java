package dev.polyband.tree;

import dev.polyband.internal.stream.History;
import java.util.Arrays;

/** A {@link Lag} at work on one signal. */
final class Compensator {
    private final int delay;
    private final History history;
    private final double[] coefficients;
    private final double[][] states;
    private final int[] cursors;

    Compensator(Lag lag, int maxCount) {
        delay = lag.delay();
        history = new History(delay, delay == 0 ? 0 : maxCount);
        coefficients = lag.sections().stream().mapToDouble(Lag.Allpass::a).toArray();
        states = lag.sections().stream()
                .map(section -> new double[section.stride()])
                .toArray(double[][]::new);
        cursors = new int[states.length];
    }

    /** {@code out} may be {@code in}. */
    void apply(float[] in, float[] out, int count) {
        if (delay > 0) {
            int at = history.append(count);
            System.arraycopy(in, 0, history.data, at, count);
            System.arraycopy(history.data, at - delay, out, 0, count);
        } else if (in != out) {
            System.arraycopy(in, 0, out, 0, count);
        }
        for (int s = 0; s < states.length; s++) {
            double[] state = states[s];
            int cursor = cursors[s];
            for (int n = 0; n < count; n++) {
                double y = coefficients[s] * out[n] + state[cursor];
                if (Math.abs(y) < IirStep.TINY) {
                    y = 0;
                }
                state[cursor] = out[n] - coefficients[s] * y;
                out[n] = (float) y;
                cursor = cursor + 1 == state.length ? 0 : cursor + 1;
            }
            cursors[s] = cursor;
        }
    }

    void reset() {
        history.reset();
        for (double[] state : states) {
            Arrays.fill(state, 0);
        }
    }
}
