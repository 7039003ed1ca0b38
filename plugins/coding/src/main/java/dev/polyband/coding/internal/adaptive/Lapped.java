package dev.polyband.coding.internal.adaptive;

import dev.polyband.Fft;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * The modified discrete cosine transform, in its two orthonormal steps: the samples on either side of each border between blocks
 * are folded into each other, and then each block goes through a DCT-IV. Any overlap that fits may be used at any border.
 */
final class Lapped {
    /** From 0 for the sine window to 1 for a steeper one, whose far side lobes are lower. */
    private static final double STEEPNESS = 0.4;

    private final FloatFFT_1D[] ffts = new FloatFFT_1D[Tiling.DEEPEST + 1];
    private final float[][] slopes = new float[Tiling.DEEPEST + 1][];
    private final float[][] twiddles = new float[Tiling.DEEPEST + 1][];
    private final float[] work;

    Lapped(Tiling tiling) {
        for (int depth = 0; depth <= Tiling.DEEPEST; depth++) {
            int size = tiling.size(depth);
            ffts[depth] = Fft.ofFloats(size / 2);
            slopes[depth] = new float[size];
            twiddles[depth] = new float[size];
            double scale = Math.pow(2.0 / size, 0.25);
            for (int n = 0; n < size; n++) {
                double t = (n + 0.5) / size;
                double steep = Math.pow(Math.sin(Math.PI / 2 * t), 2);
                slopes[depth][n] = (float) Math.sin(Math.PI / 2 * (t + STEEPNESS * (steep - t)));
                double angle = -Math.PI * ((n >> 1) + 0.125) / size;
                twiddles[depth][n] = (float) (scale * (n % 2 == 0 ? Math.cos(angle) : Math.sin(angle)));
            }
        }
        work = new float[tiling.frame];
    }

    /** Returns the square of an overlap's rising slope, at a share of its length below 1. */
    float power(int depth, float share) {
        float slope = slopes[depth][(int) (share * slopes[depth].length)];
        return slope * slope;
    }

    /** Undoes the folding at a border, whose overlap is as long as a block of that depth. */
    void unfold(float[] audio, int border, int depth) {
        float[] slope = slopes[depth];
        int half = slope.length / 2;
        for (int i = 0; i < half; i++) {
            float after = audio[border + i];
            float before = audio[border - 1 - i];
            audio[border + i] = slope[half + i] * after - slope[half - 1 - i] * before;
            audio[border - 1 - i] = slope[half + i] * before + slope[half - 1 - i] * after;
        }
    }

    /** Writes the lines of the block at {@code start}. The overlaps are given as depths, or are negative for none. */
    void analyze(float[] audio, int start, int depth, int left, int right, float[] lines) {
        int size = slopes[depth].length;
        int head = left < 0 ? 0 : slopes[left].length / 2;
        int tail = right < 0 ? 0 : slopes[right].length / 2;
        System.arraycopy(audio, start + head, lines, head, size - head - tail);
        if (left >= 0) {
            float[] slope = slopes[left];
            int half = slope.length / 2;
            for (int i = 0; i < half; i++) {
                lines[i] = slope[half + i] * audio[start + i] + slope[half - 1 - i] * audio[start - 1 - i];
            }
        }
        if (right >= 0) {
            float[] slope = slopes[right];
            int half = slope.length / 2;
            int end = start + size;
            for (int i = 0; i < half; i++) {
                lines[size - 1 - i] = slope[half + i] * audio[end - 1 - i] - slope[half - 1 - i] * audio[end + i];
            }
        }
        transform(lines, depth, lines, 0);
    }

    /** The DCT-IV, which is its own inverse, by a complex transform of half the size. The arrays may be the same. */
    void transform(float[] in, int depth, float[] out, int offset) {
        float[] turn = twiddles[depth];
        int size = turn.length;
        for (int n = 0; n < size; n += 2) {
            float real = in[n];
            float imag = in[size - 1 - n];
            work[n] = real * turn[n] - imag * turn[n + 1];
            work[n + 1] = real * turn[n + 1] + imag * turn[n];
        }
        ffts[depth].complexForward(work);
        for (int k = 0; k < size; k += 2) {
            out[offset + k] = work[k] * turn[k] - work[k + 1] * turn[k + 1];
            out[offset + size - 1 - k] = -(work[k] * turn[k + 1] + work[k + 1] * turn[k]);
        }
    }
}
