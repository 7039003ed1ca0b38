package dev.polyband.effects.internal.dynamics;

import java.util.Arrays;

/**
 * Keeps each group's loudest power for one to two stretches as long as the look-ahead, so that a group is not let go before its
 * sound has come out.
 */
final class PeakHold {
    private final int frames;

    // By link.
    private final float[][] peaks;
    private final float[][] peaksBefore;
    private final int[] framesIntoStretch;

    PeakHold(int frames, int links, int groups) {
        this.frames = frames;
        peaks = new float[links][groups];
        peaksBefore = new float[links][groups];
        framesIntoStretch = new int[links];
    }

    /** Raises a link's powers in its next frame. */
    void apply(int link, float[] powers) {
        if (frames == 0) {
            return;
        }
        float[] peak = peaks[link];
        if (framesIntoStretch[link] == 0) {
            System.arraycopy(peak, 0, peaksBefore[link], 0, peak.length);
            Arrays.fill(peak, 0);
        }
        framesIntoStretch[link] = (framesIntoStretch[link] + 1) % frames;
        for (int g = 0; g < powers.length; g++) {
            peak[g] = Math.max(peak[g], powers[g]);
            powers[g] = Math.max(peak[g], peaksBefore[link][g]);
        }
    }

    /** Goes on from one of the same size. */
    void takeOver(PeakHold old) {
        for (int link = 0; link < peaks.length; link++) {
            System.arraycopy(old.peaks[link], 0, peaks[link], 0, peaks[link].length);
            System.arraycopy(old.peaksBefore[link], 0, peaksBefore[link], 0, peaks[link].length);
            framesIntoStretch[link] = old.framesIntoStretch[link];
        }
    }

    void reset() {
        for (int link = 0; link < peaks.length; link++) {
            Arrays.fill(peaks[link], 0);
            Arrays.fill(peaksBefore[link], 0);
            framesIntoStretch[link] = 0;
        }
    }
}
