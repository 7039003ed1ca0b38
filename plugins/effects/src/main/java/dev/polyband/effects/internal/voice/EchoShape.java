package dev.polyband.effects.internal.voice;

import dev.polyband.Band;
import dev.polyband.SubbandLayout;
import java.util.List;

/**
 * The sizes of an echo canceller, and how its taps are stored.
 *
 * <p>Each band has a filter over the far end's recent frames. The taps come in blocks of {@link #lags} frames. One long
 * row holds the same lag and far channel of every block and band, so that each loop runs over a thousand values or more.
 */
final class EchoShape {
    /** Blocks hold fewer taps where a frame is shorter than this, since there the work grows and the gain is small. */
    private static final double SHORT_FRAME_SECONDS = 0.003;

    private static final int LEAD_FRAMES = 3;
    private static final double LEAD_SECONDS = 0.012;
    /** The expected echo: the weight and length of the direct sound, and the decay time as a share of the tail. */
    private static final float DIRECT = 6f;

    private static final double DIRECT_SECONDS = 0.012;
    private static final float DECAY = 0.25f;
    /** The frequency at which a room decays twice as fast as in the bass. */
    private static final double DECAY_HZ = 8000;
    /** The factor by which the expected echo falls in each third of the lead. */
    private static final float EARLY = 0.5f;

    private static final double MOST_DELAY_SECONDS = 0.52;

    final int bands;
    final int farChannels;
    final int lags;
    /** The number of long rows, and the length of each. */
    final int rows;

    final int length;
    /** The frames that a filter spans, of which {@link #lead} should lie before the echo's strongest part. */
    final int taps;

    final int lead;
    /** The latest frame at which that strongest part is looked for. */
    final int latest;
    /** The frames from one adaptation to the next. Those between add little in a bank that is oversampled four times. */
    final int stride;

    final int oversampling;
    final double frameSeconds;
    /** The bands' centres in radians a frame. */
    final double[] radians;

    private final List<Band> descriptions;
    private final double tailSeconds;

    EchoShape(SubbandLayout layout, double tailSeconds) {
        this.tailSeconds = tailSeconds;
        descriptions = layout.bands();
        bands = descriptions.size();
        farChannels = layout.sideChannels();
        frameSeconds = 1 / layout.frameRateHz();
        oversampling = 2 * bands / descriptions.get(0).decimation();
        stride = oversampling >= 4 ? 2 : 1;
        rows = frameSeconds < SHORT_FRAME_SECONDS ? 4 : 8;
        lags = rows / farChannels;
        lead = Math.max(LEAD_FRAMES, frames(LEAD_SECONDS));
        taps = (lead + frames(tailSeconds) + lags - 1) / lags * lags;
        length = taps / lags * bands;
        latest = frames(MOST_DELAY_SECONDS) + 1;
        radians = descriptions.stream()
                .mapToDouble(band -> Math.PI * (band.lowHz() + band.highHz()) * frameSeconds)
                .toArray();
    }

    int frames(double seconds) {
        return Rows.steps(seconds, frameSeconds);
    }

    float share(double seconds) {
        return Rows.share(seconds, frameSeconds);
    }

    /** Returns the number of bands that lie wholly below a frequency. */
    int bandsBelow(double hz) {
        return (int) descriptions.stream().filter(band -> band.highHz() <= hz).count();
    }

    /** Returns the share of an echo's power that each tap is expected to hold: a direct sound, and a room's decay. */
    float[][] profile() {
        float[][] profile = new float[rows][length];
        double[] powers = new double[taps];
        for (int k = 0; k < bands; k++) {
            double decaySeconds = DECAY * tailSeconds / (1 + descriptions.get(k).centerHz() / DECAY_HZ);
            double sum = 0;
            for (int tap = 0; tap < taps; tap++) {
                double seconds = Math.max(0, tap - lead) * frameSeconds;
                powers[tap] = (tap < lead ? Math.pow(EARLY, (lead - tap) * 3.0 / lead) : 1)
                        * (DIRECT * Math.exp(-seconds / DIRECT_SECONDS) + Math.exp(-seconds / decaySeconds) + 0.001);
                sum += powers[tap] * farChannels;
            }
            for (int row = 0; row < rows; row++) {
                for (int block = 0; block < taps / lags; block++) {
                    profile[row][block * bands + k] = (float) (powers[block * lags + row % lags] / sum);
                }
            }
        }
        return profile;
    }
}
