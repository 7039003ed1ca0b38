package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * Finds the bands that hold steady tones. A tone keeps its phase, so it is coherent with its own past, and noise is not.
 * Several lags are tried, since several tones in one band can cancel at any one of them.
 */
final class Tones {
    private static final double MEMORY_SECONDS = 0.4;
    /** The squared coherence that counts: the first, plus the second divided by the number of independent values. */
    private static final float COHERENT = 0.04f;

    private static final float CHANCE = 2.5f;
    private static final int[] LAGS = {0, 1, 2, 4};

    private final ComplexRow[] past;
    private final ComplexRow[] products;
    private final float[] power;
    private final float[] earlierPower;
    private final float[] scratch;
    private final float[] coherence;
    private final int firstLag;
    private final float keep;
    private final float valuesAStep;
    /** How many independent values the sums hold. */
    private float values;

    private float threshold;

    Tones(Grid grid, int steps) {
        double seconds = steps * grid.stepSeconds;
        firstLag = Rows.steps(Math.max(0.024, 1.4 / grid.bandwidthHz()), seconds);
        past = ComplexRow.array(firstLag + LAGS[LAGS.length - 1] + 1, grid.size);
        products = ComplexRow.array(LAGS.length, grid.size);
        power = new float[grid.size];
        earlierPower = new float[grid.size];
        scratch = new float[grid.size];
        coherence = new float[grid.size];
        keep = 1 - Rows.share(MEMORY_SECONDS, seconds);
        valuesAStep = (float) Math.min(1, seconds * grid.bandwidthHz());
        reset();
    }

    /** Takes one frame in as many steps as the constructor was given. */
    void add(ComplexRow frame) {
        ComplexRow now = Rows.rotate(past);
        now.copy(frame);
        now.limit();
        for (int i = 0; i < LAGS.length; i++) {
            products[i].scale(products[i], keep);
            products[i].addCorrelation(now, past[firstLag + LAGS[i]]);
        }
        accumulate(power, now);
        accumulate(earlierPower, past[firstLag + 1]);
        values += (1 - keep) * (2 * valuesAStep / (1 - keep) - values) / 2;
    }

    private void accumulate(float[] sum, ComplexRow frame) {
        frame.power(scratch);
        Rows.scale(sum, sum, keep);
        Rows.add(sum, scratch);
    }

    /** Judges what has been added so far, for {@link #holdsTone}. */
    void judge() {
        Rows.clear(coherence);
        for (ComplexRow product : products) {
            product.flush();
            product.addDot(coherence, product);
        }
        Rows.multiply(scratch, power, earlierPower);
        Rows.divide(coherence, coherence, scratch);
        threshold = LAGS.length * Math.min(0.5f, COHERENT + CHANCE / values);
    }

    boolean holdsTone(int band) {
        return coherence[band] > threshold;
    }

    void reset() {
        ComplexRow.clear(past);
        ComplexRow.clear(products);
        Arrays.fill(power, Rows.SILENCE);
        Arrays.fill(earlierPower, Rows.SILENCE);
        Rows.clear(coherence);
        values = 1;
        threshold = LAGS.length;
    }
}
