package dev.polyband.level;

import dev.polyband.Encoding;
import dev.polyband.internal.Checks;
import java.util.Arrays;

/**
 * Holds the true peak of a stream under a ceiling, by one gain for all channels. Audio that stays below is only delayed.
 *
 * <pre>{@code
 * Limiter limiter = new Limiter(48_000, 2, -1);
 * float[][] audio = new float[2][128]; // one array a channel
 * limiter.process(audio, 0, audio, 0, 128); // comes out limiter.latencySamples() late
 * }</pre>
 *
 * <p>The gain falls during the look-ahead, and stays down for 25 ms, so that it does not follow the waves of a bass. The output is
 * bit-identical however the input is cut. For one thread at a time; once constructed, it allocates nothing.
 */
public final class Limiter {
    /** The look-ahead where none is given, which suits live sound. */
    public static final double LOOKAHEAD_MS = 2;

    /** The release where none is given. */
    public static final double RELEASE_MS = 100;

    /** Half a period of 20 Hz. */
    private static final double HOLD_MS = 25;

    /** Where latency costs nothing, a slower fall is heard less. */
    private static final double FILE_LOOKAHEAD_MS = 5;

    /** The gain is level for this long before a peak, since the samples around a peak shape it. */
    private static final int LEVEL_SAMPLES = 8;

    private static final int LEAST_LATENCY = 64;
    private static final int CHUNK = 256;

    /** For {@code StrictMath.exp}, since its {@code pow} allocates. */
    private static final double LOG_10 = StrictMath.log(10);

    private final double rateHz;
    private float ceiling;
    private final int latency;
    private final GainPath path;
    private final PeakFollower[] followers;

    /** For each channel, the samples that are still to come out, and then a chunk of new ones. */
    private final float[][] lines;

    /** A chunk's peaks, which become its gains. Between chunks, it is all 0. */
    private final float[] work = new float[CHUNK];

    private volatile float gain = 1;
    private float leastGain = 1;

    /** Makes a limiter with a ceiling in dBTP, and the usual times. */
    public Limiter(double sampleRateHz, int channels, double ceilingDb) {
        this(sampleRateHz, channels, ceilingDb, LOOKAHEAD_MS, RELEASE_MS);
    }

    /**
     * Makes a limiter with times of its own.
     *
     * @param lookaheadMs its latency, which it keeps from 64 to 16384 samples
     * @param releaseMs the time in which the gain rises by 10 dB, from 1 ms up. Below 100 ms, the wait before that shrinks
     *     alike, which is louder, and distorts deep bass
     */
    public Limiter(double sampleRateHz, int channels, double ceilingDb, double lookaheadMs, double releaseMs) {
        this(sampleRateHz, channels, true, amplitude(ceilingDb), amplitude(ceilingDb), lookaheadMs, releaseMs);
    }

    private Limiter(
            double rateHz,
            int channels,
            boolean betweenSamples,
            float threshold,
            float ceiling,
            double lookaheadMs,
            double releaseMs) {
        if (!(rateHz > 0 && rateHz <= Integer.MAX_VALUE && lookaheadMs >= 0 && releaseMs >= 1)) {
            throw new IllegalArgumentException("the rate, the look-ahead or the release is too low: " + rateHz + " Hz, "
                    + lookaheadMs + " ms, " + releaseMs + " ms");
        }
        this.rateHz = rateHz;
        this.ceiling = ceiling;
        latency =
                (int) Math.max(LEAST_LATENCY, Math.min(GainPath.LONGEST_RAMP, Math.rint(lookaheadMs * rateHz / 1000)));
        double rise = rise(releaseMs);
        path = new GainPath(
                latency - TruePeak.REACH - LEVEL_SAMPLES, holdSamples(releaseMs), holdSamples(RELEASE_MS), rise);
        lines = new float[Checks.inRange("channels", channels, 1, 1024)][latency + CHUNK];
        followers = new PeakFollower[channels];
        Arrays.setAll(followers, c -> new PeakFollower(betweenSamples, threshold, 1 / rise));
    }

    /** Changes the ceiling and the release for the samples that come in next. */
    public void tune(double ceilingDb, double releaseMs) {
        if (!(releaseMs >= 1)) {
            throw new IllegalArgumentException("the release must be at least 1 ms, not " + releaseMs);
        }
        ceiling = amplitude(ceilingDb);
        double rise = rise(releaseMs);
        path.tune(holdSamples(releaseMs), rise);
        for (PeakFollower follower : followers) {
            follower.tune(ceiling, 1 / rise);
        }
    }

    private double rise(double releaseMs) {
        return StrictMath.exp(LOG_10 * 0.5 / (releaseMs * rateHz / 1000));
    }

    private int holdSamples(double releaseMs) {
        return (int) (HOLD_MS * Math.min(1, releaseMs / RELEASE_MS) * rateHz / 1000) + 2 * TruePeak.REACH;
    }

    private static float amplitude(double ceilingDb) {
        if (!(Math.abs(ceilingDb) <= 120)) {
            throw new IllegalArgumentException("the ceiling must be from -120 to 120 dB, not " + ceilingDb);
        }
        return (float) StrictMath.exp(LOG_10 * ceilingDb / 20);
    }

    /**
     * Makes a limiter that acts only on samples which would round to beyond full scale in an integer encoding, and brings those just
     * within it. It looks 5 ms ahead.
     */
    public static Limiter ofOvers(double sampleRateHz, int channels, Encoding encoding) {
        double step = Math.scalb(1.0, 1 - Math.min(24, encoding.bits()));
        // The highest integer is a step below 1, and dither may add another.
        return new Limiter(
                sampleRateHz,
                channels,
                false,
                (float) (1 + step / 2),
                (float) (1 - 2 * step),
                FILE_LOOKAHEAD_MS,
                RELEASE_MS);
    }

    /** Returns how much later a sample leaves than it entered. */
    public int latencySamples() {
        return latency;
    }

    /** Takes any number of samples, and gives as many. {@code output} may be {@code input}, at the same offset. */
    public void process(float[][] input, int inputOffset, float[][] output, int outputOffset, int length) {
        Checks.audio(input, lines.length, inputOffset, length);
        Checks.audio(output, lines.length, outputOffset, length);
        for (int done = 0; done < length; done += CHUNK) {
            int count = Math.min(CHUNK, length - done);
            boolean acts = take(input, inputOffset + done, count) || !path.isAtRest();
            if (acts) {
                turnDown(count);
            }
            for (int c = 0; c < lines.length; c++) {
                System.arraycopy(lines[c], 0, output[c], outputOffset + done, count);
                System.arraycopy(lines[c], count, lines[c], 0, latency);
            }
        }
    }

    /** Tells whether the new samples show a peak that needs a lower gain. */
    private boolean take(float[][] input, int offset, int count) {
        boolean over = false;
        for (int c = 0; c < lines.length; c++) {
            System.arraycopy(input[c], offset, lines[c], latency, count);
            over |= followers[c].follow(lines[c], latency, count, work);
        }
        return over;
    }

    private void turnDown(int count) {
        float[] gains = work;
        path.follow(gains, count, ceiling);
        for (float[] line : lines) {
            for (int n = 0; n < count; n++) {
                line[n] *= gains[n];
            }
        }
        for (int n = 0; n < count; n++) {
            if (gains[n] < leastGain) {
                leastGain = gains[n];
            }
        }
        gain = gains[count - 1];
        Arrays.fill(gains, 0, count, 0);
    }

    /** Returns by how many dB the latest sample was turned down. Any thread may ask. */
    public double reductionDb() {
        return 20 * Math.log10(1.0 / gain);
    }

    /** Returns the most that any sample was turned down since the last {@link #reset}, which is 0 if none was changed. */
    public double mostReductionDb() {
        return 20 * Math.log10(1.0 / leastGain);
    }

    /** Forgets the audio. */
    public void reset() {
        for (float[] line : lines) {
            Arrays.fill(line, 0);
        }
        for (PeakFollower follower : followers) {
            follower.reset();
        }
        path.reset();
        gain = 1;
        leastGain = 1;
    }

    /**
     * Goes on from where another limiter is, so that its ceiling or release can be changed without a gap.
     *
     * @return false, with nothing changed, if the two differ in rate, channels or latency
     */
    public boolean takeOver(Limiter other) {
        if (other.rateHz != rateHz || other.lines.length != lines.length || other.latency != latency) {
            return false;
        }
        for (int c = 0; c < lines.length; c++) {
            System.arraycopy(other.lines[c], 0, lines[c], 0, latency);
            followers[c].takeOver(other.followers[c]);
        }
        path.copy(other.path);
        gain = other.gain;
        return true;
    }
}
