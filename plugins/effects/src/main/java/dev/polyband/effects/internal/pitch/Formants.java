package dev.polyband.effects.internal.pitch;

import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.Levels;

/**
 * Finds the gains that put moved partials back under a frame's envelope, and keep its power. The envelope runs straight, in dB, from
 * harmonic to harmonic, so it is as fine as the voice allows.
 */
final class Formants {
    /** A partial is no harmonic if it lies this far below others on both sides, within {@link #REACH_HZ}. */
    private static final double DIP_DB = 15;

    private static final double REACH_HZ = 500;

    /** Bounds how far noise is raised, where the envelope has a gap. */
    private static final double MOST_DB = 36;

    private final double reach;

    // By partial.
    private final double[] levelsDb;
    private final double[] gains;

    /** By band. */
    private final double[] envelopeDb;

    private double scale;

    Formants(SubbandLayout layout) {
        int bands = layout.bands().size();
        reach = REACH_HZ * 2 * bands / layout.sampleRateHz();
        levelsDb = new double[bands];
        gains = new double[bands];
        envelopeDb = new double[bands];
    }

    /** Finds the gains for a frame. */
    void fit(Partials partials, double[] frequencies, double ratio) {
        trace(partials, frequencies);
        double before = 0;
        double after = Double.MIN_NORMAL;
        for (int i = 0; i < partials.count; i++) {
            double changeDb = envelopeDb(ratio * frequencies[i]) - envelopeDb(frequencies[i]);
            gains[i] = Levels.quickAmplitude(Math.max(-MOST_DB, Math.min(MOST_DB, changeDb)));
            before += partials.power(i);
            after += partials.power(i) * gains[i] * gains[i];
        }
        scale = Math.sqrt(before / after);
    }

    double gain(int partial) {
        return scale * gains[partial];
    }

    private double envelopeDb(double frequency) {
        double place = Math.max(0, Math.min(envelopeDb.length - 1.001, frequency - 0.5));
        int k = (int) place;
        return envelopeDb[k] + (place - k) * (envelopeDb[k + 1] - envelopeDb[k]);
    }

    /** The envelope is level below the first harmonic and above the last. */
    private void trace(Partials partials, double[] frequencies) {
        for (int i = 0; i < partials.count; i++) {
            levelsDb[i] = Levels.powerDb(partials.power(i));
        }
        int k = 0;
        int last = 0;
        for (int i = 0; i < partials.count; i++) {
            if (isUnder(partials, i, 1) && (partials.peak(i) < reach || isUnder(partials, i, -1))) {
                continue;
            }
            double slope =
                    k == 0 ? 0 : (levelsDb[i] - levelsDb[last]) / Math.max(1, frequencies[i] - frequencies[last]);
            for (; k < envelopeDb.length && k + 0.5 < frequencies[i]; k++) {
                envelopeDb[k] = levelsDb[i] - slope * (frequencies[i] - k - 0.5);
            }
            last = i;
        }
        for (; k < envelopeDb.length; k++) {
            envelopeDb[k] = levelsDb[last];
        }
    }

    /** Tells whether a far louder partial is within reach in one direction. */
    private boolean isUnder(Partials partials, int partial, int direction) {
        for (int i = partial + direction;
                i >= 0 && i < partials.count && Math.abs(partials.peak(i) - partials.peak(partial)) < reach;
                i += direction) {
            if (levelsDb[i] > levelsDb[partial] + DIP_DB) {
                return true;
            }
        }
        return false;
    }
}
