package dev.polyband.effects.internal.common;

import dev.polyband.Band;
import dev.polyband.Tapers;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Resolves evenly spaced frequencies on any bank, each from the latest frames of its band under a Hann window. A tone's value
 * turns with the tone. It allocates nothing once built.
 *
 * <p>A band's frames are turned back by its middle frequency, and those that are equally far from the window's middle are added and
 * subtracted. Four real sums over half of the window then give two frequencies, one to each side of the middle one.
 */
public final class FineSpectrum {
    private static final class Row {
        final float[] real;
        final float[] imag;

        Row(int length) {
            real = new float[length];
            imag = new float[length];
        }
    }

    // The result, by frequency.
    public final float[] real;
    public final float[] imag;

    /** By band: the end of its frequencies. */
    private final int[] ends;

    /** By band, and by frame of the window's older half: the taper, and the turn of the band's middle frequency. */
    private final Row[] tapers;

    /** By the steps between two frequencies, and by frame of the older half: the turn of half their difference. */
    private final Row[] turns;

    /** By frequency: its turn from the window's middle to the newest frame. */
    private final Row toNewest;

    private final Row sums;
    private final Row differences;

    /** The frames, one after another. */
    private final Row past;

    private int oldest;

    public FineSpectrum(List<Band> all, double frameRateHz, double lowHz, double stepHz, int count, double seconds) {
        real = new float[count];
        imag = new float[count];
        int length = (int) Math.max(1, Math.round(seconds * frameRateHz));
        double middle = (length - 1) / 2.0;
        double low = 2 * Math.PI * lowHz / frameRateHz;
        double step = 2 * Math.PI * stepHz / frameRateHz;
        int[] allEnds = new int[all.size()];
        toNewest = new Row(count);
        int band = 0;
        for (int i = 0; i < count; i++) {
            while (band < all.size() - 1 && all.get(band).highHz() <= lowHz + i * stepHz) {
                allEnds[++band] = i;
            }
            allEnds[band] = i + 1;
            set(toNewest, i, 1, (low + i * step) * middle);
        }
        ends = Arrays.copyOf(allEnds, band + 1);

        int half = (length + 1) / 2;
        tapers = Stream.generate(() -> new Row(half)).limit(ends.length).toArray(Row[]::new);
        int most = 0;
        for (int b = 0, start = 0; b < ends.length; start = ends[b++]) {
            most = Math.max(most, ends[b] - start);
            for (int n = 0; n < half; n++) {
                double taper =
                        (n == middle ? 1 : 2) * Tapers.hann((n + 0.5) / length) / length; // The middle comes twice.
                set(tapers[b], n, taper, (low + step * (start + ends[b] - 1) / 2) * (middle - n));
            }
        }
        turns = Stream.generate(() -> new Row(half)).limit(most).toArray(Row[]::new);
        for (int apart = 0; apart < most; apart++) {
            for (int n = 0; n < half; n++) {
                set(turns[apart], n, 1, step * apart / 2 * (middle - n));
            }
        }
        sums = new Row(half);
        differences = new Row(half);
        past = new Row(length * ends.length);
    }

    private static void set(Row row, int i, double size, double angle) {
        row.real[i] = (float) (size * Math.cos(angle));
        row.imag[i] = (float) (size * Math.sin(angle));
    }

    /** Returns how many of the lowest bands it reads. */
    public int bandCount() {
        return ends.length;
    }

    public void add(float[] frameReal, float[] frameImag) {
        System.arraycopy(frameReal, 0, past.real, oldest, ends.length);
        System.arraycopy(frameImag, 0, past.imag, oldest, ends.length);
        oldest = oldest + ends.length == past.real.length ? 0 : oldest + ends.length;
    }

    public void transform() {
        for (int band = 0, start = 0; band < ends.length; start = ends[band++]) {
            if (start < ends[band]) {
                fold(band);
            }
            for (int low = start, high = ends[band] - 1; low <= high; low++, high--) {
                resolve(low, high);
            }
        }
    }

    private void fold(int band) {
        float[] cos = tapers[band].real;
        float[] sin = tapers[band].imag;
        int early = oldest + band;
        int late = early;
        for (int n = 0; n < cos.length; n++) {
            late += late < ends.length ? past.real.length - ends.length : -ends.length;
            float sumRe = past.real[early] + past.real[late];
            float sumIm = past.imag[early] + past.imag[late];
            float differenceRe = past.real[early] - past.real[late];
            float differenceIm = past.imag[early] - past.imag[late];
            sums.real[n] = sumRe * cos[n] - differenceIm * sin[n];
            sums.imag[n] = sumIm * cos[n] + differenceRe * sin[n];
            differences.real[n] = differenceRe * cos[n] - sumIm * sin[n];
            differences.imag[n] = differenceIm * cos[n] + sumRe * sin[n];
            early += early + ends.length < past.real.length ? ends.length : ends.length - past.real.length;
        }
    }

    private void resolve(int low, int high) {
        float[] cos = turns[high - low].real;
        float[] sin = turns[high - low].imag;
        float evenRe = 0;
        float evenIm = 0;
        float oddRe = 0;
        float oddIm = 0;
        for (int n = 0; n < cos.length; n++) {
            evenRe += sums.real[n] * cos[n];
            evenIm += sums.imag[n] * cos[n];
            oddRe += differences.real[n] * sin[n];
            oddIm += differences.imag[n] * sin[n];
        }
        put(low, evenRe + oddIm, evenIm - oddRe);
        put(high, evenRe - oddIm, evenIm + oddRe);
    }

    private void put(int i, float re, float im) {
        real[i] = re * toNewest.real[i] - im * toNewest.imag[i];
        imag[i] = re * toNewest.imag[i] + im * toNewest.real[i];
    }

    public void copy(FineSpectrum other) {
        System.arraycopy(other.past.real, 0, past.real, 0, Math.min(past.real.length, other.past.real.length));
        System.arraycopy(other.past.imag, 0, past.imag, 0, Math.min(past.imag.length, other.past.imag.length));
        oldest = other.oldest;
    }

    public void reset() {
        Arrays.fill(past.real, 0);
        Arrays.fill(past.imag, 0);
    }
}
