package dev.polyband.effects.internal.voice;

/** A complex Fourier transform in place, of a size that is a power of two. It allocates nothing once built. */
final class Fft {
    private final float[] cos;
    private final float[] sin;
    private final int[] reversed;

    Fft(int size) {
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
    void transform(float[] real, float[] imag) {
        int size = reversed.length;
        for (int i = 0; i < size; i++) {
            int j = reversed[i];
            if (i < j) {
                swap(real, i, j);
                swap(imag, i, j);
            }
        }
        for (int half = 1; half < size; half *= 2) {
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

    private static void swap(float[] values, int i, int j) {
        float kept = values[i];
        values[i] = values[j];
        values[j] = kept;
    }
}
