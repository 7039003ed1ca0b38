package dev.polyband.level;

import dev.polyband.Speakers;
import dev.polyband.internal.Checks;
import java.util.Arrays;

/**
 * Measures loudness and true peak by ITU-R BS.1770, with the readings of EBU R 128.
 *
 * <pre>{@code
 * LoudnessMeter meter = new LoudnessMeter(48_000, 2, 0);
 * float[][] audio = new float[2][48_000]; // one array a channel
 * meter.add(audio, 0, 48_000);
 * System.out.println(meter.integratedLufs() + " LUFS, " + meter.truePeakDb() + " dBTP");
 * }</pre>
 *
 * <p>It allocates nothing once constructed, however long the stream is, and its readings do not depend on how that is cut. One thread
 * at a time adds and resets. Any thread may read, and may then miss the latest 100 ms. Silence reads as negative infinity.
 */
public final class LoudnessMeter {
    // Time is counted in cells of 10 ms.
    private static final int CELLS_A_SECOND = 100;
    private static final int STEP_CELLS = 10;
    private static final int MOMENTARY_CELLS = 40;
    private static final int SHORT_TERM_CELLS = 300;

    private static final int CHUNK = 256;
    private static final int KEPT = PeakFollower.HISTORY;

    // Speakers, as bits of WAV's channel mask.
    private static final int LFE = 0x8;
    private static final int BACK = 0x30;
    private static final int SIDE = 0x600;

    private final double rateHz;
    private final double[] weights;
    private final KWeighting[] filters;
    private final double[] energies = new double[SHORT_TERM_CELLS];
    private final Windows momentaryWindows = new Windows();
    private final Windows shortTermWindows = new Windows();

    /** For each channel, the samples that the next gaps need, and then a chunk of new ones. */
    private final float[][] lines;

    private final PeakFollower[] followers;
    private final float[] unreadJumps = new float[CHUNK];
    private long frames;
    private long cells;

    private volatile double momentaryPower;
    private volatile double shortTermPower;
    private volatile double peak;

    /**
     * Makes a meter for one stream.
     *
     * @param channelMask the speakers, as WAV numbers them. The LFE adds no loudness, and the pair beside the listener adds 1.5 dB
     *     more than the others. For 0, up to eight channels are taken to be in FLAC's order, so six are 5.1
     */
    public LoudnessMeter(double sampleRateHz, int channels, int channelMask) {
        if (!(sampleRateHz > 0 && Double.isFinite(sampleRateHz))) {
            throw new IllegalArgumentException("the sample rate must be positive, not " + sampleRateHz);
        }
        rateHz = sampleRateHz;
        lines = new float[Checks.inRange("channels", channels, 1, 1024)][KEPT + CHUNK];
        weights = weights(channels, Speakers.maskOf(channels, channelMask));
        filters = new KWeighting[channels];
        Arrays.setAll(filters, c -> new KWeighting(sampleRateHz));
        followers = new PeakFollower[channels];
        Arrays.setAll(followers, c -> new PeakFollower(true, 0, 1));
    }

    /** The back pair stands beside the listener unless there is a side pair. A lone channel is mono, whatever it is called. */
    private static double[] weights(int channels, int mask) {
        int beside = (mask & SIDE) == 0 ? BACK : SIDE;
        double[] weights = new double[channels];
        int left = channels == 1 ? 0 : mask;
        for (int c = 0; c < channels; c++) {
            int speaker = Integer.lowestOneBit(left);
            left ^= speaker;
            weights[c] = speaker == LFE ? 0 : (speaker & beside) != 0 ? 1.41 : 1;
        }
        return weights;
    }

    /** Hears more of the stream, from one array a channel. */
    public void add(float[][] audio, int offset, int length) {
        Checks.audio(audio, lines.length, offset, length);
        for (int done = 0, count; done < length; done += count) {
            count = (int) Math.min(Math.min(CHUNK, length - done), framesIn(cells + 1) - frames);
            for (int c = 0; c < lines.length; c++) {
                filters[c].add(audio[c], offset + done, count);
                findPeak(followers[c], lines[c], audio[c], offset + done, count);
            }
            frames += count;
            if (frames == framesIn(cells + 1)) {
                endCell();
            }
        }
    }

    private long framesIn(long cellCount) {
        return (long) Math.ceil(cellCount * rateHz / CELLS_A_SECOND);
    }

    private void findPeak(PeakFollower follower, float[] line, float[] samples, int offset, int count) {
        System.arraycopy(samples, offset, line, KEPT, count);
        if (follower.follow(line, KEPT, count, unreadJumps)) {
            peak = Math.max(peak, follower.envelope());
        }
        System.arraycopy(line, count, line, 0, KEPT);
    }

    private void endCell() {
        double energy = 0;
        for (int c = 0; c < filters.length; c++) {
            energy += weights[c] * filters[c].takeEnergy();
        }
        energies[(int) (cells++ % SHORT_TERM_CELLS)] = energy;
        momentaryPower = power(MOMENTARY_CELLS);
        shortTermPower = power(SHORT_TERM_CELLS);
        if (cells % STEP_CELLS == 0 && cells >= MOMENTARY_CELLS) {
            momentaryWindows.add(momentaryPower);
        }
        if (cells % STEP_CELLS == 0 && cells >= SHORT_TERM_CELLS) {
            shortTermWindows.add(shortTermPower);
        }
    }

    private double power(int windowCells) {
        double energy = 0;
        int at = (int) (cells % SHORT_TERM_CELLS);
        for (int i = 0; i < windowCells; i++) {
            at = (at == 0 ? SHORT_TERM_CELLS : at) - 1;
            energy += energies[at];
        }
        return energy * CELLS_A_SECOND / (windowCells * rateHz);
    }

    /** Returns the loudness of the last 400 ms. It moves on every 10 ms. */
    public double momentaryLufs() {
        return Windows.lufs(momentaryPower);
    }

    /** Returns the loudness of the last 3 s. */
    public double shortTermLufs() {
        return Windows.lufs(shortTermPower);
    }

    /** Returns the loudness of the whole, without its pauses. It is negative infinity until some 400 ms were above -70 LUFS. */
    public double integratedLufs() {
        return momentaryWindows.gatedLufs(10);
    }

    /** Returns the loudness range of EBU Tech 3342, which is 0 for the first 3 s. */
    public double rangeLu() {
        return shortTermWindows.spreadLu(20, 0.1, 0.95);
    }

    /** Returns the highest true peak of any channel, in dBTP. */
    public double truePeakDb() {
        return 20 * Math.log10(peak);
    }

    /** Forgets the audio. */
    public void reset() {
        for (int c = 0; c < lines.length; c++) {
            filters[c].reset();
            followers[c].reset();
            Arrays.fill(lines[c], 0);
        }
        Arrays.fill(energies, 0);
        momentaryWindows.clear();
        shortTermWindows.clear();
        frames = 0;
        cells = 0;
        momentaryPower = 0;
        shortTermPower = 0;
        peak = 0;
    }
}
