package dev.polyband.coding.internal;

import dev.polyband.internal.FftThreads;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.fft.FloatFFT_1D;

/** Transforms that stay on the calling thread. */
public final class Ffts {
    private Ffts() {}

    public static DoubleFFT_1D ofDoubles(int size) {
        FftThreads.keepOnCallingThread(size);
        return new DoubleFFT_1D(size);
    }

    public static FloatFFT_1D ofFloats(int size) {
        FftThreads.keepOnCallingThread(size);
        return new FloatFFT_1D(size);
    }

    /** Turns one real signal's packed spectrum into that of its correlation with another. */
    public static void multiplyByConjugate(double[] spectrum, double[] other) {
        spectrum[0] *= other[0];
        spectrum[1] *= other[1];
        for (int k = 2; k < spectrum.length; k += 2) {
            double real = spectrum[k] * other[k] + spectrum[k + 1] * other[k + 1];
            spectrum[k + 1] = spectrum[k + 1] * other[k] - spectrum[k] * other[k + 1];
            spectrum[k] = real;
        }
    }
}
