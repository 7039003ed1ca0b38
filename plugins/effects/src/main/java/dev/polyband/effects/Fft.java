package dev.polyband.effects;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;
import org.jtransforms.utils.CommonUtils;

/** JTransforms' complex transform, on the calling thread. Arrays hold real and imaginary parts in turn. */
final class Fft {
    /** Only of powers of two, whose plans any thread may share, and of which there are few. */
    private static final Map<Integer, DoubleFFT_1D> PLANS = new ConcurrentHashMap<>();

    private Fft() {}

    /** Computes {@code Σ x[n]·exp(−2πj·nk/N)} in place. */
    static void forward(double[] values) {
        plan(values.length / 2).complexForward(values);
    }

    /** Computes {@code Σ x[k]·exp(2πj·nk/N)} in place, without dividing by {@code N}. */
    static void backward(double[] values) {
        plan(values.length / 2).complexInverse(values, false);
    }

    private static DoubleFFT_1D plan(int size) {
        if (CommonUtils.getThreadsBeginN_1D_FFT_2Threads() <= 2L * size) {
            CommonUtils.setThreadsBeginN_1D_FFT_2Threads(2L * size + 1);
        }
        return Integer.bitCount(size) == 1 ? PLANS.computeIfAbsent(size, DoubleFFT_1D::new) : new DoubleFFT_1D(size);
    }
}
