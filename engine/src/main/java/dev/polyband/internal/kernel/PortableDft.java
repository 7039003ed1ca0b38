package dev.polyband.internal.kernel;

import java.util.Arrays;

/** A {@link DftPlan} of any size, on JTransforms. */
final class PortableDft implements RowKernel.Row {
    private final DftPlan.Input[] inputs;
    private final DftPlan.Output[] outputs;
    private final float[][] before;
    private final float[][] after;
    private final Idft idft;
    private final float[] work;

    PortableDft(DftPlan plan) {
        inputs = plan.inputs().toArray(new DftPlan.Input[0]);
        outputs = plan.outputs().toArray(new DftPlan.Output[0]);
        before = new float[inputs.length][];
        for (int r = 0; r < inputs.length; r++) {
            DftPlan.Input input = inputs[r];
            before[r] = Floats.of(2 * input.count(), i -> input.gain() * Math.cos(plan.angle(input, input.first() + i / 2, 0) - i % 2 * Math.PI / 2));
        }
        after = new float[outputs.length][];
        Arrays.setAll(after, r -> Floats.of(2 * outputs[r].count(), i -> outputs[r].weight(i / 2, i % 2 == 1)));
        idft = Idft.ofSize(plan.size());
        work = new float[2 * plan.size()];
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt) {
        Arrays.fill(work, 0);
        for (int r = 0; r < inputs.length; r++) {
            gather(before[r], in, inAt + inputs[r].at(), inputs[r].step(), 2 * inputs[r].first());
        }
        idft.transform(work);
        for (int r = 0; r < outputs.length; r++) {
            if (outputs[r].zipped()) {
                combine(after[r], 0, 2, 0, 2, out, outAt + outputs[r].at());
                combine(after[r], 1, 2, work.length - 2, -2, out, outAt + outputs[r].at());
            } else {
                combine(after[r], 0, 1, 0, 2, out, outAt + outputs[r].at());
            }
        }
    }

    private void gather(float[] factors, float[] in, int at, int step, int to) {
        for (int i = 0, from = at; i < factors.length; i += 2, from += step) {
            work[to + i] += factors[i] * in[from];
            work[to + i + 1] += factors[i + 1] * in[from];
        }
    }

    private void combine(float[] weights, int first, int every, int bin, int binStep, float[] out, int at) {
        for (int i = first, from = bin; 2 * i < weights.length; i += every, from += binStep) {
            out[at + i] = weights[2 * i] * work[from] + weights[2 * i + 1] * work[from + 1];
        }
    }
}
