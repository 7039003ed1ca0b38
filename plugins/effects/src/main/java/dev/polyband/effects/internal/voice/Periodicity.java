package dev.polyband.effects.internal.voice;

/**
 * Hears a pitch on a bank whose bands are too wide to show harmonics. The lowest bands of a voice repeat themselves after
 * a period, so it looks for a lag at which they are coherent with their own past. The rows are too short for vectors to
 * pay, so one loop does all the work.
 */
final class Periodicity extends Part<Grid> {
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
        super(grid);
        double lookSeconds = grid.stepSeconds / grid.looksAStep;
        count = Math.max(1, grid.bandsBelow(TOP_HZ));
        firstLag = Rows.steps(1.2 / grid.middle.noiseBandwidthHz(), lookSeconds);
        lags = firstLag + Rows.steps(LONGEST_PERIOD_SECONDS, lookSeconds);
        share = Rows.share(MEMORY_SECONDS, lookSeconds);
        threshold = (float) (COHERENT + CHANCE / (1 + 2 * MEMORY_SECONDS * grid.middle.noiseBandwidthHz()));
        past = values(lags * count);
        products = values(lags * count);
        power = row(lags * count, Rows.SILENCE);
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
        float keep = 1 - share;
        // The added constant keeps a sum that decays in silence from becoming subnormal.
        for (int at = firstLag * count + band; at < products.real.length; at += count) {
            products.real[at] = keep * products.real[at] + (re * past.real[at] + im * past.imag[at] + 1e-18f);
            products.imag[at] = keep * products.imag[at] + (im * past.real[at] - re * past.imag[at] + 1e-18f);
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
}
