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
            before[r] = Floats.of(
                    2 * input.count(),
                    i -> input.gain() * Math.cos(plan.angle(input, input.first() + i / 2, 0) - i % 2 * Math.PI / 2));
        }
        after = new float[outputs.length][];
        Arrays.setAll(after, r -> Floats.of(2 * outputs[r].count(), i -> outputs[r].weight(i / 2, Part.at(i))));
        idft = Idft.ofSize(plan.size());
        work = new float[2 * plan.size()];
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt) {
        Arrays.fill(work, 0);
        for (int r = 0; r < inputs.length; r++) {
            DftPlan.Input a = inputs[r];
            DftPlan.Input b = r + 1 < inputs.length ? inputs[r + 1] : a;
            if (r + 1 < inputs.length && a.first() == b.first() && a.count() == b.count()) {
                gatherTwo(
                        before[r],
                        before[++r],
                        in,
                        inAt + a.at(),
                        a.step(),
                        inAt + b.at(),
                        b.step(),
                        work,
                        2 * a.first());
            } else {
                gather(before[r], in, inAt + a.at(), a.step(), work, 2 * a.first());
            }
        }
        idft.transform(work);
        for (int r = 0; r < outputs.length; r++) {
            if (outputs[r].zipped()) {
                zip(after[r], work, out, outAt + outputs[r].at());
            } else {
                combine(after[r], work, out, outAt + outputs[r].at());
            }
        }
    }

    private static void gather(float[] factors, float[] in, int at, int step, float[] z, int to) {
        for (int n = 0; n < factors.length >> 1; n++) {
            float x = in[at + n * step];
            z[to + 2 * n] += factors[2 * n] * x;
            z[to + 2 * n + 1] += factors[2 * n + 1] * x;
        }
    }

    private static void gatherTwo(
            float[] f, float[] g, float[] in, int at, int step, int otherAt, int otherStep, float[] z, int to) {
        for (int n = 0; n < f.length >> 1; n++) {
            float x = in[at + n * step];
            float y = in[otherAt + n * otherStep];
            z[to + 2 * n] += f[2 * n] * x + g[2 * n] * y;
            z[to + 2 * n + 1] += f[2 * n + 1] * x + g[2 * n + 1] * y;
        }
    }

    private static void combine(float[] weights, float[] z, float[] out, int at) {
        for (int i = 0; i < weights.length >> 1; i++) {
            out[at + i] = weights[2 * i] * z[2 * i] + weights[2 * i + 1] * z[2 * i + 1];
        }
    }

    private static void zip(float[] weights, float[] z, float[] out, int at) {
        int count = weights.length >> 1;
        int last = z.length - 2;
        for (int k = 0; k < count >> 1; k++) {
            out[at + 2 * k] = weights[4 * k] * z[2 * k] + weights[4 * k + 1] * z[2 * k + 1];
            out[at + 2 * k + 1] = weights[4 * k + 2] * z[last - 2 * k] + weights[4 * k + 3] * z[last - 2 * k + 1];
        }
        if (count % 2 == 1) {
            out[at + count - 1] = weights[2 * count - 2] * z[count - 1] + weights[2 * count - 1] * z[count];
        }
    }
}
