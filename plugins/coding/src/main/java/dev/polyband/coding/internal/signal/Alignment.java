package dev.polyband.coding.internal.signal;

import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** How a test lies against its reference, which has the same rate and channels. */
public final class Alignment {
    /** Below this share of an excerpt's energy, a match may be chance, unless the two agree at many frequencies. */
    private static final double LEAST_SHARE = 0.05;

    /** Below this share, one drum beat or note may be all that the two have in common. */
    private static final double SURE_SHARE = 0.25;

    private static final int SMALL_LAG = 8;

    private record Fit(long lag, Transfer transfer) {}

    /** Whether the two hold the same sound. If not, they are taken as they are. */
    public final boolean found;

    /** The whole samples by which the test is late, and the same with its fraction. */
    public final long lag;

    public final double delay;

    /** Never negative. */
    public final double gain;

    /** The gain that the test has apart from what noise has taken away; exactly 1 if there is no clear one. */
    public final double fixedGain;

    public final boolean inverted;

    /** The channels, counted from 1, whose polarity is not that of the rest. */
    public final List<Integer> opposed;

    /** The part of the reference that the test has too. */
    public final long start;

    public final long frames;

    private final Signal reference;
    private final Signal test;

    /** Neither may be empty. */
    public Alignment(Signal reference, Signal test) throws IOException {
        this.reference = reference;
        this.test = test;
        Search.Match match = Search.of(reference, test);
        Fit fit = fit(match.lag());
        // A loud part that a codec has ruined can make a wrong place of a ringing sound explain more than the right
        // one.
        for (long guess : new long[] {match.plainLag(), 0}) {
            if (Math.abs(guess - fit.lag) > 2 && frames(guess) > frames(match.lag()) / 2) {
                Fit other = fit(guess);
                fit = other.transfer.information() > 1.1 * fit.transfer.information() ? other : fit;
            }
        }
        // Where a codec has left little, two places may be about as good, and then the files were most likely in line.
        if (Math.abs(fit.lag) > 2 && reference.frames == test.frames && Math.abs(match.plainLag()) <= 1) {
            Transfer unmoved = new Transfer(reference, test, 0);
            fit = 1.1 * unmoved.information() > fit.transfer.information() ? new Fit(0, unmoved) : fit;
        }
        Transfer transfer = fit.transfer;
        found = isSameSound(match.share(), fit);
        long rough = found ? fit.lag : 0;
        double fine = found && frames(rough + Math.round(transfer.delay)) > 0 ? rough + transfer.delay : rough;
        // A few tones under a codec's noise say little of a delay, so a small one needs the correlation on its side.
        delay = match.plainLag() == 0 && Math.round(fine) != 0 && Math.abs(fine) <= SMALL_LAG ? 0 : fine;
        lag = Math.round(delay);
        gain = found && transfer.gain != 0 ? Math.abs(transfer.gain) : 1;
        fixedGain = found ? transfer.fixedGain() : 1;
        inverted = found && transfer.gain < 0;
        boolean[] flags = transfer.opposed;
        opposed = IntStream.rangeClosed(1, found ? flags.length : 0)
                .filter(c -> flags[c - 1])
                .boxed()
                .toList();
        start = Math.max(0, -lag);
        frames = frames(lag);
    }

    /** A weak match counts only if the levels of the two rise and fall together as well. */
    private boolean isSameSound(double share, Fit fit) throws IOException {
        if (share < LEAST_SHARE && (share < LEAST_SHARE / 20 || fit.transfer.information() <= 0.1)) {
            return false;
        }
        long first = Math.max(0, -fit.lag);
        long common = frames(fit.lag);
        return share >= SURE_SHARE
                || Likeness.inLine(reference.part(first, common), test.part(first + fit.lag, common));
    }

    /** Measures at a lag, and again if that was off, since frames that are out of line agree less, which would lower the gain. */
    private Fit fit(long guess) throws IOException {
        Transfer transfer = transfer(guess);
        long better = guess + Math.round(transfer.delay);
        return Math.abs(transfer.delay) > 2 && frames(better) > 0
                ? new Fit(better, transfer(better))
                : new Fit(guess, transfer);
    }

    private long frames(long atLag) {
        return Math.max(0, Math.min(reference.frames, test.frames - atLag) - Math.max(0, -atLag));
    }

    private Transfer transfer(long atLag) throws IOException {
        long first = Math.max(0, -atLag);
        return new Transfer(
                reference.part(first, frames(atLag)), test.part(first + atLag, frames(atLag)), Integer.MAX_VALUE);
    }

    /** Returns the reference's share of the common part. */
    public Signal reference() {
        return reference.part(start, frames);
    }

    /** Returns the test's share, in the reference's polarity, and if asked, at its gain and without the fraction of the delay. */
    public Signal test(boolean matched) {
        Signal moved = matched && Math.abs(delay - lag) > 1e-4 ? Refiltered.advanced(test, delay - lag) : test;
        return moved.part(start + lag, frames).times((inverted ? -1 : 1) / (matched ? gain : 1));
    }
}
