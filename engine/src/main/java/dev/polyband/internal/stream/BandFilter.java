package dev.polyband.internal.stream;

import dev.polyband.BandSamples;
import dev.polyband.internal.kernel.Kernels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The filter inside one band, for all channels: an FIR filter, and then any recursions. Running it allocates nothing. */
public final class BandFilter {
    /** Longer filters are padded for the vector kernel. */
    private static final int MOST_SCALAR_TAPS = 8;

    private static final int LANES = 16;

    /** The samples that even a short filter takes at once. */
    private static final int LEAST_RUN = 32;

    public final int band;

    private final Kernels kernels;
    private final int channels;
    private final List<Recursion> recursions = new ArrayList<>();

    /** The zeros that the taps began with. */
    private final int skipped;

    private final float[] tapsReal;
    private final float[] tapsImag;

    /** The most samples that are stored before they are filtered. */
    private final int mostRun;

    /** How many samples are remembered. It is more than the taps need, so that a longer twin can take over. */
    private final int memory;

    // By channel. The past runs from the newest sample on, and is stored twice over so that it never wraps.
    private final float[][] pastReal;
    private final float[][] pastImag;
    private final int[] newest;

    private final float[] sums = new float[2 * LANES];
    private final float[] outReal;
    private final float[] outImag;

    public BandFilter(Layout layout, int band, double[] real, double[] imag) {
        this.band = band;
        kernels = layout.kernels;
        channels = layout.channels();
        int first = 0;
        while (first < real.length - 1 && real[first] == 0 && imag[first] == 0) {
            first++;
        }
        skipped = first;
        int count = real.length - first;
        int unit = count <= MOST_SCALAR_TAPS ? 2 : LANES;
        tapsReal = new float[(count + unit - 1) / unit * unit];
        tapsImag = new float[tapsReal.length];
        for (int i = 0; i < count; i++) {
            tapsReal[i] = (float) real[first + i];
            tapsImag[i] = (float) imag[first + i];
        }
        mostRun = Math.max(LEAST_RUN, tapsReal.length);
        memory = skipped + tapsReal.length + mostRun;
        pastReal = new float[channels][2 * memory];
        pastImag = new float[channels][2 * memory];
        newest = new int[channels];
        outReal = new float[layout.maxFrames() + 1];
        outImag = new float[outReal.length];
    }

    /** Adds {@code y[m] = x[m] − Σ a[i]·y[m − 1 − i]} after what is there. */
    public void addRecursion(double[] real, double[] imag) {
        recursions.add(new Recursion(real, imag, channels));
    }

    /** Keeps the recursions of the filter that this one replaces. */
    public void keepRecursions(BandFilter replaced) {
        recursions.addAll(replaced.recursions);
    }

    /** Filters a band's samples, and holds the result until {@link #deliver}. */
    public void run(BandSamples samples, int channel) {
        float[] real = pastReal[channel];
        float[] imag = pastImag[channel];
        int at = newest[channel];
        int length = samples.length();
        // A run of samples is stored first, since a vector's load has to wait long for a sample that was only just
        // stored.
        for (int done = 0; done < length; ) {
            at = at == 0 ? memory : at;
            int count = Math.min(Math.min(length - done, at), mostRun);
            for (int i = 0; i < count; i++) {
                int to = at - 1 - i;
                real[to] = samples.real(done + i);
                imag[to] = samples.imag(done + i);
                real[to + memory] = real[to];
                imag[to + memory] = imag[to];
                outReal[done + i] = 0;
                outImag[done + i] = 0;
            }
            if (tapsReal.length <= MOST_SCALAR_TAPS) {
                convolveByPairs(real, imag, at - 1 + skipped, done, count);
            } else {
                convolveByDots(real, imag, at - 1 + skipped, done, count);
            }
            at -= count;
            done += count;
        }
        newest[channel] = at;
        for (int r = 0; r < recursions.size(); r++) {
            recursions.get(r).run(outReal, outImag, length, channel);
        }
    }

    /** The first output's inputs start at {@code at}, and each later one's start one place lower. */
    private void convolveByDots(float[] real, float[] imag, int at, int first, int count) {
        for (int i = 0; i < count; i++) {
            kernels.dot(tapsReal, tapsImag, real, imag, at - i, sums);
            outReal[first + i] = sums[0];
            outImag[first + i] = sums[1];
        }
    }

    /** Does the same with two taps at a time, since a loop over so few taps would be mostly overhead. */
    private void convolveByPairs(float[] real, float[] imag, int at, int first, int count) {
        for (int tap = 0; tap < tapsReal.length; tap += 2) {
            addPair(tap, real, imag, at + tap, first, count);
        }
    }

    private void addPair(int tap, float[] real, float[] imag, int at, int first, int count) {
        float aRe = tapsReal[tap];
        float aIm = tapsImag[tap];
        float bRe = tapsReal[tap + 1];
        float bIm = tapsImag[tap + 1];
        float olderRe = real[at + 1];
        float olderIm = imag[at + 1];
        for (int i = 0; i < count; i++) {
            float re = real[at - i];
            float im = imag[at - i];
            outReal[first + i] += (aRe * re - aIm * im) + (bRe * olderRe - bIm * olderIm);
            outImag[first + i] += (aRe * im + aIm * re) + (bRe * olderIm + bIm * olderRe);
            olderRe = re;
            olderIm = im;
        }
    }

    public void deliver(BandSamples samples) {
        for (int i = 0; i < samples.length(); i++) {
            samples.set(i, outReal[i], outImag[i]);
        }
    }

    /** Tells whether this filter remembers a number of samples. */
    public boolean reachesBack(int samples) {
        return memory >= samples;
    }

    /** Takes as much of another filter's past as it has, and the state of the recursions that both have. */
    public void inherit(BandFilter old) {
        int kept = Math.min(memory, old.memory);
        for (int channel = 0; channel < channels; channel++) {
            newest[channel] = 0;
            for (int at = 0; at <= memory; at += memory) {
                System.arraycopy(old.pastReal[channel], old.newest[channel], pastReal[channel], at, kept);
                System.arraycopy(old.pastImag[channel], old.newest[channel], pastImag[channel], at, kept);
            }
        }
        for (int r = 0; r < Math.min(recursions.size(), old.recursions.size()); r++) {
            recursions.get(r).inherit(old.recursions.get(r));
        }
    }

    public void reset() {
        for (int channel = 0; channel < channels; channel++) {
            Arrays.fill(pastReal[channel], 0);
            Arrays.fill(pastImag[channel], 0);
        }
        for (int r = 0; r < recursions.size(); r++) {
            recursions.get(r).reset();
        }
    }

    /** In doubles, since poles near the unit circle amplify rounding. */
    private static final class Recursion {
        /** Decay would otherwise end in slow subnormal numbers. */
        private static final double TINY = 1e-30;

        private final double[] real;
        private final double[] imag;

        /** By channel: past outputs, newest first, with the two parts in turn. */
        private final double[][] past;

        Recursion(double[] real, double[] imag, int channels) {
            this.real = real.clone();
            this.imag = imag.clone();
            past = new double[channels][2 * real.length];
        }

        void run(float[] valuesReal, float[] valuesImag, int length, int channel) {
            double[] y = past[channel];
            for (int n = 0; n < length; n++) {
                double re = valuesReal[n];
                double im = valuesImag[n];
                for (int i = 0; i < real.length; i++) {
                    re -= real[i] * y[2 * i] - imag[i] * y[2 * i + 1];
                    im -= real[i] * y[2 * i + 1] + imag[i] * y[2 * i];
                }
                System.arraycopy(y, 0, y, 2, y.length - 2);
                y[0] = Math.abs(re) < TINY ? 0 : re;
                y[1] = Math.abs(im) < TINY ? 0 : im;
                valuesReal[n] = (float) y[0];
                valuesImag[n] = (float) y[1];
            }
        }

        void inherit(Recursion old) {
            for (int channel = 0; channel < past.length; channel++) {
                System.arraycopy(
                        old.past[channel],
                        0,
                        past[channel],
                        0,
                        Math.min(past[channel].length, old.past[channel].length));
            }
        }

        void reset() {
            for (double[] channel : past) {
                Arrays.fill(channel, 0);
            }
        }
    }
}
