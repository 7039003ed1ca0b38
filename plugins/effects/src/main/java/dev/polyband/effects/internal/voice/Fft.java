package dev.polyband.effects.internal.voice;

/** A complex Fourier transform in place, of a size that is a power of two. It allocates nothing once built. */
public final class Fft {
    private final float[] cos;
    private final float[] sin;
    private final int[] reversed;

    public Fft(int size) {
        cos = new float[size / 2];
        sin = new float[size / 2];
        reversed = new int[size];
        for (int i = 0; i < size / 2; i++) {
            cos[i] = (float) Math.cos(2 * Math.PI * i / size);
            sin[i] = (float) -Math.sin(2 * Math.PI * i / size);
        }
        for (int i = 1; i < size; i++) {
            reversed[i] = Integer.reverse(i) >>> (Integer.numberOfLeadingZeros(size) + 1);
        }
    }

    /** {@code X[k] = Σ x[n]·exp(−2πjnk/size)}. With the two arrays swapped it is the inverse, times the size. */
    public void transform(float[] real, float[] imag) {
        int size = reversed.length;
        for (int i = 0; i < size; i++) {
            int j = reversed[i];
            if (i < j) {
                swap(real, i, j);
                swap(imag, i, j);
            }
        }
        int done = size < 4 ? 1 : 4;
        for (int a = 0; a + 3 < size; a += 4) {
            transformFour(real, imag, a);
        }
        for (int half = done; half < size; half *= 2) {
            int stride = size / (2 * half);
            for (int j = 0; j < half; j++) {
                float c = cos[j * stride];
                float s = sin[j * stride];
                for (int a = j; a < size; a += 2 * half) {
                    int b = a + half;
                    float re = real[b] * c - imag[b] * s;
                    float im = real[b] * s + imag[b] * c;
                    real[b] = real[a] - re;
                    imag[b] = imag[a] - im;
                    real[a] += re;
                    imag[a] += im;
                }
            }
        }
    }

    /** The first two stages, which need no multiplication. */
    private static void transformFour(float[] real, float[] imag, int a) {
        float sumRe = real[a] + real[a + 1];
        float sumIm = imag[a] + imag[a + 1];
        float differenceRe = real[a] - real[a + 1];
        float differenceIm = imag[a] - imag[a + 1];
        float nextSumRe = real[a + 2] + real[a + 3];
        float nextSumIm = imag[a + 2] + imag[a + 3];
        float turnedRe = imag[a + 2] - imag[a + 3];
        float turnedIm = real[a + 3] - real[a + 2];
        real[a] = sumRe + nextSumRe;
        imag[a] = sumIm + nextSumIm;
        real[a + 1] = differenceRe + turnedRe;
        imag[a + 1] = differenceIm + turnedIm;
        real[a + 2] = sumRe - nextSumRe;
        imag[a + 2] = sumIm - nextSumIm;
        real[a + 3] = differenceRe - turnedRe;
        imag[a + 3] = differenceIm - turnedIm;
    }

    private static void swap(float[] values, int i, int j) {
        float kept = values[i];
        values[i] = values[j];
        values[j] = kept;
    }
}
