package dev.polyband.level;

/**
 * Follows one channel's peaks with an envelope, which jumps up to each and then falls by a constant factor a sample, to a floor.
 *
 * <p>Most of a wave is plainly below its envelope, and costs no filter. What is passed over could not have raised the envelope, so
 * the result does not depend on how the stream is cut.
 */
final class PeakFollower {
    /** The earlier samples that must lie before the new ones. */
    static final int HISTORY = 2 * TruePeak.REACH - 1;

    /** Leaves room for rounding where a gap is passed over. */
    private static final float NEARLY = 0.999f;

    /**
     * The wave at a recording's start depends on what is taken to come before: silence, or for some meters the start's mirror image.
     * So if the first peak comes early and all at once, its jumps are raised by 1 dB.
     */
    private static final float START_ROOM = 1.122f;

    /** A recording starts this far into a stream at most, behind the delays of a chain's banks. */
    private static final int EARLY_SAMPLES = 1 << 15;

    /** A peak comes at once if it is 24 dB above all that was more than this many samples earlier. */
    private static final int SUDDEN_SAMPLES = 3;

    private final boolean betweenSamples;
    private float floor;
    private double fall;
    private double envelope;

    /** For how many more samples the start may come. */
    private int early = EARLY_SAMPLES;

    /** For how many more samples the start's room holds. */
    private int starting;

    PeakFollower(boolean betweenSamples, float floor, double fall) {
        this.betweenSamples = betweenSamples;
        this.floor = floor;
        this.fall = fall;
        envelope = floor;
    }

    /**
     * Hears new samples. Wherever the envelope jumps, it raises {@code jumps[n]} to it, and it tells whether that happened. A sample
     * counts at once, and the wave between two samples {@link TruePeak#REACH} later.
     */
    boolean follow(float[] x, int from, int count, float[] jumps) {
        boolean jumped = hear(x, from, count, jumps);
        early = Math.max(0, early - count);
        return jumped;
    }

    private boolean hear(float[] x, int from, int count, float[] jumps) {
        float stray = betweenSamples ? TruePeak.mostStray(x, from - HISTORY, from + count) : 0;
        boolean isSteady = (envelope == floor || fall == 1) && starting == 0;
        float room = betweenSamples ? NEARLY * (float) envelope - stray : floor;
        if (isSteady && staysWithin(room, x, from - TruePeak.REACH, from + count)) {
            return false;
        }
        double level = envelope;
        boolean jumped = false;
        for (int n = 0; n < count; n++) {
            level *= fall;
            if (level < floor) {
                level = floor;
            }
            float peak = Math.abs(x[from + n]);
            int gap = from + n - TruePeak.REACH;
            float safe = NEARLY * (float) level - stray;
            if (betweenSamples && (Math.abs(x[gap]) > safe || Math.abs(x[gap + 1]) > safe)) {
                peak = TruePeak.larger(peak, TruePeak.after(x, gap));
            }
            if (peak > level && Float.isFinite(peak)) {
                level = peak;
                if (n < early && betweenSamples) {
                    early = 0;
                    starting = staysWithin(peak / 16, x, from + n - HISTORY, from + n - SUDDEN_SAMPLES) ? HISTORY : 0;
                }
                jumps[n] = TruePeak.larger(jumps[n], starting > 0 ? START_ROOM * peak : peak);
                jumped = true;
            }
            starting = Math.max(0, starting - 1);
        }
        envelope = level;
        return jumped;
    }

    private static boolean staysWithin(float most, float[] x, int from, int to) {
        for (int n = from; n < to; n++) {
            if (Math.abs(x[n]) > most) {
                return false;
            }
        }
        return true;
    }

    /** An envelope at another floor is no peak that the gain has met, so it starts anew. */
    void tune(float newFloor, double newFall) {
        floor = newFloor;
        fall = newFall;
        envelope = floor;
    }

    double envelope() {
        return envelope;
    }

    void takeOver(PeakFollower other) {
        // An envelope at another's floor is no peak that the gain has met.
        envelope = other.floor == floor && other.fall == fall ? other.envelope : floor;
        early = other.early;
        starting = other.starting;
    }

    void reset() {
        envelope = floor;
        early = EARLY_SAMPLES;
        starting = 0;
    }
}
