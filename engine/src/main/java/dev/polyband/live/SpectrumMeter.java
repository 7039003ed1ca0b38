package dev.polyband.live;

import dev.polyband.Fft;
import dev.polyband.Tapers;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.FloatFFT_1D;

/**
 * Shows other threads the spectrum of a live run, before and after its effects, on a logarithmic axis.
 *
 * <p>The audio thread only copies samples. A reader transforms the latest eighth to quarter of a second under a Hann
 * window, so the spectrum is much finer than the bands of a bank with a short delay.
 */
public final class SpectrumMeter implements AudioTap {
    /** Where the first cell of a spectrum starts. */
    public static final double LOW_HZ = 20;

    /** Where the last one ends. */
    public static final double HIGH_HZ = 20_000;

    private static final int MOST_CHANNELS = 8;
    private static final double SILENCE = 1e-20;

    /** A Hann window spreads a tone this far to each side, so each cell takes in as much of its neighbours. */
    private static final double SPREAD_BINS = 1.5;

    private volatile @Nullable Transform transform;

    public SpectrumMeter() {}

    /**
     * Fills an array with the input's level in as many cells, of equal width in octaves, from {@link #LOW_HZ} to {@link
     * #HIGH_HZ}. A level is in dBFS, where a full-scale sine has 0, in the loudest of the first eight channels. Silence
     * has -200.
     */
    public void inputDb(double[] cells) {
        read(cells, 0);
    }

    /** Does the same for the output. */
    public void outputDb(double[] cells) {
        read(cells, 1);
    }

    private synchronized void read(double[] cells, int side) {
        Transform ready = transform;
        Arrays.fill(cells, SILENCE);
        if (ready != null) {
            ready.raise(cells, ready.sides[side]);
        }
        for (int i = 0; i < cells.length; i++) {
            cells[i] = 10 * Math.log10(cells[i]);
        }
    }

    @Override
    public void prepare(double sampleRateHz, int channels) {
        transform = new Transform(sampleRateHz, Math.min(channels, MOST_CHANNELS));
    }

    @Override
    public void input(float[][] audio, int length) {
        write(0, audio, length);
    }

    @Override
    public void output(float[][] audio, int length) {
        write(1, audio, length);
    }

    private void write(int side, float[][] audio, int length) {
        Transform ready = transform;
        if (ready != null) {
            ready.sides[side].write(audio, length);
        }
    }

    /** The latest samples. It holds two windows, so the writer is well clear of what is being read. */
    private static final class Ring {
        final float[][] channels;
        final AtomicLong written = new AtomicLong();

        Ring(int channels, int size) {
            this.channels = new float[channels][size];
        }

        void write(float[][] audio, int length) {
            int size = channels[0].length;
            int count = Math.min(length, size);
            int at = (int) (written.get() % size);
            int first = Math.min(count, size - at);
            for (int c = 0; c < Math.min(channels.length, audio.length); c++) {
                System.arraycopy(audio[c], length - count, channels[c], at, first);
                System.arraycopy(audio[c], length - count + first, channels[c], 0, count - first);
            }
            written.addAndGet(count);
        }
    }

    private static final class Transform {
        final Ring[] sides;
        private final double binHz;
        private final FloatFFT_1D fft;
        private final float[] window;
        private final float[] work;

        Transform(double sampleRateHz, int channels) {
            int size = Integer.highestOneBit((int) Math.max(64, sampleRateHz / 4));
            sides = new Ring[] {new Ring(channels, 2 * size), new Ring(channels, 2 * size)};
            binHz = sampleRateHz / size;
            fft = Fft.ofFloats(size);
            work = new float[size];
            window = new float[size];
            // The window's squares average 3/8, and half of a sine's power lies at negative frequencies.
            double scale = 2 / Math.sqrt(3.0 / 8) / size;
            for (int n = 0; n < size; n++) {
                window[n] = (float) (scale * Tapers.hann((double) n / size));
            }
        }

        /** Raises each cell to its power in each channel. */
        void raise(double[] cells, Ring ring) {
            int size = work.length;
            double step = Math.pow(HIGH_HZ / LOW_HZ, 1.0 / cells.length);
            for (float[] samples : ring.channels) {
                long start = ring.written.get() - size;
                for (int n = 0; n < size; n++) {
                    work[n] = window[n] * samples[(int) (start + n) & (samples.length - 1)];
                }
                fft.realForward(work);
                double edge = LOW_HZ / binHz;
                for (int i = 0; i < cells.length; i++, edge *= step) {
                    double power = power(edge - SPREAD_BINS, edge * step + SPREAD_BINS);
                    cells[i] = power > cells[i] && Double.isFinite(power) ? power : cells[i];
                }
            }
        }

        /** Sums the bins between two edges; one that an edge cuts counts in part. */
        private double power(double from, double to) {
            double sum = 0;
            for (int k = (int) Math.max(1, from + 0.5); k < to + 0.5 && k < work.length / 2; k++) {
                double share = Math.min(to, k + 0.5) - Math.max(from, k - 0.5);
                sum += share * ((double) work[2 * k] * work[2 * k] + (double) work[2 * k + 1] * work[2 * k + 1]);
            }
            return sum;
        }
    }
}
