package dev.polyband.effects.internal.voice;

import java.util.Arrays;

/**
 * A quick and careless filter (normalised least mean squares), which notices when the echo path has changed. A Kalman
 * filter cannot tell that from a near talker. The shadow is frozen for each trial, since it would follow a talker too
 * while it adapts; what it has frozen helps only if it has learnt an echo.
 */
final class Shadow extends Part<EchoGrid> {
    private static final float STEP = 0.5f;
    /** The share of its usual power below which the far end slows the learning. */
    private static final float QUIET = 0.1f;
    /** The frozen filter's error beside the main one's: the amplitude at which it wins, and the power at which it loses. */
    private static final float WINS = 0.75f;

    private static final float LOSES = 2f;

    /** The far end's power in each band, weighted over the taps by the profile. */
    final float[] farPower = powers();

    private final Taps weights = new Taps(grid);
    private final Taps frozen = new Taps(grid);
    private final ComplexRow[] weighted = values(grid.rows, grid.length);
    private final ComplexRow wide = new ComplexRow(grid.length);
    private final ComplexRow miss = values(grid.size);
    private final float[] usualFarPower = powers();
    private final float[] mainSum = powers();
    private final float[] frozenSum = powers();
    private final float[] values = powers();
    private final float[] scratch = powers();
    private final float usualShare = grid.share(0.64 / grid.shadowStride);

    Shadow(EchoGrid grid) {
        super(grid);
    }

    /** Scores the frozen filter beside the main one, which has left {@code error}, and adapts. */
    void adapt(Taps far, ComplexRow heard, ComplexRow error) {
        error.addDot(mainSum, error);
        frozen.filter(far, miss);
        miss.subtractFrom(heard);
        miss.addDot(frozenSum, miss);

        Rows.clear(wide.real);
        for (int i = 0; i < weighted.length; i++) {
            weighted[i].scale(far.rows[i], grid.profile[i]);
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

    /** Gives the main filter the bands in which the frozen one was better. */
    void handOver(Taps main) {
        replace(main, mainSum, frozen, frozenSum, 1);
    }

    /** Begins the next trial. Bands that have gone astray start again from the main filter. */
    void nextTrial(Taps main) {
        replace(weights, frozenSum, main, mainSum, LOSES);
        weights.flush();
        freeze();
    }

    /** Gives a filter the bands of a rival, where its own error was the greater by a factor. */
    private void replace(Taps filter, float[] errors, Taps rival, float[] rivalErrors, float factor) {
        for (int k = 0; k < values.length; k++) {
            values[k] = errors[k] > factor * rivalErrors[k] ? 1 : 0;
        }
        Rows.repeat(wide.real, values);
        filter.follow(rival, wide.real);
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
    }

    void reset() {
        weights.resetRows();
        frozen.resetRows();
        resetRows();
    }
}
