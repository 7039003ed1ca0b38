package dev.polyband.coding.internal.signal;

import dev.polyband.Fft;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Finds the lag between two signals to within a few samples, however large it is. It slides an excerpt of the shorter signal along
 * the whole of the longer, and takes the place where the longer, at any gain and of either sign, explains the most of it.
 */
final class Search {
    /**
     * The best place.
     *
     * @param share how much of the excerpt's energy is explained there
     * @param plainLag where the plain correlation is highest, which is a second guess
     */
    record Match(long lag, double share, long plainLag) {}

    private static final int LONGEST_EXCERPT = 1 << 19;

    /** A match this good ends the search. Otherwise the excerpt may be from a part that the other signal lacks. */
    private static final double CONVINCING = 0.5;

    private static final int MORE_EXCERPTS = 4;

    /** Among places that match alike, as in a loop or a steady tone, a long overlap is worth this much, and a small lag a little. */
    private static final double OVERLAP_WORTH = 0.05;

    private static final double NEARNESS_WORTH = 0.002;

    private final Signal shorter;
    private final Signal longer;
    private final Envelope ofShorter;
    private final Envelope ofLonger;
    private final int channel;
    private final int length;
    private final DoubleFFT_1D fft;
    private final double[] excerpt;
    private final double[] work;

    /** The energy of the longer signal's block before each sample. */
    private final double[] energies;

    private Search(Signal shorter, Signal longer) throws IOException {
        this.shorter = shorter;
        this.longer = longer;
        ofShorter = new Envelope(shorter);
        ofLonger = new Envelope(longer);
        channel = ofShorter.loudestChannel(ofLonger);
        length = (int) Math.min(LONGEST_EXCERPT, shorter.frames);
        int size = Math.max(1 << 14, 4 * Integer.highestOneBit(Math.max(1, length - 1)));
        fft = Fft.ofDoubles(size);
        excerpt = new double[size];
        work = new double[size];
        energies = new double[size + 1];
    }

    /** Returns by how much the test is late. Neither may be empty. */
    static Match of(Signal reference, Signal test) throws IOException {
        boolean swapped = test.frames < reference.frames;
        Match match = (swapped ? new Search(test, reference) : new Search(reference, test)).run();
        return swapped ? new Match(-match.lag, match.share, -match.plainLag) : match;
    }

    private Match run() throws IOException {
        long room = shorter.frames - length;
        long[] starts = LongStream.concat(
                        LongStream.of(ofShorter.loudestStart(length)),
                        LongStream.rangeClosed(0, MORE_EXCERPTS).map(i -> room - room * i / MORE_EXCERPTS))
                .distinct()
                .toArray();
        Match best = new Match(0, 0, 0);
        for (int i = 0; i < starts.length && best.share < CONVINCING; i++) {
            Match match = slide(starts[i]);
            best = match.share > best.share ? match : best;
        }
        return best;
    }

    private Match slide(long start) throws IOException {
        Arrays.fill(excerpt, 0);
        load(shorter, ofShorter, start, excerpt, length);
        double energy = Arrays.stream(excerpt).map(x -> x * x).sum();
        fft.realForward(excerpt);
        Match best = new Match(0, 0, 0);
        double bestScore = 0;
        double highest = 0;
        long plainLag = 0;
        int hop = work.length - length + 1;
        for (long from = 1L - length; from < longer.frames && energy > 0; from += hop) {
            load(longer, ofLonger, from, work, work.length);
            for (int n = 0; n < work.length; n++) {
                energies[n + 1] = energies[n] + work[n] * work[n];
            }
            double floor = 1e-9 * energies[work.length] + Double.MIN_NORMAL;
            fft.realForward(work);
            Fft.multiplyByConjugate(work, excerpt);
            fft.realInverse(work, true);
            for (int n = 0; n < hop; n++) {
                double share = work[n] * work[n] / (energies[n + length] - energies[n] + floor) / energy;
                if (Math.abs(work[n]) > highest) {
                    highest = Math.abs(work[n]);
                    plainLag = from + n - start;
                }
                if (share > bestScore && share * worth(from + n - start) > bestScore) {
                    best = new Match(from + n - start, share, 0);
                    bestScore = share * worth(best.lag);
                }
            }
        }
        return new Match(best.lag, best.share, plainLag);
    }

    private double worth(long lag) {
        double overlap = Math.min(shorter.frames, longer.frames - lag) - Math.max(0, -lag);
        double distance = (double) Math.abs(lag);
        return 1 - OVERLAP_WORTH * (1 - overlap / shorter.frames) - NEARNESS_WORTH * distance / (distance + length);
    }

    /** Reads the chosen channel without its mean. */
    private void load(Signal signal, Envelope envelope, long start, double[] out, int count) throws IOException {
        float[][] block = new float[signal.channels][signal.blockLength()];
        for (int done = 0, now; done < count; done += now) {
            now = Math.min(count - done, block[0].length);
            signal.read(start + done, block, 0, now);
            for (int n = 0; n < now; n++) {
                long place = start + done + n;
                out[done + n] = place < 0 || place >= signal.frames ? 0 : block[channel][n] - envelope.mean(channel);
            }
        }
    }
}
