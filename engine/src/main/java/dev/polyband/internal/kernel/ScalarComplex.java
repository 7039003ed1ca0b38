package dev.polyband.internal.kernel;

/** The complex arithmetic of {@link Kernels}, without vectors. */
final class ScalarComplex {
    private ScalarComplex() {}

    static void rotateFrom(int start, float[] real, float[] imag, float[] row, int realAt, int imagAt) {
        for (int i = start; i < real.length; i++) {
            float re = row[realAt + i];
            float im = row[imagAt + i];
            row[realAt + i] = re * real[i] - im * imag[i];
            row[imagAt + i] = re * imag[i] + im * real[i];
        }
    }

    /** As {@link Kernels#dot}, for any even number of taps. Two sums run side by side, to hide the latency of addition. */
    static void dot(float[] tapsReal, float[] tapsImag, float[] real, float[] imag, int at, float[] sums) {
        float evenRe = 0;
        float evenIm = 0;
        float oddRe = 0;
        float oddIm = 0;
        for (int i = 0; i < tapsReal.length; i += 2) {
            evenRe += tapsReal[i] * real[at + i] - tapsImag[i] * imag[at + i];
            evenIm += tapsReal[i] * imag[at + i] + tapsImag[i] * real[at + i];
            oddRe += tapsReal[i + 1] * real[at + i + 1] - tapsImag[i + 1] * imag[at + i + 1];
            oddIm += tapsReal[i + 1] * imag[at + i + 1] + tapsImag[i + 1] * real[at + i + 1];
        }
        sums[0] = evenRe + oddRe;
        sums[1] = evenIm + oddIm;
    }
}
