package dev.polyband.effects.internal.voice;

import dev.polyband.Band;
import dev.polyband.Tapers;
import java.util.Arrays;
import java.util.List;

/**
 * Resolves evenly spaced frequencies on any bank, each from the latest frames of its band under a Hann window. A tone's value
 * turns with the tone. It allocates nothing once built.
 */
public final class FineSpectrum {
    // The result, by frequency.
    public final float[] real;
    public final float[] imag;

    /** By band: the end of its frequencies. */
    private final int[] ends;

    private final float[] cos;
    private final float[] sin;
    private final float[] window;

    private final ComplexRow[] frames;
    private int oldest;

    public FineSpectrum(List<Band> all, double frameRateHz, double lowHz, double stepHz, int count, double seconds) {
        real = new float[count];
        imag = new float[count];
        int[] allEnds = new int[all.size()];
        cos = new float[count];
        sin = new float[count];
        int band = 0;
        for (int i = 0; i < count; i++) {
            double hz = lowHz + i * stepHz;
            while (band < all.size() - 1 && all.get(band).highHz() <= hz) {
                band++;
            }
            allEnds[band] = i + 1;
            cos[i] = (float) Math.cos(2 * Math.PI * hz / frameRateHz);
            sin[i] = (float) Math.sin(2 * Math.PI * hz / frameRateHz);
        }
        ends = Arrays.copyOf(allEnds, band + 1);
        window = new float[Rows.steps(seconds, 1 / frameRateHz)];
        for (int n = 0; n < window.length; n++) {
            window[n] = (float) (2 * Tapers.hann((n + 0.5) / window.length)) / window.length;
        }
        frames = ComplexRow.array(/* count= */ window.length, /* length= */ bandCount());
    }

    /** Returns how many of the lowest bands it reads. */
    public int bandCount() {
        return ends.length;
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
            for (int band = 0, start = 0; band < ends.length; start = Math.max(start, ends[band++])) {
                turnAndAdd(start, ends[band], window[n] * frame.real[band], window[n] * frame.imag[band]);
            }
        }
    }

    private void turnAndAdd(int start, int end, float addedRe, float addedIm) {
        float[] re = real;
        float[] im = imag;
        for (int i = start; i < end; i++) {
            float next = re[i] * cos[i] - im[i] * sin[i] + addedRe;
            im[i] = re[i] * sin[i] + im[i] * cos[i] + addedIm;
            re[i] = next;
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
