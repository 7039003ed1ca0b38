package dev.polyband.coding.internal.signal;

import dev.polyband.reports.internal.Numbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What has befallen a test that no lag and no gain undoes: silence, channels out of order, and a lag that changes. */
public final class Mishaps {
    private static final int BLOCK = 4096;

    /** The reference has sound from this mean square on, which is -50 dBFS. */
    private static final double SOUND = 1e-5;

    /** The test is silent below this share of the power that it should have. */
    private static final double SILENCE = 1e-4;

    /** The order of more channels is not checked, since the work grows with their square. */
    private static final int MOST_CHANNELS = 8;

    /** A sentence for each. */
    public final List<String> lines = new ArrayList<>();

    /** Whether the test is silent anywhere that the reference has sound. */
    public final boolean hasSilence;

    private final double[] ofReference;
    private final double[] ofTest;

    /** The sums of products, by channel of the test and of the reference. */
    private final double[][] shared;

    private final boolean[] silentChannels;
    private long silentFrames;

    /** Tells whether two signals of one shape are in line and the test has no silence, as far as that shows without a search. */
    public static boolean arePlainlyAbsent(Signal reference, Signal test) throws IOException {
        Transfer transfer = new Transfer(reference, test, Integer.MAX_VALUE);
        return transfer.isPlainlyInLine() && !new Mishaps(reference, test, transfer.gain).hasSilence;
    }

    /** Returns {@link #hasSilence} alone, which is quick. */
    public static boolean hasSilence(Alignment alignment) throws IOException {
        return new Mishaps(alignment.reference(), alignment.test(false), alignment.gain).hasSilence;
    }

    public Mishaps(Alignment alignment) throws IOException {
        this(alignment.reference(), alignment.test(false), alignment.gain);
        if (hasSilence && alignment.found) {
            nameSilence(alignment.reference().rateHz);
        }
        nameOrder();
        if (alignment.found && Slip.between(alignment.reference(), alignment.test(true))) {
            lines.add("the test's lag changes along the way, which counts as an error;"
                    + " lost samples, another clock or a filter's phase can do that");
        }
    }

    private Mishaps(Signal reference, Signal test, double gain) throws IOException {
        ofReference = new double[test.channels];
        ofTest = new double[test.channels];
        int ordered = test.channels <= MOST_CHANNELS ? test.channels : 0;
        shared = new double[ordered][ordered];
        silentChannels = new boolean[test.channels];
        gather(reference, test, gain);
        hasSilence = silentFrames > 0;
    }

    private void gather(Signal reference, Signal test, double gain) throws IOException {
        float[][] x = new float[test.channels][BLOCK];
        float[][] y = new float[test.channels][BLOCK];
        for (long start = 0; start < test.frames; start += BLOCK) {
            reference.read(start, x, 0, BLOCK);
            test.read(start, y, 0, BLOCK);
            boolean silent = false;
            for (int c = 0; c < x.length; c++) {
                double wanted = Signal.dot(x[c], x[c]);
                double got = Signal.dot(y[c], y[c]);
                ofReference[c] += wanted;
                ofTest[c] += got;
                if (wanted > SOUND * BLOCK && got < SILENCE * gain * gain * wanted) {
                    silentChannels[c] = true;
                    silent = true;
                }
                for (int other = 0; other < shared.length; other++) {
                    shared[c][other] += Signal.dot(y[c], x[other]);
                }
            }
            silentFrames += silent ? Math.min(BLOCK, test.frames - start) : 0;
        }
    }

    private void nameSilence(int rateHz) {
        int[] channels = IntStream.range(0, silentChannels.length)
                .filter(c -> silentChannels[c])
                .toArray();
        lines.add("the test is silent" + (channels.length == silentChannels.length ? "" : " in " + names(channels))
                + Numbers.format(" for about %.1f s", Math.max(0.1, (double) silentFrames / rateHz))
                + " where the reference has sound");
    }

    /** A channel is out of place if another of the reference leaves a quarter as much of it unexplained as its own does. */
    private void nameOrder() {
        int[] moved = IntStream.range(0, shared.length)
                .filter(c -> IntStream.range(0, shared.length)
                        .anyMatch(other -> unexplained(c, other) + 1e-3 < unexplained(c, c) / 4))
                .toArray();
        // One such channel is what a downmix leaves of a source at one side.
        if (moved.length > 1) {
            lines.add(
                    "the test has " + names(moved) + " in another order than the reference, which counts as an error");
        }
    }

    private double unexplained(int channel, int byReferenceChannel) {
        double product = ofTest[channel] * ofReference[byReferenceChannel];
        return product > 0 ? 1 - Math.pow(shared[channel][byReferenceChannel], 2) / product : 1;
    }

    private static String names(int[] channels) {
        return (channels.length == 1 ? "channel " : "channels ")
                + Arrays.stream(channels).mapToObj(c -> String.valueOf(c + 1)).collect(Collectors.joining(" and "));
    }
}
