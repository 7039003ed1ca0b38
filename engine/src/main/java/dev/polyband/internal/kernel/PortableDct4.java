package dev.polyband.internal.kernel;

/**
 * {@link Kernels#dct4} on JTransforms, for multiples of 4: the IDFT of {@code (x[2n] − j·x[N − 1 − 2n])·exp(jπ(n +
 * ¼)/N)}, turned by {@code exp(jπk/N)}, is {@code X[2k] + j·X[N − 1 − 2k]}. The band signs are a half turn at each step.
 */
final class PortableDct4 implements RowKernel.Row {
    private final float[] before;
    private final float[] after;
    private final Idft idft;
    private final float[] work;

    PortableDct4(int size, boolean toBands) {
        before = turns(size, Math.PI / (4 * size), !toBands);
        after = turns(size, 0, toBands);
        idft = Idft.ofSize(size / 2);
        work = new float[size];
    }

    private static float[] turns(int size, double phase, boolean signs) {
        double slope = Math.PI / size + (signs ? Math.PI : 0);
        return Floats.of(size, i -> Math.cos(phase + slope * (i >> 1) - i % 2 * Math.PI / 2));
    }

    @Override
    public void apply(float[] in, int inAt, float[] out, int outAt) {
        gather(before, in, inAt, work);
        idft.transform(work);
        scatter(after, work, out, outAt);
    }

    private static void gather(float[] turns, float[] in, int at, float[] z) {
        int last = at + z.length - 1;
        for (int i = 0; i < z.length; i += 2) {
            float up = in[at + i];
            float down = in[last - i];
            float cos = turns[i];
            float sin = turns[i + 1];
            z[i] = up * cos + down * sin;
            z[i + 1] = up * sin - down * cos;
        }
    }

    private static void scatter(float[] turns, float[] z, float[] out, int at) {
        int last = at + z.length - 1;
        for (int i = 0; i < z.length; i += 2) {
            float re = z[i];
            float im = z[i + 1];
            float cos = turns[i];
            float sin = turns[i + 1];
            out[at + i] = re * cos - im * sin;
            out[last - i] = re * sin + im * cos;
        }
    }
}
