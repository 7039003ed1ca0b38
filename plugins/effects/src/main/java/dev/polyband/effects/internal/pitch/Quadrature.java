package dev.polyband.effects.internal.pitch;

import dev.polyband.Tapers;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Makes a real signal analytic by a Hann-windowed Hilbert transformer, at least 11 samples late. */
final class Quadrature {
    static final int LEAST_DELAY = 11;

    /** The odd taps after the centre; the even ones are zero. */
    private static final double[] TAPS = IntStream.iterate(1, n -> n <= LEAST_DELAY, n -> n + 2)
            .mapToDouble(n -> 2 * Tapers.hann(0.5 + 0.5 * n / (LEAST_DELAY + 2)) / (Math.PI * n))
            .toArray();

    private final int delay;

    /** From the newest sample on, and stored twice over so that it never wraps. */
    private final float[] past;

    private int newest;

    Quadrature(int delay) {
        this.delay = delay;
        past = new float[2 * (delay + LEAST_DELAY + 1)];
    }

    void push(float sample) {
        newest = (newest == 0 ? past.length / 2 : newest) - 1;
        past[newest] = sample;
        past[newest + past.length / 2] = sample;
    }

    float real() {
        return past[newest + delay];
    }

    float imag() {
        double sum = 0;
        for (int i = 0; i < TAPS.length; i++) {
            sum += TAPS[i] * (past[newest + delay + 2 * i + 1] - past[newest + delay - 2 * i - 1]);
        }
        return (float) sum;
    }

    void reset() {
        Arrays.fill(past, 0);
    }
}
