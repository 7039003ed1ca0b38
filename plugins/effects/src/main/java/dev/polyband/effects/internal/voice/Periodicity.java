package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * Hears a pitch on a bank whose bands are too wide to show harmonics. The lowest bands of a voice repeat themselves after
 * a period, so it looks for a lag at which they are coherent with their own past.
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
    private final ComplexRow lowest;
    // Long rows, by lag and band.
    private final ComplexRow past;
    private final ComplexRow products;
    private final ComplexRow wide;
    private final float[] power;
    private final float[] scratch;

    Periodicity(Grid grid) {
        double frameSeconds = grid.stepSeconds / grid.framesAStep;
        count = Math.max(1, grid.bandsBelow(TOP_HZ));
        firstLag = Rows.steps(1.2 / grid.bandwidthHz(), frameSeconds);
        lags = firstLag + Rows.steps(LONGEST_PERIOD_SECONDS, frameSeconds);
        share = Rows.share(MEMORY_SECONDS, frameSeconds);
        threshold = (float) (COHERENT + CHANCE / (1 + 2 * MEMORY_SECONDS * grid.bandwidthHz()));
        lowest = new ComplexRow(count);
        past = new ComplexRow(lags * count);
        products = new ComplexRow(lags * count);
        wide = new ComplexRow(lags * count);
        power = new float[lags * count];
        scratch = new float[lags * count];
        reset();
    }

    /** Takes every frame. */
    void add(ComplexRow frame) {
        lowest.copy(frame);
        lowest.limit();
        past.push(lowest);
        lowest.scale(lowest, share);
        wide.repeat(lowest);
        products.scale(products, 1 - share);
        products.addCorrelation(wide, past);
        products.flush();
        past.power(scratch);
        Rows.follow(power, scratch, share);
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

    void copy(Periodicity other) {
        past.copy(other.past);
        products.copy(other.products);
        Rows.copy(power, other.power);
    }

    void reset() {
        past.clear();
        products.clear();
        Arrays.fill(power, Rows.SILENCE);
    }
}
