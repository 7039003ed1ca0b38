package dev.polyband.live.internal.javasound;

/**
 * Finds the dropouts of a sound server that runs dry behind a line that never looks empty. The output's clock then falls
 * behind by the length of the gap, and stays there. A reading that is merely late is low only once.
 */
final class SlipDetector {
    private static final double LEAST_FRAMES = 12;
    private static final double JITTER_MARGIN = 4;
    private static final double JITTER_SMOOTHING = 0.1;

    private double older = Double.NaN;
    private double old = Double.NaN;
    /** The mean size of a move from one reading to the next. */
    private double jitter;

    private int readingsToIgnore;

    SlipDetector(int bufferFrames) {
        jitter = bufferFrames / 32.0;
    }

    /** Notes a dropout that is already known, and that the next readings may still show. */
    void explain() {
        readingsToIgnore = 2;
        older = Double.NaN;
        old = Double.NaN;
    }

    /** Takes a window's offset, and tells whether the clock has slipped. */
    boolean slipped(double offset) {
        if (readingsToIgnore > 0) {
            readingsToIgnore--;
            return false;
        }
        double threshold = LEAST_FRAMES + JITTER_MARGIN * jitter;
        boolean slipped = Math.max(offset, old) < older - threshold;
        if (Double.isFinite(offset - old)) {
            jitter += JITTER_SMOOTHING * (Math.min(threshold, Math.abs(offset - old)) - jitter);
        }
        older = slipped ? Double.NaN : old;
        old = offset;
        return slipped;
    }
}
