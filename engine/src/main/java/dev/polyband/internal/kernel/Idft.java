package dev.polyband.internal.kernel;

import dev.polyband.Fft;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The unscaled inverse DFT {@code X[k] = Σ_n x[n]·exp(2πj·nk/N)} of any size, in place on interleaved complex values.
 * For one thread at a time; {@link #transform} allocates nothing.
 *
 * <p>JTransforms allocates on every call unless the size is a power of two. Other sizes therefore go through
 * Bluestein's identity {@code 2nk = n² + k² − (k − n)²}, which makes them a convolution at a size that is.
 */
public abstract class Idft {
    /** Transforms the first {@code 2·size} floats. */
    public abstract void transform(float[] data);

    public static Idft ofSize(int size) {
        return Integer.bitCount(size) == 1 ? new PowerOfTwo(size) : new Bluestein(size);
    }

    private static final class PowerOfTwo extends Idft {
        private final FloatFFT_1D fft;

        PowerOfTwo(int size) {
            fft = Fft.ofFloats(size);
        }

        @Override
        public void transform(float[] data) {
            fft.complexInverse(data, /* scale= */ false);
        }
    }

    private static final class Bluestein extends Idft {
        private final int size;
        private final FloatFFT_1D fft;
        private final Phasors chirp;
        private final Phasors filter;
        private final float[] work;

        Bluestein(int size) {
            this.size = size;
            int padded = 4 * Integer.highestOneBit(size);
            fft = Fft.ofFloats(padded);
            work = new float[2 * padded];
            IntToDoubleFunction angle = n -> Math.PI * ((long) n * n % (2L * size)) / size;
            chirp = Phasors.ofAngles(size, angle);
            double[] spectrum = new double[2 * padded];
            for (int n = 1 - size; n < size; n++) {
                int at = 2 * Math.floorMod(n, padded);
                spectrum[at] = Math.cos(angle.applyAsDouble(n)) / padded;
                spectrum[at + 1] = -Math.sin(angle.applyAsDouble(n)) / padded;
            }
            Fft.ofDoubles(padded).complexForward(spectrum);
            filter = new Phasors(spectrum);
        }

        @Override
        public void transform(float[] data) {
            chirp.multiply(data, work);
            Arrays.fill(work, 2 * size, work.length, 0);
            fft.complexForward(work);
            filter.multiply(work, work);
            fft.complexInverse(work, /* scale= */ false);
            chirp.multiply(work, data);
        }
    }
}
