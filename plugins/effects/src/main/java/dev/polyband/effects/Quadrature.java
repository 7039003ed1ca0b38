package dev.polyband.effects;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Makes a real signal analytic, 11 samples late, by a Hann-windowed Hilbert transformer. */
final class Quadrature {
    private static final int DELAY = 11;
    /** The odd taps after the centre; the even ones are zero. */
    private static final double[] TAPS = IntStream.iterate(1, n -> n <= DELAY, n -> n + 2)
            .mapToDouble(n -> (1 + Math.cos(Math.PI * n / (DELAY + 2))) / (Math.PI * n))
            .toArray();

    /** Newest first. */
    private final float[] past = new float[2 * DELAY + 1];

    void push(float sample) {
        System.arraycopy(past, 0, past, 1, past.length - 1);
        past[0] = sample;
    }

    float real() {
        return past[DELAY];
    }

    float imag() {
        double sum = 0;
        for (int i = 0; i < TAPS.length; i++) {
            sum += TAPS[i] * (past[DELAY + 2 * i + 1] - past[DELAY - 2 * i - 1]);
        }
        return (float) sum;
    }

    void reset() {
        Arrays.fill(past, 0);
    }
}
