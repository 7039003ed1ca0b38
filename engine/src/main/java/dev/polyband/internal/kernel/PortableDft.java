package dev.polyband.internal.kernel;

import dev.polyband.internal.kernel.DftPlan.End;
import dev.polyband.internal.kernel.DftPlan.Order;

/** A {@link DftPlan} of any size, on JTransforms. */
final class PortableDft implements RowKernel.Row {
    private final End inEnd;
    private final End outEnd;
    private final float[] before;
    private final float[] after;
    private final Idft idft;
    private final float[] work;

    PortableDft(DftPlan plan) {
        inEnd = plan.in();
        outEnd = plan.out();
        before = weights(inEnd, plan.size());
        after = weights(outEnd, plan.size());
        idft = Idft.ofSize(plan.size());
        work = new float[2 * plan.size()];
    }

    /** Returns the real and the imaginary part of each point's weight. */
    private static float[] weights(End end, int size) {
        float[] table = new float[2 * size];
        for (int place = 0; place < size; place++) {
            double gain = end.gain().applyAsDouble(place);
            double phase = end.phase().applyAsDouble(place);
            table[2 * end.point(place, size)] = (float) (gain * Math.cos(phase));
            table[2 * end.point(place, size) + 1] = (float) (gain * Math.sin(phase));
        }
        return table;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt) {
        int size = work.length / 2;
        int half = (size + 1) / 2;
        int top = 2 * size - 1;
        int first = inAt + inEnd.first();
        int second = inAt + inEnd.second();
        int sign = inEnd.sign();
        if (inEnd.order() == Order.PLAIN) {
            gather(in, first, 1, second, 1, sign, 0, size);
        } else if (inEnd.order() == Order.ZIPPED) {
            gather(in, first, 2, second, 2, sign, 0, half);
            gather(in, first + top, -2, second + top, -2, -sign, half, size);
        } else {
            gather(in, first, 2, second, -2, sign, 0, half);
            gather(in, first + top, -2, second - top, 2, -sign, half, size);
        }
        idft.transform(work);
        first = outAt + outEnd.first();
        second = outAt + outEnd.second();
        sign = -outEnd.sign();
        if (outEnd.order() == Order.PLAIN) {
            scatter(out, first, 1, second, 1, sign, 0, size);
        } else if (outEnd.order() == Order.ZIPPED) {
            scatter(out, first, 2, second, 2, sign, 0, half);
            scatter(out, first + top, -2, second + top, -2, -sign, half, size);
        } else {
            scatter(out, first, 2, second, -2, sign, 0, half);
            scatter(out, first + top, -2, second - top, 2, -sign, half, size);
        }
    }

    /** Each call has constant steps, so that C2 drops the bounds checks once it has inlined this. */
    private void gather(
            float[] in, int first, int firstStep, int second, int secondStep, float sign, int from, int to) {
        for (int n = from; n < to; n++) {
            float re = in[first + firstStep * n];
            float im = sign * in[second + secondStep * n];
            float cos = before[2 * n];
            float sin = before[2 * n + 1];
            work[2 * n] = re * cos - im * sin;
            work[2 * n + 1] = re * sin + im * cos;
        }
    }

    private void scatter(
            float[] out, int first, int firstStep, int second, int secondStep, float sign, int from, int to) {
        for (int k = from; k < to; k++) {
            float re = work[2 * k];
            float im = work[2 * k + 1];
            float cos = after[2 * k];
            float sin = after[2 * k + 1];
            out[second + secondStep * k] = sign * (re * sin + im * cos);
            out[first + firstStep * k] = re * cos - im * sin;
        }
    }
}
