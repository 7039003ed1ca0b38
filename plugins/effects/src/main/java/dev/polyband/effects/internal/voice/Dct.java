package dev.polyband.effects.internal.voice;

/**
 * The cosine transform {@code X[q] = Σ x[n]·cos(πq(n + ½)/size) / size} and its inverse, in place, for a power of two
 * from 4 up. The even samples, followed by the odd ones backwards, go through a real Fourier transform, which is a
 * complex one of half the size.
 */
final class Dct {
    private final int size;
    private final int half;
    private final Fft fft;
    private final float[] real;
    private final float[] imag;
    /** {@code exp(−jπq/(2·size))}, for a whole quarter turn and as much again. */
    private final ComplexRow turn;

    Dct(int size) {
        this.size = size;
        half = size / 2;
        fft = new Fft(half);
        real = new float[half];
        imag = new float[half];
        turn = new ComplexRow(2 * size);
        for (int q = 0; q < 2 * size; q++) {
            turn.real[q] = (float) Math.cos(Math.PI * q / (2 * size));
            turn.imag[q] = (float) -Math.sin(Math.PI * q / (2 * size));
        }
    }

    void forward(float[] x) {
        for (int n = 0; n < half / 2; n++) {
            real[n] = x[4 * n];
            imag[n] = x[4 * n + 2];
            real[half - 1 - n] = x[4 * n + 3];
            imag[half - 1 - n] = x[4 * n + 1];
        }
        fft.transform(real, imag);
        float scale = 0.5f / size;
        x[0] = 2 * scale * (real[0] + imag[0]);
        x[half] = 2 * scale * (real[0] - imag[0]) * turn.real[half];
        for (int q = 1; q < half; q++) {
            float oddRe = imag[q] + imag[half - q];
            float oddIm = real[half - q] - real[q];
            float re = real[q] + real[half - q] + oddRe * turn.real[4 * q] - oddIm * turn.imag[4 * q];
            float im = imag[q] - imag[half - q] + oddRe * turn.imag[4 * q] + oddIm * turn.real[4 * q];
            x[q] = scale * (re * turn.real[q] - im * turn.imag[q]);
            x[size - q] = -scale * (re * turn.imag[q] + im * turn.real[q]);
        }
    }

    void inverse(float[] x) {
        float top = x[half] / turn.real[half];
        real[0] = x[0] + top;
        imag[0] = x[0] - top;
        for (int q = 1; q <= half / 2; q++) {
            int p = half - q;
            float re = x[q] * turn.real[q] - x[size - q] * turn.imag[q];
            float im = -x[size - q] * turn.real[q] - x[q] * turn.imag[q];
            float mirrorRe = x[p] * turn.real[p] - x[size - p] * turn.imag[p];
            float mirrorIm = x[size - p] * turn.real[p] + x[p] * turn.imag[p];
            float oddRe = (re - mirrorRe) * turn.real[4 * q] + (im - mirrorIm) * turn.imag[4 * q];
            float oddIm = (im - mirrorIm) * turn.real[4 * q] - (re - mirrorRe) * turn.imag[4 * q];
            real[q] = re + mirrorRe - oddIm;
            imag[q] = im + mirrorIm + oddRe;
            real[p] = re + mirrorRe + oddIm;
            imag[p] = oddRe - im - mirrorIm;
        }
        fft.transform(imag, real);
        for (int n = 0; n < half / 2; n++) {
            x[4 * n] = real[n];
            x[4 * n + 2] = imag[n];
            x[4 * n + 3] = real[half - 1 - n];
            x[4 * n + 1] = imag[half - 1 - n];
        }
    }
}
