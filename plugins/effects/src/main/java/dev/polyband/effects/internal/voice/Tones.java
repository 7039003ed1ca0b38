package dev.polyband.effects.internal.voice;

/**
 * Finds the bands that hold steady tones. A tone keeps its phase, so it is coherent with its own past, and noise is not.
 * Several lags are tried, since several tones in one band can cancel at any one of them.
 */
final class Tones extends Part<Grid> {
    private static final double MEMORY_SECONDS = 0.4;
    /** The squared coherence that counts: the first, plus the second divided by the number of independent values. */
    private static final float COHERENT = 0.04f;

    private static final float CHANCE = 2.5f;
    private static final int[] LAGS = {0, 1, 2, 4};

    private final ComplexRow[] past;
    private final ComplexRow[] products = values(LAGS.length, grid.size);
    private final float[] power = powers();
    private final float[] earlierPower = powers();
    private final float[] scratch = powers();
    private final float[] coherence = row(grid.size, 0);
    private final int firstLag;
    private final float keep;
    private final float valuesAStep;
    /** How many independent values the sums hold. */
    private float values = 1;

    private float threshold;

    Tones(Grid grid, int steps) {
        super(grid);
        double seconds = steps * grid.stepSeconds;
        firstLag = Rows.steps(Math.max(0.024, 1.4 / grid.middle.noiseBandwidthHz()), seconds);
        past = values(firstLag + LAGS[LAGS.length - 1] + 1, grid.size);
        keep = 1 - Rows.share(MEMORY_SECONDS, seconds);
        valuesAStep = (float) Math.min(1, seconds * grid.middle.noiseBandwidthHz());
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
        Rows.add(sum, scratch, 1);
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
        resetRows();
        values = 1;
    }
}
