package dev.polyband.effects.internal.voice;

/**
 * Learns the echo path in each band. With the far end's frames {@code x}, the error {@code e} and its mean power {@code R}:
 *
 * <pre>{@code
 * u = P·x*     s = xᵀu     g = u / (s + c·R)     w += g·e     P −= g·uᴴ
 * }</pre>
 *
 * <p>{@code P} is the uncertainty of the taps {@code w}, and {@code s} the echo power that is expected to be left. A near
 * talker raises {@code R} and so slows the learning, which therefore needs no detector. {@code P} is kept only within each
 * block of taps, where the frames, and the channels of a stereo far end, are most alike.
 */
final class KalmanFilter extends Part<EchoGrid> {
    /** The power gain that the echo is expected to have at the start. */
    private static final float FIRST_GAIN = 3f;
    /** The {@code c} above, if the bank is oversampled twice for each adaptation. */
    private static final float CAUTION = 0.8f;
    /** How much of a tap's growing uncertainty falls on the other taps. */
    private static final float SPREAD = 0.1f;

    private static final float FORGET = 0.002f;
    private static final float LEAST_UNCERTAINTY = 1e-12f;
    private static final float MOST_UNCERTAINTY = 1e3f;

    final Taps weights = new Taps(grid);
    /** The {@code s} of the last adaptation. */
    final float[] doubt = row(grid.size, 0);

    private final float[][] diagonal = rows(grid.rows, grid.length, 0);
    /** The entries of {@code P} above the diagonal, row by row. */
    private final ComplexRow[] upper = values(grid.rows * (grid.rows - 1) / 2, grid.length);
    /** The conjugate of {@code u}. */
    private final ComplexRow[] directions = values(grid.rows, grid.length);

    private final ComplexRow wide = new ComplexRow(grid.length);
    private final float[] wideReal = new float[grid.length];
    private final float[] firstGains = row(grid.size, FIRST_GAIN);
    private final float[] inverse = powers();
    private final float[] scratch = powers();
    private final ComplexRow step = values(grid.size);
    private final float caution = CAUTION * grid.oversampling / grid.stride / 2;

    KalmanFilter(EchoGrid grid) {
        super(grid);
        reset();
    }

    void adapt(Taps far, ComplexRow error, float[] errorPower) {
        findDirections(far.rows);
        Rows.clear(wideReal);
        for (int i = 0; i < directions.length; i++) {
            directions[i].addDot(wideReal, far.rows[i]);
        }
        Rows.fold(doubt, wideReal, scratch);
        Rows.clamp(doubt, 0, Float.MAX_VALUE);
        for (int k = 0; k < inverse.length; k++) {
            inverse[k] = 1 / (doubt[k] + caution * errorPower[k]);
        }
        step.scale(error, inverse);
        wide.repeat(step);
        for (int i = 0; i < directions.length; i++) {
            weights.rows[i].addCorrelation(wide, directions[i]);
        }
        Rows.scale(inverse, inverse, -1);
        Rows.repeat(wideReal, inverse);
        int entry = 0;
        for (int i = 0; i < directions.length; i++) {
            wide.scale(directions[i], wideReal);
            wide.addDot(diagonal[i], directions[i]);
            for (int j = i + 1; j < directions.length; j++) {
                upper[entry++].addCorrelation(directions[j], wide);
            }
        }
    }

    private void findDirections(ComplexRow[] far) {
        for (int i = 0; i < far.length; i++) {
            directions[i].scale(far[i], diagonal[i]);
        }
        int entry = 0;
        for (int i = 0; i < far.length; i++) {
            for (int j = i + 1; j < far.length; j++) {
                directions[i].addCorrelation(far[j], upper[entry]);
                directions[j].addProduct(far[i], upper[entry++]);
            }
        }
    }

    /**
     * Lets the uncertainty grow for some time, in each second by the share {@code wander} of each tap's power. The share by which the diagonal grows by itself
     * outweighs rounding errors, which could otherwise make {@code P} indefinite.
     */
    void age(double seconds, float wander) {
        weights.flush();
        Rows.clear(wideReal);
        for (ComplexRow row : weights.rows) {
            row.addDot(wideReal, row);
        }
        Rows.fold(inverse, wideReal, scratch);
        Rows.scale(inverse, inverse, (float) (SPREAD * wander * seconds));
        widen(inverse);
        for (int i = 0; i < diagonal.length; i++) {
            weights.rows[i].power(wideReal);
            Rows.add(diagonal[i], wideReal, (float) (wander * seconds));
            Rows.clamp(diagonal[i], LEAST_UNCERTAINTY, Float.MAX_VALUE);
            Rows.scale(diagonal[i], diagonal[i], (float) (1 + FORGET * seconds));
        }
        for (ComplexRow row : upper) {
            row.flush();
        }
        if (!(Rows.sum(diagonal[0]) < MOST_UNCERTAINTY * doubt.length)) {
            restart(firstGains);
        }
    }

    /** Adds the uncertainty of an unknown echo, with this power gain in each band. */
    void widen(float[] gains) {
        Rows.repeat(wideReal, gains);
        for (int i = 0; i < diagonal.length; i++) {
            Rows.multiply(wide.real, wideReal, grid.profile[i]);
            Rows.add(diagonal[i], wide.real, 1);
        }
    }

    /** Keeps the taps, and makes that the only uncertainty. */
    void restart(float[] gains) {
        ComplexRow.clear(upper);
        for (float[] row : diagonal) {
            Rows.clear(row);
        }
        widen(gains);
    }

    /** Copies the taps that both filters have, with their uncertainty. */
    void copy(KalmanFilter other) {
        weights.copy(other.weights);
        copyRows(other);
    }

    void reset() {
        resetRows();
        weights.resetRows();
        restart(firstGains);
    }
}
