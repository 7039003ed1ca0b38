package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * Hears a pitch on a bank whose bands are too wide to show harmonics. The lowest bands of a voice repeat themselves after
 * a period, so it looks for a lag at which they are coherent with their own past. The rows are too short for vectors to
 * pay, so one loop does all the work.
 */
final class Periodicity {
    private static final double MEMORY_SECONDS = 0.025;
    /** The squared coherence that counts: the first, plus the second divided by the number of independent values. */
    private static final float COHERENT = 0.3f;

    private static final float CHANCE = 1f;
    private static final double TOP_HZ = 1100;
    private static final double LONGEST_PERIOD_SECONDS = 0.014;

    private final int count;
    private final int firstLag;
    private final int lags;
    private final float share;
    private final float threshold;
    // Long rows, by lag and band.
    private final ComplexRow past;
    private final ComplexRow products;
    private final float[] power;

    Periodicity(Grid grid) {
        double lookSeconds = grid.stepSeconds / grid.looksAStep;
        count = Math.max(1, grid.bandsBelow(TOP_HZ));
        firstLag = Rows.steps(1.2 / grid.bandwidthHz(), lookSeconds);
        lags = firstLag + Rows.steps(LONGEST_PERIOD_SECONDS, lookSeconds);
        share = Rows.share(MEMORY_SECONDS, lookSeconds);
        threshold = (float) (COHERENT + CHANCE / (1 + 2 * MEMORY_SECONDS * grid.bandwidthHz()));
        past = new ComplexRow(lags * count);
        products = new ComplexRow(lags * count);
        power = new float[lags * count];
        reset();
    }

    /** Takes the frame of every look. */
    void add(ComplexRow frame) {
        past.copy(count, past, 0, power.length - count);
        System.arraycopy(power, 0, power, count, power.length - count);
        for (int k = 0; k < count; k++) {
            float re = ComplexRow.limited(frame.real[k]);
            float im = ComplexRow.limited(frame.imag[k]);
            past.real[k] = re;
            past.imag[k] = im;
            power[k] += share * (re * re + im * im + Rows.SILENCE - power[k]);
            correlate(k, share * re, share * im);
        }
    }

    private void correlate(int band, float re, float im) {
        float[] pastRe = past.real;
        float[] pastIm = past.imag;
        float[] sumRe = products.real;
        float[] sumIm = products.imag;
        float keep = 1 - share;
        // The added constant keeps a sum that decays in silence from becoming subnormal.
        for (int at = firstLag * count + band; at < sumRe.length; at += count) {
            sumRe[at] = keep * sumRe[at] + (re * pastRe[at] + im * pastIm[at] + 1e-18f);
            sumIm[at] = keep * sumIm[at] + (im * pastRe[at] - re * pastIm[at] + 1e-18f);
        }
    }

    boolean isVoiced() {
        for (int lag = firstLag; lag < lags; lag++) {
            float coherence = 0;
            for (int k = 0, at = lag * count; k < count; k++, at++) {
                float re = products.real[at];
                float im = products.imag[at];
                coherence += (re * re + im * im) / (power[k] * power[at]);
            }
            if (coherence > threshold * count) {
                return true;
            }
        }
        return false;
    }

    void reset() {
        past.clear();
        products.clear();
        Arrays.fill(power, Rows.SILENCE);
    }
}
