package dev.polyband.effects.internal.voice;

import dev.polyband.Band;
import java.util.List;

/**
 * Resolves evenly spaced frequencies on any bank, each from the latest frames of its band under a Hann window. A tone's value
 * turns with the tone. It allocates nothing once built.
 */
public final class FineSpectrum {
    // The result, by frequency.
    public final float[] real;
    public final float[] imag;

    private final int[] bands;
    private final float[] cos;
    private final float[] sin;
    private final float[] window;

    private final ComplexRow[] frames;
    private int oldest;

    public FineSpectrum(List<Band> all, double frameRateHz, double lowHz, double stepHz, int count, double seconds) {
        real = new float[count];
        imag = new float[count];
        bands = new int[count];
        cos = new float[count];
        sin = new float[count];
        for (int i = 0, band = 0; i < count; i++) {
            double hz = lowHz + i * stepHz;
            while (band < all.size() - 1 && all.get(band).highHz() <= hz) {
                band++;
            }
            bands[i] = band;
            cos[i] = (float) Math.cos(2 * Math.PI * hz / frameRateHz);
            sin[i] = (float) Math.sin(2 * Math.PI * hz / frameRateHz);
        }
        window = new float[Rows.steps(seconds, 1 / frameRateHz)];
        for (int n = 0; n < window.length; n++) {
            window[n] = (float) (1 - Math.cos(2 * Math.PI * (n + 0.5) / window.length)) / window.length;
        }
        frames = ComplexRow.array(window.length, bandCount());
    }

    /** Returns how many of the lowest bands it reads. */
    public int bandCount() {
        return bands[bands.length - 1] + 1;
    }

    public void add(float[] frameReal, float[] frameImag) {
        ComplexRow now = frames[oldest];
        Rows.copy(now.real, frameReal);
        Rows.copy(now.imag, frameImag);
        oldest = (oldest + 1) % frames.length;
    }

    public void transform() {
        Rows.clear(real);
        Rows.clear(imag);
        for (int n = 0; n < frames.length; n++) {
            ComplexRow frame = frames[(oldest + n) % frames.length];
            float weight = window[n];
            for (int i = 0; i < real.length; i++) {
                float re = real[i] * cos[i] - imag[i] * sin[i] + weight * frame.real[bands[i]];
                imag[i] = real[i] * sin[i] + imag[i] * cos[i] + weight * frame.imag[bands[i]];
                real[i] = re;
            }
        }
    }

    public void copy(FineSpectrum other) {
        ComplexRow.copy(frames, other.frames);
        oldest = other.oldest;
    }

    public void reset() {
        ComplexRow.clear(frames);
    }
}
