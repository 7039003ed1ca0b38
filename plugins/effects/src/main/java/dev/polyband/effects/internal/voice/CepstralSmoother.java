package dev.polyband.effects.internal.voice;

import dev.polyband.Fft;
import org.jtransforms.dct.FloatDCT_1D;

/**
 * Smooths a power spectrum over time, but lets its envelope and its pitch move quickly, after Breithaupt, Gerkmann and
 * Martin (2008). What is left to smooth is the random fine structure, which would be heard as warble.
 *
 * <p>It transforms the logarithms of the bands up to 8 kHz at most to a cepstrum, whose index is a time: the
 * quefrency. The envelope lies at short quefrencies, and a voice makes a peak at its period.
 */
final class CepstralSmoother extends Part<Grid> {
    private static final double LEVEL_SECONDS = 0.004;
    private static final double ENVELOPE_SECONDS = 0.027;
    private static final double PITCH_SECONDS = 0.012;
    private static final double FINE_SECONDS = 1.6;
    private static final double RELAX_SECONDS = 0.067;
    /** The quefrencies, in seconds, below which lie the overall level and the envelope. */
    private static final double LEVEL_QUEFRENCY = 0.00018;

    private static final double ENVELOPE_QUEFRENCY = 0.0004;
    /** How far to each side of the period the pitch reaches, in seconds. */
    private static final double PITCH_WIDTH = 0.000125;
    /** The height of a peak that is followed as a pitch, and of one that is surely a voice, in the orthonormal transform. */
    private static final float PITCHED = 5.7f;

    private static final float VOICED = 11.3f;
    private static final double HIGHEST_PITCH_HZ = 400;
    private static final double LOWEST_PITCH_HZ = 60;

    private final FloatDCT_1D dct;
    private final float[] values;
    private final float[] cepstrum;
    private final float[] shares;
    private final float[] restingShares;
    private final float pitchShare = grid.share(PITCH_SECONDS);
    private final float relaxing = grid.share(RELAX_SECONDS);
    private final int pitchFrom;
    private final int pitchTo;
    private final int pitchWidth;
    private boolean started;
    private float peak;

    /** Serves the lowest {@code count} bands. The count is a power of two, since at others JTransforms allocates. */
    CepstralSmoother(Grid grid, int count) {
        super(grid);
        dct = Fft.cosineOfFloats(count);
        values = new float[count];
        cepstrum = row(count, 0);
        shares = new float[count];
        restingShares = new float[count];
        double indexASecond = 2 * count * grid.middle.widthHz();
        for (int q = 0; q < count; q++) {
            double quefrency = q / indexASecond;
            restingShares[q] = grid.share(
                    quefrency < LEVEL_QUEFRENCY
                            ? LEVEL_SECONDS
                            : quefrency < ENVELOPE_QUEFRENCY ? ENVELOPE_SECONDS : FINE_SECONDS);
        }
        pitchFrom = (int) (indexASecond / HIGHEST_PITCH_HZ) + 1;
        pitchTo = (int) Math.min(count - 1, indexASecond / LOWEST_PITCH_HZ);
        pitchWidth = (int) Math.round(PITCH_WIDTH * indexASecond);
        reset();
    }

    /** Writes this smoother's bands of {@code smooth}. */
    void smooth(float[] power, float[] smooth) {
        for (int k = 0; k < values.length; k++) {
            values[k] = Logarithm.of(power[k]);
        }
        dct.forward(values, /* scale= */ true);
        Rows.follow(shares, restingShares, relaxing);
        openAtPitch();
        if (!started) {
            started = true;
            cepstrum[0] = values[0];
        }
        for (int q = 0; q < cepstrum.length; q++) {
            cepstrum[q] += shares[q] * (values[q] - cepstrum[q] + 1e-12f);
        }
        Rows.copy(values, cepstrum);
        dct.inverse(values, /* scale= */ true);
        for (int k = 0; k < values.length; k++) {
            smooth[k] = Logarithm.inverse(values[k]);
        }
    }

    /** Tells whether the last spectrum had a clear pitch. */
    boolean isVoiced() {
        return peak > VOICED;
    }

    private void openAtPitch() {
        int pitch = 0;
        float highest = 0;
        for (int q = pitchFrom; q < pitchTo; q++) {
            float height = values[q] + 0.5f * (values[q - 1] + values[q + 1]);
            if (height > highest) {
                highest = height;
                pitch = q;
            }
        }
        peak = highest;
        for (int q = pitch - pitchWidth; peak > PITCHED && q <= Math.min(pitch + pitchWidth, shares.length - 1); q++) {
            shares[q] = pitchShare;
        }
    }

    void reset() {
        resetRows();
        Rows.copy(shares, restingShares);
        started = false;
        peak = 0;
    }
}
