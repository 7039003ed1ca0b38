package dev.polyband.effects;

import dev.polyband.SubbandLayout;
import java.util.Arrays;

/**
 * Finds the mains frequency, in spite of other sound. It allocates nothing once it is made.
 *
 * <p>Each of the first harmonics is moved to 0 Hz, low-passed and sampled slowly. Ten times a second, the last second or
 * so of these samples is searched for the frequency at which the harmonics together are steadiest. Samples count for less
 * the louder they are, so that speech and music over the hum count for little. These scores are summed over many
 * seconds, which tells the mains from a held note. A Kalman filter then weighs each finding that agrees with the sum by how
 * clear it was, so the frequency holds while the hum is drowned.
 */
final class MainsTracker {
    static final int HARMONICS = 10;

    /** How far from the nominal frequency it searches. */
    static final double REACH_HZ = 0.6;

    private static final int CANDIDATES = 49;
    private static final double STEP_HZ = 2 * REACH_HZ / (CANDIDATES - 1);
    private static final int MOST_CHANNELS = 8;
    private static final double SLOW_RATE_HZ = 40;
    private static final double WINDOW_SECONDS = 1.2;
    private static final double LEAST_SECONDS = 0.4;
    private static final double SEARCH_SECONDS = 0.1;

    /** One-pole low-passes in a row, which keep the next harmonic out. */
    private static final int POLES = 6;

    private static final double POLE_HZ = 9;

    /** How fast the mains may wander, in Hz² a second. */
    private static final double WANDER = 2e-5;

    /** The share of a harmonic's power that must be steady for it to count. Noise alone seldom reaches this. */
    private static final double STEADY = 0.5;

    // What is added to a line's unsteady share, which limits its say: in finding the peak, and in placing it.
    private static final double COARSE_REST = 0.1;
    private static final double FINE_REST = 1e-3;

    /** A harmonic with less than this share unsteady is clear. */
    private static final double CLEAR_REST = 0.1;

    /** How long the scores are summed. The mains outlasts a note. */
    private static final double MEMORY_SECONDS = 20;

    /** The share of the best sum that a frequency needs to be believed. */
    private static final double PLAUSIBLE = 0.9;

    // What a frequency scores for lying as near to the nominal one as a grid's usually does.
    private static final double USUAL = 0.3;
    private static final double USUAL_HZ = 0.05;

    private final double[] scores = new double[CANDIDATES];
    private final double[] evidence = new double[CANDIDATES];
    private int clearHarmonics;
    private long searches;
    private long clearSearches;
    private boolean fundamentalIsClear;
    private long fundamentalSearches;

    private final double nominalHz;
    private final int[] bands;
    private final double frameRateHz;
    private final int framesASample;
    private final double slowRateHz;
    private final int samplesASearch;
    private final double pole;

    /** A line is one harmonic of one channel. These are by line, with the two parts in turn. */
    private final double[][] lowPasses;

    /** Oldest first. */
    private final double[][] past;

    private final double[][] weighted;

    /** By line: the weighted power, of which a steady tone would have all. */
    private final double[] totals;

    private final double[] turnRe;
    private final double[] turnIm;

    private long frames;
    private int filled;
    private double offsetHz;
    private double variance;

    /** How sharply the last {@link #score} peaks, if it is at a peak: the inverse of the frequency's variance. */
    private double sharpness;

    /** {@code bands} holds the band of each harmonic, from the first on. */
    MainsTracker(double nominalHz, int[] bands, SubbandLayout layout) {
        this.nominalHz = nominalHz;
        this.bands = bands;
        frameRateHz = layout.frameRateHz();
        framesASample = (int) Math.max(1, frameRateHz / SLOW_RATE_HZ);
        slowRateHz = frameRateHz / framesASample;
        samplesASearch = (int) Math.max(1, Math.round(SEARCH_SECONDS * slowRateHz));
        pole = Levels.smoothing(1000 / (2 * Math.PI * POLE_HZ), frameRateHz);
        int lines = Math.min(MOST_CHANNELS, layout.channels()) * bands.length;
        lowPasses = new double[lines][2 * POLES];
        past = new double[lines][2 * (int) (WINDOW_SECONDS * slowRateHz)];
        weighted = new double[lines][2 * (int) (WINDOW_SECONDS * slowRateHz)];
        totals = new double[lines];
        turnRe = new double[bands.length];
        turnIm = new double[bands.length];
        reset();
    }

    double hz() {
        return nominalHz + offsetHz;
    }

    /** Takes one frame of one channel. */
    void listen(int channel, float[] real, float[] imag) {
        for (int h = 0; h < bands.length && channel < MOST_CHANNELS; h++) {
            double re = real[bands[h]] * turnRe[h] - imag[bands[h]] * turnIm[h];
            double im = real[bands[h]] * turnIm[h] + imag[bands[h]] * turnRe[h];
            double[] state = lowPasses[channel * bands.length + h];
            for (int i = 0; i < state.length; i += 2) {
                re = state[i] += pole * (re - state[i]);
                im = state[i + 1] += pole * (im - state[i + 1]);
            }
        }
    }

    /** Ends a frame, and tells whether the frequency was estimated anew. */
    boolean advance() {
        frames++;
        turn();
        if (frames % framesASample != 0) {
            return false;
        }
        for (int line = 0; line < past.length; line++) {
            double[] state = lowPasses[line];
            for (int i = 0; i < state.length; i++) {
                state[i] = Math.abs(state[i]) < Levels.TINY ? 0 : state[i];
            }
            System.arraycopy(past[line], 2, past[line], 0, past[line].length - 2);
            System.arraycopy(state, state.length - 2, past[line], past[line].length - 2, 2);
        }
        filled = Math.min(filled + 1, (int) (WINDOW_SECONDS * slowRateHz));
        if (frames / framesASample % samplesASearch != 0 || filled < LEAST_SECONDS * slowRateHz) {
            return false;
        }
        search();
        return true;
    }

    private void turn() {
        double cycles = frames * (nominalHz / frameRateHz);
        double angle = -2 * Math.PI * (cycles - Math.rint(cycles));
        double cos = Math.cos(angle);
        double sin = Math.sin(angle);
        double re = 1;
        double im = 0;
        for (int h = 0; h < bands.length; h++) {
            turnRe[h] = re * cos - im * sin;
            turnIm[h] = re * sin + im * cos;
            re = turnRe[h];
            im = turnIm[h];
        }
    }

    private void search() {
        weigh();
        int latest = 0;
        for (int i = 0; i < CANDIDATES; i++) {
            scores[i] = score(candidateHz(i), COARSE_REST);
            latest = scores[i] > scores[latest] ? i : latest;
        }
        double found = refine(candidateHz(latest));
        searches++;
        clearSearches += clearHarmonics >= 2 ? 1 : 0;
        fundamentalSearches += fundamentalIsClear ? 1 : 0;
        // Three clear harmonics are no note of music. If the past says otherwise, the mains has jumped, as at a splice.
        double kept = clearHarmonics >= 3 && scores[latest] > 2 * score(offsetHz, COARSE_REST)
                ? 0
                : 1 - SEARCH_SECONDS / MEMORY_SECONDS;
        int likeliest = 0;
        for (int i = 0; i < CANDIDATES; i++) {
            evidence[i] = kept * evidence[i] + scores[i] + USUAL / (1 + Math.pow(candidateHz(i) / USUAL_HZ, 2));
            likeliest = evidence[i] > evidence[likeliest] ? i : likeliest;
        }
        double plausible = PLAUSIBLE * evidence[likeliest];
        if (evidenceAt(offsetHz) < plausible) {
            offsetHz = candidateHz(likeliest);
            variance = STEP_HZ * STEP_HZ;
        }
        variance += WANDER * samplesASearch / slowRateHz;
        found = refine(evidenceAt(found) < plausible ? offsetHz : found);
        if (evidenceAt(found) >= plausible) {
            double gain = variance * sharpness / (1 + variance * sharpness);
            offsetHz = Math.max(-REACH_HZ, Math.min(REACH_HZ, offsetHz + gain * (found - offsetHz)));
            variance *= 1 - gain;
        }
    }

    private static double candidateHz(int index) {
        return index * STEP_HZ - REACH_HZ;
    }

    private double evidenceAt(double hz) {
        return evidence[(int) Math.max(0, Math.min(CANDIDATES - 1, Math.rint((hz + REACH_HZ) / STEP_HZ)))];
    }

    /** Climbs to the nearest peak of the score, up to two steps away, and leaves that peak's figures behind. */
    private double refine(double startHz) {
        double found = startHz;
        double best = score(found, FINE_REST);
        for (double step = STEP_HZ; step > 1e-4; step /= 2) {
            double below = score(found - step, FINE_REST);
            double above = score(found + step, FINE_REST);
            if (Math.max(below, above) > best) {
                best = Math.max(below, above);
                found += above > below ? step : -step;
            }
        }
        score(found, FINE_REST);
        return found;
    }

    /** Returns the share of the time in which it has heard two harmonics clearly. */
    double clearShare() {
        return clearSearches / Math.max((double) searches, 1 / SEARCH_SECONDS);
    }

    /** Returns the same for the fundamental alone. */
    double fundamentalShare() {
        return fundamentalSearches / Math.max((double) searches, 1 / SEARCH_SECONDS);
    }

    /** Tapers the window, and divides each sample by the power around it. */
    private void weigh() {
        for (int line = 0; line < past.length; line++) {
            double[] x = past[line];
            int start = x.length - 2 * filled;
            double mean = 0;
            for (int i = start; i < x.length; i++) {
                mean += x[i] * x[i] / filled;
            }
            double weights = 0;
            double energy = 0;
            for (int i = start; i < x.length; i += 2) {
                double power = 1e-4 * mean + 1e-30;
                int from = Math.max(start, i - 4);
                int to = Math.min(x.length, i + 6);
                for (int j = from; j < to; j++) {
                    power += 2 * x[j] * x[j] / (to - from);
                }
                double along = (i - start + 1.0) / (2 * filled);
                double weight = along * (1 - along) / power;
                weighted[line][i] = weight * x[i];
                weighted[line][i + 1] = weight * x[i + 1];
                weights += weight;
                energy += weight * (x[i] * x[i] + x[i + 1] * x[i + 1]);
            }
            totals[line] = weights * energy + Double.MIN_NORMAL;
        }
    }

    /** Returns the evidence for a frequency: the sum of {@code −log(1 − s)}, where {@code s} is each line's steady share. */
    private double score(double candidateHz, double leastRest) {
        clearHarmonics = 0;
        double product = 1;
        double seconds = filled / slowRateHz;
        sharpness = 0;
        for (int h = 0; h < bands.length; h++) {
            double cos = Math.cos(2 * Math.PI * (h + 1) * candidateHz / slowRateHz);
            double sin = -Math.sin(2 * Math.PI * (h + 1) * candidateHz / slowRateHz);
            boolean clear = false;
            for (int line = h; line < past.length; line += bands.length) {
                double[] x = weighted[line];
                double re = 0;
                double im = 0;
                for (int i = x.length - 2; i >= x.length - 2 * filled; i -= 2) {
                    double next = re * cos - im * sin + x[i];
                    im = re * sin + im * cos + x[i + 1];
                    re = next;
                }
                double rest = Math.max(0, 1 - (re * re + im * im) / totals[line]) + leastRest;
                clear |= rest < CLEAR_REST + leastRest;
                product *= rest;
                sharpness +=
                        (h + 1) * (h + 1) * seconds * seconds * seconds * Math.max(0, (1 - STEADY) / rest - 1) * 10;
            }
            clearHarmonics += clear ? 1 : 0;
            fundamentalIsClear = h == 0 ? clear : fundamentalIsClear;
        }
        return -Math.log(product) * bands.length / Math.max(1, past.length);
    }

    /** Goes on from a tracker of the same mains, and tells whether it was one. */
    boolean takeOver(MainsTracker old) {
        if (old.nominalHz != nominalHz) {
            return false;
        }
        for (int line = 0; line < past.length; line++) {
            System.arraycopy(old.lowPasses[line], 0, lowPasses[line], 0, 2 * POLES);
            System.arraycopy(old.past[line], 0, past[line], 0, past[line].length);
        }
        System.arraycopy(old.evidence, 0, evidence, 0, CANDIDATES);
        searches = old.searches;
        clearSearches = old.clearSearches;
        fundamentalSearches = old.fundamentalSearches;
        frames = old.frames;
        filled = old.filled;
        offsetHz = old.offsetHz;
        variance = old.variance;
        turn();
        return true;
    }

    void reset() {
        for (int line = 0; line < past.length; line++) {
            Arrays.fill(lowPasses[line], 0);
            Arrays.fill(past[line], 0);
        }
        Arrays.fill(evidence, 0);
        searches = 0;
        clearSearches = 0;
        fundamentalSearches = 0;
        frames = 0;
        filled = 0;
        offsetHz = 0;
        variance = REACH_HZ * REACH_HZ / 4;
        turn();
    }
}
