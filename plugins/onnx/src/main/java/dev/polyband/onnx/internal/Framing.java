package dev.polyband.onnx.internal;

import dev.polyband.Fft;
import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * A model's short-time Fourier transform, at any sample rate. Its frames last as long as the model's, so their bins lie at the
 * model's frequencies, and no audio is resampled.
 *
 * <p>JTransforms allocates at sizes that are no power of two. So the transform is Bluestein's convolution with the chirp {@code
 * c[n] = exp(πj·n²/size)}: {@code X[k] = c*[k]·Σ x[n]·c*[n]·c[k − n]}.
 */
final class Framing {
    private static final int MOST_SAMPLES = 1 << 17;

    /** The samples in a frame. */
    final int size;

    final int hop;
    /** The number of the model's bins that the audio reaches. */
    final int bins;

    private final float[] analysis;
    private final float[] synthesis;
    /** Gives a tone the height that it has at the model's own rate. */
    private final float scale;

    private final FloatFFT_1D fft;
    private final float[] chirp;
    /** The transforms of the chirp, over the lags from samples to bins, and from bins to samples. */
    private final float[] toBins;

    private final float[] toSamples;
    private final float[] work;

    /** {@code ratio} is the audio's sample rate divided by the model's. */
    Framing(int modelBins, double ratio, double overlap, Window window) {
        double half = Math.max(1, Math.rint((modelBins - 1) * ratio));
        if (2 * half > MOST_SAMPLES) {
            throw new IllegalArgumentException("a frame would hold over " + MOST_SAMPLES + " samples; check the rate");
        }
        size = 2 * (int) half;
        hop = (int) Math.max(1, Math.round(size / overlap));
        bins = Math.min(modelBins, size / 2 + 1);
        scale = 2f * (modelBins - 1) / size;

        analysis = new float[size];
        synthesis = new float[size];
        double[] overlaps = new double[hop];
        for (int n = 0; n < size; n++) {
            analysis[n] = (float) window.at((double) n / size);
            overlaps[n % hop] += analysis[n] * analysis[n];
        }
        chirp = new float[2 * size];
        for (int n = 0; n < size; n++) {
            synthesis[n] = (float) (analysis[n] / overlaps[n % hop]);
            chirp[2 * n] = (float) Math.cos(Math.PI * n * n / size);
            chirp[2 * n + 1] = (float) Math.sin(Math.PI * n * n / size);
        }
        int padded = 2 * Integer.highestOneBit(size + bins);
        fft = Fft.ofFloats(padded);
        work = new float[2 * padded];
        toBins = response(size, bins);
        toSamples = response(bins, size);
    }

    private float[] response(int inputs, int outputs) {
        float[] response = new float[work.length];
        for (int lag = 1 - inputs; lag < outputs; lag++) {
            System.arraycopy(chirp, 2 * Math.abs(lag), response, Math.floorMod(2 * lag, response.length), 2);
        }
        fft.complexForward(response);
        return response;
    }

    /** Writes the lowest {@link #bins} of a frame's spectrum, with real and imaginary parts in turn. */
    void analyze(float[] frame, float[] spectrum) {
        Arrays.fill(work, 0);
        for (int n = 0; n < size; n++) {
            work[2 * n] = scale * analysis[n] * frame[n];
        }
        transform(size, toBins, bins);
        System.arraycopy(work, 0, spectrum, 0, 2 * bins);
    }

    /** Adds the sound of a spectrum to a sum of overlapping frames, and with it a share of a frame as it came. */
    void synthesize(float[] spectrum, float[] frame, float share, float[] sum) {
        Arrays.fill(work, 0);
        for (int k = 0; k < bins; k++) {
            float factor = (k == 0 || 2 * k == size ? 1 : 2) / (scale * size);
            work[2 * k] = factor * spectrum[2 * k];
            work[2 * k + 1] = -factor * spectrum[2 * k + 1];
        }
        transform(bins, toSamples, size);
        for (int n = 0; n < size; n++) {
            sum[n] += synthesis[n] * (work[2 * n] + share * analysis[n] * frame[n]);
        }
    }

    private void transform(int inputs, float[] response, int outputs) {
        multiply(chirp, -1, inputs);
        fft.complexForward(work);
        multiply(response, 1, work.length / 2);
        fft.complexInverse(work, /* scale= */ true);
        multiply(chirp, -1, outputs);
    }

    /** A sign of -1 takes the factors' conjugates. */
    private void multiply(float[] factors, float sign, int count) {
        for (int i = 0; i < 2 * count; i += 2) {
            float real = work[i];
            float imag = work[i + 1];
            work[i] = real * factors[i] - sign * imag * factors[i + 1];
            work[i + 1] = imag * factors[i] + sign * real * factors[i + 1];
        }
    }
}
