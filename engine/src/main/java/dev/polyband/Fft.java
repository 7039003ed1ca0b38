package dev.polyband;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.dct.FloatDCT_1D;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.fft.FloatFFT_1D;
import org.jtransforms.utils.CommonUtils;

/**
 * JTransforms' transforms, kept on the calling thread, which by themselves they are not. Complex arrays hold real and imaginary
 * parts in turn.
 *
 * <p>A plan whose size is a power of two allocates nothing as it runs, and so may serve the audio thread. Plans of other sizes
 * allocate at each call, as {@link #forward} and {@link #backward} may.
 */
public final class Fft {
    /** Only of powers of two, whose plans any thread may share, and of which there are few. */
    private static final Map<Integer, DoubleFFT_1D> PLANS = new ConcurrentHashMap<>();

    private Fft() {}

    /** Plans a Fourier transform of doubles. */
    public static DoubleFFT_1D ofDoubles(int size) {
        keepOnCallingThread(size);
        return new DoubleFFT_1D(size);
    }

    /** Plans a Fourier transform of floats. */
    public static FloatFFT_1D ofFloats(int size) {
        keepOnCallingThread(size);
        return new FloatFFT_1D(size);
    }

    /** Plans a cosine transform of floats: the DCT-II, and its inverse. */
    public static FloatDCT_1D cosineOfFloats(int size) {
        keepOnCallingThread(size);
        return new FloatDCT_1D(size);
    }

    /** Computes {@code Σ x[n]·exp(−2πj·nk/N)} in place. */
    public static void forward(double[] values) {
        shared(values.length / 2).complexForward(values);
    }

    /** Computes {@code Σ x[k]·exp(2πj·nk/N)} in place, without dividing by {@code N}. */
    public static void backward(double[] values) {
        shared(values.length / 2).complexInverse(values, false);
    }

    /** Turns one signal's spectrum, as {@code realForward} packs it, into that of its correlation with another. */
    public static void multiplyByConjugate(double[] spectrum, double[] other) {
        spectrum[0] *= other[0];
        spectrum[1] *= other[1];
        for (int k = 2; k < spectrum.length; k += 2) {
            double real = spectrum[k] * other[k] + spectrum[k + 1] * other[k + 1];
            spectrum[k + 1] = spectrum[k + 1] * other[k] - spectrum[k] * other[k + 1];
            spectrum[k] = real;
        }
    }

    private static DoubleFFT_1D shared(int size) {
        return Integer.bitCount(size) == 1 ? PLANS.computeIfAbsent(size, Fft::ofDoubles) : ofDoubles(size);
    }

    /** The threshold of JTransforms' thread pool is process-wide, so it is raised only as far as needed. */
    private static synchronized void keepOnCallingThread(int size) {
        long padded = Integer.bitCount(size) == 1 ? size : 4L * size;
        if (CommonUtils.getThreadsBeginN_1D_FFT_2Threads() <= 2 * padded) {
            CommonUtils.setThreadsBeginN_1D_FFT_2Threads(2 * padded + 1);
        }
    }
}
