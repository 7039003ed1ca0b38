package dev.polyband;

import dev.polyband.internal.FftThreads;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * JTransforms' complex transform, for designing filters off the audio thread. It stays on the calling thread, which JTransforms by
 * itself does not. Arrays hold real and imaginary parts in turn.
 */
public final class Fft {
    /** Only of powers of two, whose plans any thread may share, and of which there are few. */
    private static final Map<Integer, DoubleFFT_1D> PLANS = new ConcurrentHashMap<>();

    private Fft() {}

    /** Computes {@code Σ x[n]·exp(−2πj·nk/N)} in place. */
    public static void forward(double[] values) {
        plan(values.length / 2).complexForward(values);
    }

    /** Computes {@code Σ x[k]·exp(2πj·nk/N)} in place, without dividing by {@code N}. */
    public static void backward(double[] values) {
        plan(values.length / 2).complexInverse(values, false);
    }

    private static DoubleFFT_1D plan(int size) {
        FftThreads.keepOnCallingThread(4 * size); // Other sizes than powers of two may be padded that far.
        return Integer.bitCount(size) == 1 ? PLANS.computeIfAbsent(size, DoubleFFT_1D::new) : new DoubleFFT_1D(size);
    }
}
