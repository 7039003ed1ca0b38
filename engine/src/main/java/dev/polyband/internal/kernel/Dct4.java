package dev.polyband.internal.kernel;

/**
 * The unscaled DCT-IV {@code X[k] = Σ_n x[n]·cos(π(k + ½)(n + ½)/N)} of an even size, on an IDFT of half that size. It
 * is its own transpose. For one thread at a time; {@link #transform} allocates nothing.
 */
public final class Dct4 {
    private final int size;
    private final Idft idft;
    private final Phasors before;
    private final Phasors after;
    private final float[] work;

    public Dct4(int size) {
        if (size % 2 != 0) {
            throw new IllegalArgumentException("the size must be even, not " + size);
        }
        this.size = size;
        idft = Idft.ofSize(size / 2);
        before = Phasors.ofAngles(size / 2, n -> Math.PI * (n + 0.25) / size);
        after = Phasors.ofAngles(size / 2, k -> Math.PI * k / size);
        work = new float[size];
    }

    /** Transforms one row. {@code out} may be {@code in}. */
    public void transform(float[] in, int inAt, float[] out, int outAt) {
        for (int n = 0; n < size / 2; n++) {
            float re = in[inAt + 2 * n];
            float im = -in[inAt + size - 1 - 2 * n];
            work[2 * n] = before.real(n, re, im);
            work[2 * n + 1] = before.imag(n, re, im);
        }
        idft.transform(work);
        for (int k = 0; k < size / 2; k++) {
            float re = work[2 * k];
            float im = work[2 * k + 1];
            out[outAt + 2 * k] = after.real(k, re, im);
            out[outAt + size - 1 - 2 * k] = after.imag(k, re, im);
        }
    }
}
