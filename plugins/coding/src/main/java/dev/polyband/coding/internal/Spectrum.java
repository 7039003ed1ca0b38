package dev.polyband.coding.internal;

import dev.polyband.Fft;
import dev.polyband.Tapers;
import java.util.Arrays;
import org.jtransforms.fft.FloatFFT_1D;

/** Power spectra of about 21 ms under a Hann window, whose bins sum to the mean square. */
public final class Spectrum {
    public final int size;
    public final int bins;
    public final double binHz;

    private final FloatFFT_1D fft;
    private final float[] window;
    private final float[] work;
    private final float[] powers;

    /** The window is at least a hop long. */
    public Spectrum(double rateHz, int hop) {
        size = 2 * Integer.highestOneBit(Math.max(hop, Math.max(64, (int) (0.02 * rateHz))) - 1);
        bins = size / 2;
        binHz = rateHz / size;
        fft = Fft.ofFloats(size);
        window = new float[size];
        for (int n = 0; n < size; n++) {
            window[n] = (float) (Tapers.hann((n + 0.5) / size) * Math.sqrt(16.0 / 3) / size);
        }
        work = new float[size];
        powers = new float[bins];
    }

    /** Returns this object's own array, for the audio around a sample; past its ends is silence. */
    public float[] around(float[] audio, int centre) {
        int start = centre - size / 2;
        Arrays.fill(work, 0);
        for (int n = Math.max(0, -start); n < Math.min(size, audio.length - start); n++) {
            work[n] = window[n] * audio[start + n];
        }
        fft.realForward(work);
        for (int k = 1; k < bins; k++) {
            powers[k] = work[2 * k] * work[2 * k] + work[2 * k + 1] * work[2 * k + 1];
        }
        powers[0] = work[0] * work[0] / 2;
        return powers;
    }

    /** Returns the even noise in a bin that has a mean ratio of 1 to the thresholds of a range: their harmonic mean. */
    public static double level(float[] hidden, double binHz, double lowHz, double highHz) {
        int first = Math.min(hidden.length - 1, (int) (lowHz / binHz + 0.5));
        int end = Math.max(first + 1, Math.min(hidden.length, (int) (highHz / binHz + 0.5)));
        float sum = 0;
        for (int k = first; k < end; k++) {
            sum += 1 / Math.max(hidden[k], 1e-25f);
        }
        return (end - first) / sum;
    }
}
