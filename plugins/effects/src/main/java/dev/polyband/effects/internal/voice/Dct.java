package dev.polyband.effects.internal.voice;

import dev.polyband.Fft;
import org.jtransforms.dct.FloatDCT_1D;

/**
 * The cosine transform {@code X[q] = Σ x[n]·cos(πq(n + ½)/size) / size} and its inverse, in place. The size is a power of two,
 * since at others JTransforms allocates, and scales differently.
 */
final class Dct {
    private final int size;
    private final FloatDCT_1D dct;

    Dct(int size) {
        this.size = size;
        dct = Fft.cosineOfFloats(size);
    }

    void forward(float[] x) {
        dct.forward(x, /* scale= */ false);
        multiply(x, 0, 1f / size);
    }

    void inverse(float[] x) {
        multiply(x, 1, 2);
        dct.inverse(x, /* scale= */ false);
    }

    private void multiply(float[] x, int from, float factor) {
        for (int q = from; q < size; q++) {
            x[q] *= factor;
        }
    }
}
