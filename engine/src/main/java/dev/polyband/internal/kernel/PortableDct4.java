package dev.polyband.internal.kernel;

import java.lang.invoke.MethodHandles;

/**
 * {@link Kernels#dct4} on JTransforms, for multiples of 4: the IDFT of {@code (x[2n] − j·x[N − 1 − 2n])·exp(jπ(n +
 * ¼)/N)}, turned by {@code exp(jπk/N)}, is {@code X[2k] + j·X[N − 1 − 2k]}. The band signs are a half turn at each step. A template for {@link Specializer}.
 */
final class PortableDct4 implements RowKernel {
    record Shape(int size, Strides strides) {}

    private static final Shape SHAPE = Specializer.shape(MethodHandles.lookup(), Shape.class);
    private static final int SIZE = SHAPE.size();

    private final float[] before;
    private final float[] after;
    private final Idft idft = Idft.ofSize(SIZE / 2);
    private final float[] work = new float[SIZE];

    PortableDct4(Flow flow) {
        before = turns(Math.PI / (4 * SIZE), flow == Flow.FROM_BANDS ? Math.PI : 0);
        after = turns(0, flow == Flow.TO_BANDS ? Math.PI : 0);
    }

    private static float[] turns(double phase, double oddTurn) {
        float[] turns = new float[SIZE];
        for (int n = 0; n < SIZE / 2; n++) {
            double angle = phase + Math.PI * n / SIZE + oddTurn * (n % 2);
            turns[2 * n] = (float) Math.cos(angle);
            turns[2 * n + 1] = (float) Math.sin(angle);
        }
        return turns;
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt, int frames) {
        for (int f = 0; f < frames; f++) {
            gather(before, in, inAt + f * SHAPE.strides().in(), work);
            idft.transform(work);
            scatter(after, work, out, outAt + f * SHAPE.strides().out());
        }
    }

    private static void gather(float[] turns, float[] in, int at, float[] z) {
        for (int i = 0; i < SIZE; i += 2) {
            float up = in[at + i];
            float down = in[at - i + (SIZE - 1)];
            float cos = turns[i];
            float sin = turns[i + 1];
            z[i] = up * cos + down * sin;
            z[i + 1] = up * sin - down * cos;
        }
    }

    private static void scatter(float[] turns, float[] z, float[] out, int at) {
        for (int i = 0; i < SIZE; i += 2) {
            float re = z[i];
            float im = z[i + 1];
            float cos = turns[i];
            float sin = turns[i + 1];
            out[at + i] = re * cos - im * sin;
            out[at - i + (SIZE - 1)] = re * sin + im * cos;
        }
    }
}
