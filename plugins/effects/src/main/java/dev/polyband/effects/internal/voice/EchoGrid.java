package dev.polyband.effects.internal.voice;

import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.StorageLimit;

/**
 * The sizes of an echo canceller, and how its taps are stored. Its step is one frame.
 *
 * <p>Each band has a filter over the far end's recent frames. The taps come in blocks of {@link #lags} frames. One long
 * row holds the same lag and far channel of every block and band, so that each loop runs over a thousand values or more.
 */
final class EchoGrid extends Grid {
    /** The frames by which decisions come ahead of the frame that they change. */
    static final int LOOKAHEAD = 4;
    /** The most bands in which the echo is searched for. */
    static final int SEARCH_BANDS = 64;

    /** Blocks hold fewer taps where a frame is shorter than this, since there the work grows and the gain is small. */
    private static final double SHORT_FRAME_SECONDS = 0.003;

    private static final int LEAD_FRAMES = 3;
    private static final double LEAD_SECONDS = 0.012;
    /** The expected echo: the weight and length of the direct sound, and the decay time as a share of the tail. */
    private static final float DIRECT = 20f;

    private static final double DIRECT_SECONDS = 0.008;
    private static final float DECAY = 0.25f;
    /** The frequency at which a room decays twice as fast as in the bass. */
    private static final double DECAY_HZ = 8000;
    /** The factor by which the expected echo falls in each third of the lead. */
    private static final float EARLY = 0.5f;

    private static final double MOST_DELAY_SECONDS = 0.52;
    /** Offline: how far the recordings may be out of line, how far the search runs ahead, and what is learnt beforehand. */
    private static final double OFFSET_SECONDS = 2.05;

    private static final double AHEAD_SECONDS = 0.4;
    private static final double LESSON_SECONDS = 16;
    private static final int MOST_LESSON_FLOATS = 1 << 24;

    final int farChannels;
    final int lags;
    /** The number of long rows, and the length of each. */
    final int rows;

    final int length;
    /** The frames that a filter spans, of which {@link #lead} should lie before the echo's strongest part. */
    final int taps;

    final int lead;
    /** The most frames by which that strongest part may come before the far end, and after it. */
    final int early;

    final int latest;
    /** The frames by which the filter runs behind the input, and those at the start that are kept to learn from. */
    final int held;

    final int lesson;
    /**
     * The frames from one adaptation to the next, of the filter and of its shadow. Those between add little in an oversampled bank,
     * so more are skipped where the work is greatest.
     */
    final int stride;

    final int shadowStride;
    /** The bands in which speech is strong. */
    final int speechFrom;

    final int speechTo;
    final int oversampling;
    /** The bands' centres in radians a frame. */
    final float[] radians;
    /** The share of an echo's power that each tap is expected to hold: a direct sound, and a room's decay. */
    final float[][] profile;

    EchoGrid(SubbandLayout layout, double tailSeconds) {
        super(layout, 1, 1);
        farChannels = layout.sideChannels();
        oversampling = 2 * size / bands.get(0).decimation();
        boolean isShort = stepSeconds < SHORT_FRAME_SECONDS;
        boolean isCostly = farChannels > 1 && stepSeconds < SHORT_FRAME_SECONDS / 3;
        stride = Math.max(1, isCostly ? oversampling : Math.min(2, oversampling / 2));
        shadowStride = isShort ? 2 * stride : stride;
        rows = isShort ? 4 : 8;
        lags = rows / farChannels;
        lead = Math.max(LEAD_FRAMES, steps(LEAD_SECONDS));
        taps = (lead + steps(tailSeconds) + lags - 1) / lags * lags;
        length = taps / lags * size;
        early = layout.isOffline() ? steps(OFFSET_SECONDS) : 0;
        latest = early + steps(MOST_DELAY_SECONDS) + 1;
        held = layout.isOffline() ? early + steps(AHEAD_SECONDS) : 0;
        int affordable = MOST_LESSON_FLOATS / (2 * size * (farChannels + layout.channels()));
        lesson = layout.isOffline() ? Math.min(steps(LESSON_SECONDS), affordable) : 0;
        speechFrom = bandsWithin(250);
        speechTo = Math.max(speechFrom + 1, bandsWithin(3800));
        StorageLimit.require(floats(layout.channels()));
        profile = new float[rows][length];
        fillProfile(tailSeconds);
        radians = new float[size];
        for (int k = 0; k < size; k++) {
            radians[k] = (float) (Math.PI * (k + 0.5) / size * layout.latencyStep());
        }
    }

    /** Returns about how many floats a canceller stores. */
    private long floats(int channels) {
        long frames = (long) farChannels * (lesson + held + latest + taps) + (long) channels * (lesson + held);
        long search = 6L * farChannels * (early + latest) * Math.min(SEARCH_BANDS, speechTo - speechFrom);
        return 2 * frames * size + channels * (search + (long) length * (rows + 14) * rows);
    }

    private void fillProfile(double tailSeconds) {
        double[] powers = new double[taps];
        for (int k = 0; k < size; k++) {
            double decaySeconds = DECAY * tailSeconds / (1 + bands.get(k).centerHz() / DECAY_HZ);
            double sum = 0;
            for (int tap = 0; tap < taps; tap++) {
                double seconds = Math.max(0, tap - lead) * stepSeconds;
                powers[tap] = (tap < lead ? Math.pow(EARLY, (lead - tap) * 3.0 / lead) : 1)
                        * (DIRECT * Math.exp(-seconds / DIRECT_SECONDS) + Math.exp(-seconds / decaySeconds) + 0.001);
                sum += powers[tap] * farChannels;
            }
            for (int row = 0; row < rows; row++) {
                for (int block = 0; block < taps / lags; block++) {
                    profile[row][block * size + k] = (float) (powers[block * lags + row % lags] / sum);
                }
            }
        }
    }
}
