package dev.polyband.io.internal;

import dev.polyband.Tapers;

/**
 * Reads a stream at any speed, through a Kaiser-windowed sinc with its errors near -100 dB. Output sample 0 is input
 * sample 0, so it needs {@link #lookahead} samples beyond the position that it reads. It allocates nothing.
 */
public final class Resampler {
    private static final int TAPS = 48;
    private static final int PHASES = 256;
    private static final double KAISER_BETA = 10;

    private final int taps;
    private final float[][] table;
    private final float[] kernel;
    private final float[][] input;
    private int filled;
    /** Where in {@code input} the next output's first tap lies. */
    private double cursor;

    private long discarded;

    /**
     * Prepares for pushes of up to {@code block} samples.
     *
     * @param usualStep about how many input samples an output sample advances; above 1, that sets the cut-off
     */
    public Resampler(int channels, int block, double usualStep) {
        // A change of rate must stop at the lower Nyquist frequency; a mere drift may straddle it.
        double cutoff = usualStep == 1 ? 1 : 0.94 / Math.max(1, usualStep);
        taps = usualStep == 1 ? TAPS : 4 * (int) Math.ceil(TAPS / 2.0 / cutoff);
        table = new float[PHASES + 1][taps];
        for (int phase = 0; phase <= PHASES; phase++) {
            for (int t = 0; t < taps; t++) {
                double x = t - (lookahead() - 1) - (double) phase / PHASES;
                double sinc = x == 0 ? cutoff : Math.sin(Math.PI * cutoff * x) / (Math.PI * x);
                double edge = x / lookahead();
                table[phase][t] = (float) (sinc * Tapers.kaiser(KAISER_BETA, edge) / Tapers.kaiser(KAISER_BETA, 0));
            }
        }
        kernel = new float[taps];
        input = new float[channels][taps + block];
        filled = lookahead() - 1;
    }

    public int lookahead() {
        return taps / 2;
    }

    /** Returns the position in the input of the next output sample. */
    public double position() {
        return discarded + cursor;
    }

    /** Takes more input, once {@link #pull} has run out. */
    public void push(float[][] audio, int frames) {
        int used = Math.min((int) cursor, filled);
        for (int channel = 0; channel < input.length; channel++) {
            System.arraycopy(input[channel], used, input[channel], 0, filled - used);
            System.arraycopy(audio[channel], 0, input[channel], filled - used, frames);
        }
        filled += frames - used;
        cursor -= used;
        discarded += used;
    }

    /** Passes over input, which need not have come yet. */
    public void skip(int frames) {
        cursor += frames;
    }

    /** Writes as many of {@code count} samples as the input allows, {@code step} apart, and returns their number. */
    public int pull(float[][] output, int offset, int count, double step) {
        int done = 0;
        for (; done < count && (int) cursor + taps <= filled; done++, cursor += step) {
            int first = (int) cursor;
            double phase = (cursor - first) * PHASES;
            float[] below = table[(int) phase];
            float[] above = table[(int) phase + 1];
            float between = (float) (phase - (int) phase);
            for (int t = 0; t < kernel.length; t++) {
                kernel[t] = below[t] + between * (above[t] - below[t]);
            }
            for (int channel = 0; channel < input.length; channel++) {
                output[channel][offset + done] = dot(input[channel], first);
            }
        }
        return done;
    }

    private float dot(float[] x, int first) {
        float a = 0;
        float b = 0;
        float c = 0;
        float d = 0;
        for (int t = 0; t < kernel.length; t += 4) {
            a += kernel[t] * x[first + t];
            b += kernel[t + 1] * x[first + t + 1];
            c += kernel[t + 2] * x[first + t + 2];
            d += kernel[t + 3] * x[first + t + 3];
        }
        return a + b + (c + d);
    }
}
