package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * A quick and careless filter (normalised least mean squares), which notices when the echo path has changed. A Kalman
 * filter cannot tell that from a near talker. The shadow is frozen for each trial, since it would follow a talker too
 * while it adapts; what it has frozen helps only if it has learnt an echo.
 */
final class Shadow {
    private static final float STEP = 0.5f;
    /** The share of its usual power below which the far end slows the learning. */
    private static final float QUIET = 0.1f;
    /** The frozen filter's error beside the main one's: the amplitude at which it wins, and the power at which it loses. */
    private static final float WINS = 0.75f;

    private static final float LOSES = 2f;

    /** The far end's power in each band, weighted over the taps by the profile. */
    final float[] farPower;

    private final float[][] profile;
    private final Taps weights;
    private final Taps frozen;
    private final ComplexRow[] weighted;
    private final ComplexRow wide;
    private final ComplexRow miss;
    private final float[] usualFarPower;
    private final float[] mainSum;
    private final float[] frozenSum;
    private final float[] differenceSum;
    private final float[] values;
    private final float[] scratch;
    private final float usualShare;

    Shadow(EchoShape shape, float[][] profile) {
        this.profile = profile;
        weights = new Taps(shape);
        frozen = new Taps(shape);
        weighted = ComplexRow.array(shape.rows, shape.length);
        wide = new ComplexRow(shape.length);
        miss = new ComplexRow(shape.bands);
        farPower = new float[shape.bands];
        usualFarPower = new float[shape.bands];
        mainSum = new float[shape.bands];
        frozenSum = new float[shape.bands];
        differenceSum = new float[shape.bands];
        values = new float[shape.bands];
        scratch = new float[shape.bands];
        usualShare = shape.share(0.64 / shape.stride);
        reset();
    }

    /** Scores the frozen filter beside the main one, which has left {@code error}, and adapts. */
    void adapt(Taps far, ComplexRow heard, ComplexRow error) {
        error.addDot(mainSum, error);
        frozen.filter(far, miss);
        miss.subtractFrom(heard);
        miss.addDot(frozenSum, miss);
        miss.subtractFrom(error);
        miss.addDot(differenceSum, miss);

        Rows.clear(wide.real);
        for (int i = 0; i < weighted.length; i++) {
            weighted[i].scale(far.rows[i], profile[i]);
            weighted[i].addDot(wide.real, far.rows[i]);
        }
        Rows.fold(farPower, wide.real, scratch);
        Rows.clamp(farPower, Rows.SILENCE, Float.MAX_VALUE);
        Rows.follow(usualFarPower, farPower, usualShare);
        for (int k = 0; k < values.length; k++) {
            values[k] = STEP / (farPower[k] + QUIET * usualFarPower[k] + 1e-12f);
        }
        weights.filter(far, miss);
        miss.subtractFrom(heard);
        miss.scale(miss, values);
        wide.repeat(miss);
        for (int i = 0; i < weighted.length; i++) {
            weights.rows[i].addCorrelation(wide, weighted[i]);
        }
    }

    /** Tells whether the frozen filter has been clearly the better one in this trial. */
    boolean wins() {
        Rows.copy(values, frozenSum);
        Rows.lower(values, mainSum, 2);
        return Rows.sumOfRoots(values, scratch) < WINS * Rows.sumOfRoots(mainSum, scratch);
    }

    /**
     * Returns the correlation, in this trial, of the main filter's error with what the frozen one would take off it. It is
     * near 0 unless echo is left that can be learnt.
     */
    float promise() {
        for (int k = 0; k < values.length; k++) {
            values[k] = (mainSum[k] + differenceSum[k] - frozenSum[k]) / 2;
        }
        Rows.roots(scratch, differenceSum);
        Rows.divide(values, values, scratch);
        return Rows.sum(values) / Rows.sumOfRoots(mainSum, scratch);
    }

    /** Gives the main filter the bands in which the frozen one was better. */
    void handOver(Taps main) {
        for (int k = 0; k < values.length; k++) {
            values[k] = frozenSum[k] < mainSum[k] ? 1 : 0;
        }
        Rows.repeat(wide.real, values);
        main.follow(frozen, wide.real);
    }

    /** Begins the next trial. Bands that have gone astray start again from the main filter. */
    void nextTrial(Taps main) {
        for (int k = 0; k < values.length; k++) {
            values[k] = frozenSum[k] > LOSES * mainSum[k] ? 1 : 0;
        }
        Rows.repeat(wide.real, values);
        weights.follow(main, wide.real);
        weights.flush();
        freeze();
    }

    /** Begins a trial from the main filter. */
    void restart(Taps main) {
        weights.copy(main);
        freeze();
    }

    private void freeze() {
        frozen.copy(weights);
        Arrays.fill(mainSum, Rows.SILENCE);
        Arrays.fill(frozenSum, Rows.SILENCE);
        Arrays.fill(differenceSum, Rows.SILENCE);
    }

    void reset() {
        weights.clear();
        freeze();
        Arrays.fill(farPower, Rows.SILENCE);
        Arrays.fill(usualFarPower, Rows.SILENCE);
    }
}
