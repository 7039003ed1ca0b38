package dev.polyband.effects.internal.voice;

import dev.polyband.effects.internal.common.FineSpectrum;

/**
 * Measures how well the peaks of the spectrum keep their places for a fifth of a second. A note's do, a voice's glide, and
 * noise's fall anywhere. The loud moments count most, so that a whine behind a voice is no note.
 */
final class HeldNotes {
    private static final double MEMORY_SECONDS = 4;
    private static final double LOW_HZ = 96;
    private static final double TOP_HZ = 3500;
    private static final double STEP_HZ = 8;
    private static final double WINDOW_SECONDS = 0.128;
    private static final int LAG = 3;
    /** A peak stands out from this many frequencies on each side. */
    private static final int AROUND = 8;

    /** A moment counts by the cube of its level, up to this many times the mean, so that no single bang decides. */
    private static final double LOUD = 1.5;

    private static final double LEVEL_SECONDS = 1;

    private final FineSpectrum spectrum;
    private final float[] logs;
    /** The latest spectra's peaks, the newest first, each with a mean of 0 and a sum of squares of 1. */
    private final float[][] peaks;

    private final int looksAHop;
    private final float keep;
    private final float levelShare;
    private int looks;
    private int hops;
    private float meanLevel;
    private float likeness;
    private double weights;

    HeldNotes(Grid grid) {
        double lookSeconds = grid.stepSeconds / grid.looksAStep;
        logs = new float[(int) Math.max(1, (Math.min(TOP_HZ, grid.topHz) - LOW_HZ) / STEP_HZ)];
        spectrum = new FineSpectrum(grid.bands, 1 / lookSeconds, LOW_HZ, STEP_HZ, logs.length, WINDOW_SECONDS);
        peaks = new float[LAG + 1][logs.length];
        looksAHop = Rows.steps(WINDOW_SECONDS / 2, lookSeconds);
        levelShare = Rows.share(LEVEL_SECONDS, looksAHop * lookSeconds);
        keep = 1 - Rows.share(MEMORY_SECONDS, looksAHop * lookSeconds);
    }

    /** Takes the frame of every look. */
    void add(ComplexRow frame) {
        spectrum.add(frame.real, frame.imag);
        if (++looks < looksAHop) {
            return;
        }
        looks = 0;
        spectrum.transform();
        float level = 0;
        for (int i = 0; i < logs.length; i++) {
            float re = ComplexRow.limited(spectrum.real[i]);
            float im = ComplexRow.limited(spectrum.imag[i]);
            logs[i] = Logarithm.of(re * re + im * im + Rows.SILENCE);
            level += (float) Math.sqrt(re * re + im * im);
        }
        if (level > 0) {
            findPeaks(Rows.rotate(peaks));
            meanLevel += Math.max(levelShare, hops > LAG ? 0 : 1f / (hops + 1)) * (level - meanLevel);
            hops = Math.min(hops + 1, LAG + 2);
            if (hops > LAG + 1) {
                double most = Math.pow(LOUD * meanLevel, 3);
                double weight = Math.min(most, Math.pow(level, 3));
                Rows.multiply(logs, peaks[0], peaks[LAG]);
                weights = keep * Math.min(weights, most / (1 - keep)) + weight;
                likeness += (float) (weight / weights) * (Rows.sum(logs) - likeness);
            }
        }
    }

    private void findPeaks(float[] result) {
        subtractLocalMean(logs, result);
        Rows.clamp(result, 0, Float.MAX_VALUE);
        subtractLocalMean(result, logs);
        Rows.multiply(result, logs, logs);
        Rows.scale(result, logs, (float) (1 / Math.sqrt(Rows.sum(result) + 1)));
    }

    private static void subtractLocalMean(float[] values, float[] result) {
        double sum = 0;
        for (int i = 0, from = 0, to = 0; i < values.length; i++) {
            while (to <= i + AROUND && to < values.length) {
                sum += values[to++];
            }
            sum -= i > AROUND ? values[from++] : 0;
            result[i] = values[i] - (float) sum / (to - from);
        }
    }

    /** Returns the mean correlation of the peaks with earlier ones. */
    float likeness() {
        return likeness;
    }

    void takeOver(HeldNotes other) {
        likeness = other.likeness;
        weights = other.weights;
    }

    void reset() {
        spectrum.reset();
        looks = 0;
        hops = 0;
        meanLevel = 0;
        likeness = 0;
        weights = 0;
    }
}
