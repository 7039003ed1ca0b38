package dev.polyband.effects.internal.hum;

import dev.polyband.SubbandLayout;
import dev.polyband.effects.internal.common.Levels;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * Finds the frequency and the strength of a hum, in spite of other sound. It allocates nothing once it is made.
 *
 * <p>Up to five times a second, each candidate frequency is scored by how steady its first harmonics have been, as {@link MainsLines}
 * measures it. The scores are averaged over many seconds, which tells the mains from a held note. Once a candidate is believed,
 * a Kalman filter follows the peak nearest to it, and weighs each finding by how clear it was. So the frequency holds while the
 * hum is drowned.
 */
final class MainsTracker {
    /** How far from a nominal frequency it searches. */
    static final double REACH_HZ = 2;

    private static final int HARMONICS = 10;
    private static final double STEP_HZ = 0.0125;
    private static final int STEPS = (int) Math.round(REACH_HZ / STEP_HZ);
    private static final int MOST_CHANNELS = 8;
    private static final int SAMPLES_A_SEARCH = 5;

    /** A full window changes slowly, so then one round of scores serves for this many searches. */
    private static final int SEARCHES_A_ROUND = 3;

    private static final double LEAST_SECONDS = 0.3;
    private static final double MEMORY_SECONDS = 8;

    /** Is added to a harmonic's unsteady share, which limits its say. */
    private static final double COARSE_REST = 0.1;

    private static final double FINE_REST = 1e-3;

    /** The score of a harmonic that noise seldom reaches. Its mean is 1. */
    private static final double CHANCE = 3;

    /** The score that proves a hum at a nominal frequency, and what each Hz away from there adds. */
    private static final double PROOF = 7;

    private static final double PROOF_A_HZ = 5;

    /** The share of the proof that moves notches which are always on, and so lose nothing by a guess. */
    private static final double GUESS = 0.3;

    /** The share of the proof under which a hum that was believed is in doubt. */
    private static final double DOUBT = 0.4;

    /** The share of the proof that a channel needs by itself, once the hum is proved. */
    private static final double OWN = 0.7;

    // Further off than a grid usually is, one harmonic needs this steady share to count alone. A repeated bass note has
    // less.
    private static final double USUAL_HZ = 0.5;
    private static final double ALONE = 0.6;

    /** Further off than this lie the notes G, B flat and B, so there it takes twice the proof, and odd harmonics. */
    private static final double NOTES_HZ = 0.85;

    /** The share of the strongest harmonic's power that one may have without being heard. */
    private static final double HIDDEN = 0.03;

    /** A hum that has just been found counts as this much stronger, so that its notches settle quickly. */
    private static final double NEW = 100;

    private static final double NEW_SECONDS = 1.6;

    /** How fast the mains may wander, in Hz² a second. */
    private static final double WANDER = 2e-5;

    /** How far it may jump at a splice, and be followed at once. */
    private static final double JUMP_HZ = 0.6;

    private final double toldHz;
    private final double[] nominalsHz;
    private final MainsLines[] channels;
    private final int framesASample;
    private final int risingFrames;
    private final double searchSeconds;

    /** By nominal frequency, and then by step: the mean score, as a multiple of the proof. */
    private final double[] evidence;

    /** By candidate, and then by harmonic: the place of its rough share. */
    private final int[] places;

    /** By channel, and by harmonic from 1. */
    private final double[][] powers;

    // By harmonic, from 1.
    private final double[] scores = new double[HARMONICS + 1];
    private final double[] shares = new double[HARMONICS + 1];

    private long frames;
    private double weightHeard;
    private double provedSeconds;
    private double hz;
    private double variance;

    /** {@code toldHz} is the nominal frequency, or 0 for either of the world's. */
    MainsTracker(double toldHz, SubbandLayout layout) {
        this.toldHz = toldHz;
        nominalsHz =
                DoubleStream.of(toldHz, 50, 60).filter(f -> f > 0).distinct().toArray();
        channels = new MainsLines[Math.min(MOST_CHANNELS, layout.channels())];
        Arrays.setAll(channels, c -> new MainsLines(40, HARMONICS * (Math.max(60, toldHz) + REACH_HZ), layout));
        framesASample = MainsLines.framesASample(layout);
        risingFrames = (int) Math.ceil(MainsLines.FILTER_SECONDS * layout.frameRateHz()) + risingFrames(layout);
        searchSeconds = SAMPLES_A_SEARCH * framesASample / layout.frameRateHz();
        evidence = new double[nominalsHz.length * (2 * STEPS + 1)];
        places = new int[evidence.length * HARMONICS];
        for (MainsLines lines : channels) {
            Arrays.setAll(places, i -> lines.watch((i % HARMONICS + 1) * candidateHz(i / HARMONICS)));
        }
        powers = new double[channels.length][HARMONICS + 1];
        reset();
    }

    /** Returns the frames that a sound takes to fill the bank's filters. */
    static int risingFrames(SubbandLayout layout) {
        return layout.filters(0).analysis().length / layout.bands().get(0).decimation() + 1;
    }

    /** Returns the frequency of the hum. Until it has found one, that is the one it was told, or 0. */
    double hz() {
        return hz;
    }

    /** Returns the most power that any channel has of a harmonic. */
    double power(int harmonic) {
        double most = 0;
        for (int channel = 0; channel < powers.length; channel++) {
            most = Math.max(most, power(channel, harmonic));
        }
        return most;
    }

    /** Returns the power to expect of a harmonic, in its band. One above those it measures may be like the upper of them. */
    double power(int channel, int harmonic) {
        if (channel >= powers.length) {
            return power(harmonic);
        }
        double most = 0;
        for (int h = 1; h <= HARMONICS; h++) {
            boolean alike = harmonic > HARMONICS ? 2 * h > HARMONICS : h == harmonic;
            most = Math.max(most, (alike ? 1 : HIDDEN) * powers[channel][h]);
        }
        return provedSeconds < NEW_SECONDS ? NEW * most : most;
    }

    /** Returns the frequency of a hum that it hears out of its reach, or 0. */
    double missedHz() {
        int best = likeliest(evidence.length);
        return best >= eligible() && evidence[best] > 2 && Math.abs(candidateHz(best) - toldHz) > REACH_HZ
                ? candidateHz(best)
                : 0;
    }

    /** Returns how many of the lowest bands it reads. */
    int bandCount() {
        return channels[0].bandCount();
    }

    /** Takes one frame of one channel. */
    void listen(int channel, float[] real, float[] imag) {
        if (channel < channels.length) {
            channels[channel].listen(real, imag);
        }
    }

    /** Ends a frame, and tells whether the hum was estimated anew. */
    boolean advance() {
        long since = ++frames - risingFrames;
        if (since < 0 || since % framesASample != 0) {
            return false;
        }
        int searches = window(0, true).isFull() ? SEARCHES_A_ROUND : 1;
        int parts = searches * SAMPLES_A_SEARCH;
        int part = (int) (since / framesASample % parts);
        for (MainsLines lines : channels) {
            lines.sample();
            lines.judge(part, parts);
        }
        if ((part + 1) % SAMPLES_A_SEARCH > 0 || window(0, true).seconds() < LEAST_SECONDS) {
            return false;
        }
        if (part == parts - 1) {
            scoreAll(searches);
        }
        search();
        return true;
    }

    private MainsLines.Window window(int channel, boolean isLong) {
        return isLong ? channels[channel].longWindow : channels[channel].shortWindow;
    }

    private double candidateHz(int index) {
        return nominalsHz[index / (2 * STEPS + 1)] + (index % (2 * STEPS + 1) - STEPS) * STEP_HZ;
    }

    /** Returns how many candidates it may choose from. The rest serve {@link #missedHz}. */
    private int eligible() {
        return toldHz > 0 ? 2 * STEPS + 1 : evidence.length;
    }

    private int likeliest(int count) {
        int best = 0;
        for (int i = 1; i < count; i++) {
            best = evidence[i] > evidence[best] ? i : best;
        }
        return best;
    }

    private int indexOf(double mainsHz) {
        int nominal = toldHz > 0 || mainsHz < 55 ? 0 : 1;
        int step = (int) Math.round((mainsHz - nominalsHz[nominal]) / STEP_HZ);
        return nominal * (2 * STEPS + 1) + STEPS + Math.max(-STEPS, Math.min(STEPS, step));
    }

    /** Scores all candidates, on behalf of some searches. */
    private void scoreAll(int searches) {
        double weight = searches * window(0, true).seconds() / MainsLines.LONG_SECONDS;
        weightHeard = Math.min(weightHeard + weight, MEMORY_SECONDS / searchSeconds);
        for (int i = 0; i < evidence.length; i++) {
            evidence[i] += weight / weightHeard * (proof(i, 0, channels.length) - evidence[i]);
        }
    }

    private void search() {
        int best = likeliest(eligible());
        if (evidence[best] > (toldHz > 0 ? GUESS : 1) && (hz == 0 || evidence[indexOf(hz)] < 0.85 * evidence[best])) {
            moveTo(candidateHz(best));
        }
        if (provedSeconds < MainsLines.LONG_SECONDS) {
            doubt();
        }
        if (hz > 0) {
            followJump();
            variance += WANDER * searchSeconds;
            follow(true);
            follow(false);
            measure();
        }
    }

    /**
     * Returns a candidate's score in a range of channels, as a multiple of the proof. Harmonics that all belong to one higher note do
     * not count.
     */
    private double proof(int index, int firstChannel, int endChannel) {
        double values = window(0, true).values();
        double offHz = Math.abs(index % (2 * STEPS + 1) - STEPS) * STEP_HZ;
        float least = (float) (CHANCE / values);
        double sum = 0;
        double note = 0;
        for (int h = 1; h <= HARMONICS; h++) {
            float share = 0;
            for (int c = firstChannel; c < endChannel; c++) {
                float own = channels[c].roughShare(places[index * HARMONICS + h - 1]);
                if (own >= least) {
                    share = Math.max(share, own);
                }
            }
            scores[h] = 0;
            if (share > 0) {
                scores[h] = Math.max(0, -values * logRest(share, COARSE_REST) - CHANCE);
                sum += scores[h];
                note = share < ALONE && offHz > USUAL_HZ ? Math.max(note, scores[h]) : note;
            }
        }
        for (int root = offHz < NOTES_HZ ? 3 : 2; root <= HARMONICS && sum > 0; root++) {
            double partials = 0;
            for (int h = root; h <= HARMONICS; h += root) {
                partials += scores[h];
            }
            note = Math.max(note, partials);
        }
        return (sum - note) / (PROOF + PROOF_A_HZ * offHz) / (offHz < NOTES_HZ ? 1 : 2);
    }

    private static double logRest(double share, double leastRest) {
        return Levels.powerDb(1 - share * (1 - leastRest)) * (Math.log(10) / 10);
    }

    private void moveTo(double newHz) {
        if (Math.abs(newHz - hz) > JUMP_HZ) {
            forgetPowers();
        }
        hz = newHz;
        variance = 16 * STEP_HZ * STEP_HZ;
    }

    /** Three clear harmonics close by, and none where the hum was, mean that the mains has jumped, as at a splice. */
    private void followJump() {
        double here = score(hz, false, COARSE_REST);
        double best = 2 * here;
        double found = hz;
        for (double off = -JUMP_HZ; off <= JUMP_HZ; off += 3 * STEP_HZ) {
            double there = score(hz + off, false, COARSE_REST);
            found = there > best ? hz + off : found;
            best = Math.max(best, there);
        }
        int clear = 0;
        findShares(found, false, 0, channels.length);
        for (int h = 1; h <= HARMONICS; h++) {
            clear += shares[h] > 0.9 ? 1 : 0;
        }
        if (clear >= 3 && found != hz) {
            moveTo(found);
            Arrays.fill(evidence, 0);
            evidence[indexOf(hz)] = 1;
            for (MainsLines lines : channels) {
                lines.keep(MainsLines.SHORT_SECONDS);
            }
        }
    }

    /** Climbs to the nearest peak of one window's score, and moves there as far as the peak is sharp. */
    private void follow(boolean isLong) {
        double found = hz;
        double best = score(found, isLong, FINE_REST);
        for (double step = 2 * STEP_HZ; step > 1e-4; step /= 2) {
            double below = score(found - step, isLong, FINE_REST);
            double above = score(found + step, isLong, FINE_REST);
            if (Math.max(below, above) > best) {
                best = Math.max(below, above);
                found += above > below ? step : -step;
            }
        }
        // Cramér and Rao's bound for the frequency of tones in noise.
        double seconds = window(0, isLong).seconds();
        double information = 1e-9;
        findShares(found, isLong, 0, channels.length);
        for (int h = 1; h <= HARMONICS; h++) {
            double share = shares[h];
            double ratio = window(0, isLong).values() * share / (1 + FINE_REST - share);
            information += 4 * h * h * seconds * seconds * Math.max(0, ratio - (isLong ? 2 : 10) * CHANCE);
        }
        // A longer window overlaps more with the last one, and tells of an older mains.
        double error = seconds / information + WANDER * seconds * seconds * seconds / 10;
        variance = isLong ? Math.max(variance, (found - hz) * (found - hz)) : variance;
        double gain = variance / (variance + error);
        double nominalHz = nominalsHz[indexOf(hz) / (2 * STEPS + 1)];
        hz = Math.max(nominalHz - REACH_HZ, Math.min(nominalHz + REACH_HZ, hz + gain * (found - hz)));
        variance *= 1 - gain;
    }

    private double score(double mainsHz, boolean isLong, double leastRest) {
        findShares(mainsHz, isLong, 0, channels.length);
        double product = 1;
        for (int h = 1; h <= HARMONICS; h++) {
            product *= 1 - shares[h] * (1 - leastRest);
        }
        return -Math.log(product);
    }

    /** Fills {@link #shares} with the most that each harmonic has in a range of channels. */
    private void findShares(double mainsHz, boolean isLong, int firstChannel, int endChannel) {
        double stepCos = Math.cos(2 * Math.PI * mainsHz / channels[0].rateHz());
        double stepSin = Math.sin(2 * Math.PI * mainsHz / channels[0].rateHz());
        double cos = 1;
        double sin = 0;
        for (int h = 1; h <= HARMONICS; h++) {
            double next = cos * stepCos - sin * stepSin;
            sin = cos * stepSin + sin * stepCos;
            cos = next;
            shares[h] = 0;
            for (int c = firstChannel; c < endChannel; c++) {
                shares[h] = Math.max(shares[h], window(c, isLong).share(h * mainsHz, cos, sin));
            }
        }
    }

    /** A channel's harmonic rises in power only while the hum is proved there, and falls to what its line still has room for. */
    private void measure() {
        int index = indexOf(hz);
        boolean proved = proof(index, 0, channels.length) > 1;
        provedSeconds += power(1) > 0 ? searchSeconds : 0;
        double chance = CHANCE / window(0, true).values();
        for (int c = 0; c < channels.length; c++) {
            boolean hums = proved && proof(index, c, c + 1) > OWN;
            findShares(hz, true, c, c + 1);
            for (int h = 1; h <= HARMONICS; h++) {
                double power = window(c, true).power(h * hz);
                double heard = hums && (shares[h] > 2 * chance || shares[h] > 0.8) ? shares[h] * power : 0;
                powers[c][h] = Math.min((shares[h] + chance) * power, Math.max(powers[c][h], heard));
            }
        }
    }

    /** Goes on from a tracker that was told the same, and tells whether it was one. */
    boolean takeOver(MainsTracker old) {
        if (old.toldHz != toldHz) {
            return false;
        }
        for (int c = 0; c < channels.length; c++) {
            channels[c].copy(old.channels[c]);
            System.arraycopy(old.powers[c], 0, powers[c], 0, HARMONICS + 1);
        }
        System.arraycopy(old.evidence, 0, evidence, 0, evidence.length);
        frames = old.frames;
        weightHeard = old.weightHeard;
        provedSeconds = old.provedSeconds;
        hz = old.hz;
        variance = old.variance;
        return true;
    }

    /** Forgets a hum that all it has heard does not bear out, such as a first long note. */
    void doubt() {
        if (toldHz == 0 && hz > 0 && evidence[indexOf(hz)] < DOUBT) {
            forget();
        }
    }

    private void forget() {
        forgetPowers();
        hz = toldHz;
        variance = STEP_HZ * STEP_HZ;
    }

    private void forgetPowers() {
        for (double[] channel : powers) {
            Arrays.fill(channel, 0);
        }
        provedSeconds = 0;
    }

    /** Forgets the sound, but not what it showed. */
    void restart() {
        for (MainsLines lines : channels) {
            lines.reset();
        }
        frames = 0;
    }

    void reset() {
        restart();
        forget();
        Arrays.fill(evidence, 0);
        weightHeard = 0;
    }
}
