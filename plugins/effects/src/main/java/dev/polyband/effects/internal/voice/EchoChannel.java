package dev.polyband.effects.internal.voice;

import java.util.Arrays;
import java.util.Optional;

/**
 * Cancels the echo in one microphone. The output is a few frames late. A bank spreads each sound over several frames, so
 * the {@link Guard} and the {@link Suppressor} must act on frames before the one that alerts them.
 */
final class EchoChannel extends Part<EchoGrid> {
    private final History far;
    private final History heard;
    private final int channel;
    private final boolean suppress;
    private final DelayFinder finder = new DelayFinder(grid);
    private final EchoPath path;
    private final Guard guard = new Guard(grid);
    private final Residue residue = new Residue(grid);
    private final Suppressor suppressor = new Suppressor(grid, residue);
    /** The frames that wait, newest first. */
    private final ComplexRow[] errors = values(EchoGrid.LOOKAHEAD + 1, grid.size);

    private final float[] heardPower = powers();
    private final float[] leftPower = powers();
    private final float[] echoPower = powers();
    private boolean sounded;
    private boolean differsFromFar;
    /** The last frame in which the filter worked, or -1. */
    private long lastTrusted;
    /** The first lag that was found, and the frame from which another held. */
    private int firstLag;

    private long firstLagEnd;

    EchoChannel(EchoGrid grid, History far, History heard, int channel, boolean suppress) {
        super(grid);
        this.far = far;
        this.heard = heard;
        this.channel = channel;
        this.suppress = suppress;
        path = new EchoPath(grid, far);
        reset();
    }

    /** Returns the next frame of the output, once both histories have a new one. */
    ComplexRow next() {
        long newest = heard.count() - 1;
        differsFromFar = differsFromFar || !Arrays.equals(heard.frame(channel, newest).real, far.frame(0, newest).real);
        search(newest);
        return newest < grid.held ? heard.frame(channel, -1) : cancel(newest - grid.held);
    }

    private void search(long newest) {
        int before = finder.lag();
        boolean searching = !path.isTrusted() || before == DelayFinder.NONE;
        if (finder.add(far, newest, heard.frame(channel, newest - grid.early), searching)) {
            path.expect(finder.lag(), finder.isNear(before));
            if (!finder.isNear(before)) {
                residue.endTalk(); // Until now, this echo could only be taken for a talker.
            }
            firstLag = firstLag == DelayFinder.NONE ? finder.lag() : firstLag;
            firstLagEnd = finder.isNear(firstLag) ? firstLagEnd : Math.min(firstLagEnd, newest - grid.held);
        }
    }

    private ComplexRow cancel(long number) {
        ComplexRow frame = heard.frame(channel, number);
        path.add(frame, number, residue.leak());
        lastTrusted = path.isTrusted() ? number : lastTrusted;
        Rows.rotate(errors).copy(path.error);
        frame.power(heardPower);
        path.error.power(leftPower);
        path.echo.power(echoPower);
        sounded |= !Rows.isSilent(heardPower);
        Guard.Verdict verdict = guard.judge(Rows.sum(heardPower), Rows.sum(leftPower));
        Rows.lower(leftPower, heardPower, 1);
        residue.add(heardPower, leftPower, echoPower, path.filter.doubt);
        suppressor.decide();

        ComplexRow output = errors[EchoGrid.LOOKAHEAD];
        // Where there is no echo, the filter's attempts would only spoil the near talker. Offline, the search has had
        // time to tell.
        boolean mayCancel = path.hasEcho() || (grid.held == 0 && guard.helps());
        if (verdict == Guard.Verdict.DROP && mayCancel) {
            output.clear();
        } else if (verdict == Guard.Verdict.PASS || !mayCancel) {
            output.copy(heard.frame(channel, number - EchoGrid.LOOKAHEAD));
        }
        if (suppress && path.hasEcho()) {
            suppressor.apply(output);
        }
        return output;
    }

    /** Returns what has gone wrong, in a line in which {@code where} names the channel. */
    Optional<String> finding(String where) {
        if (sounded && !differsFromFar) {
            return Optional.of(
                    "the side input is the very sound of the microphone" + where + "; give the far end instead");
        }
        // Of an echo that comes before the search begins, only the reflections are found, at its very start.
        boolean isBeyond = lastTrusted < 0 && finder.lag() != DelayFinder.NONE && finder.lag() < grid.lead - grid.early;
        if (!sounded || (path.hasEcho() && !isBeyond)) {
            return Optional.empty();
        }
        if (!path.hasHeardFarEnd()) {
            return Optional.of(
                    "found no echo" + where + ", since the side input is silent while the microphone sounds");
        }
        if (lastTrusted >= 0) {
            long seconds = Math.round(lastTrusted * grid.stepSeconds);
            return Optional.of("lost the echo" + where + " at about " + seconds + " s; it may have ended there");
        }
        String what = isBeyond ? "never took much off a very early echo" : "found no echo of the side input";
        String range = grid.early > 0 ? "within 2 s of" : "0 to 500 ms after";
        return Optional.of(
                what + where + "; if any is left, check the alignment: it must come " + range + " the side input");
    }

    /** Learns the first echo by going backwards through the frames that are kept, so that it ends with the path of the start. */
    void rewind() {
        for (int frame = 0; frame < grid.early; frame++) {
            search(heard.count() + frame);
        }
        int lag = firstLag;
        long end = Math.min(firstLagEnd, Math.min(grid.lesson, heard.count()) + Math.min(0, (long) lag - grid.lead));
        reset();
        if (lag != DelayFinder.NONE) {
            path.expect(lag, true);
            for (long number = end - 1; number >= 0; number--) {
                cancel(number);
            }
            path.clock.reverse();
            forgetSound(lag);
        }
    }

    void copy(EchoChannel other) {
        sounded = other.sounded;
        differsFromFar = other.differsFromFar;
        lastTrusted = other.lastTrusted;
        finder.reset(other.finder.lag());
        path.copy(other.path);
        residue.copy(other.residue);
        suppressor.copy(other.suppressor);
        ComplexRow.copy(errors, other.errors);
    }

    void reset() {
        sounded = false;
        differsFromFar = false;
        lastTrusted = -1;
        firstLag = DelayFinder.NONE;
        firstLagEnd = Long.MAX_VALUE;
        path.reset();
        forgetSound(DelayFinder.NONE);
    }

    private void forgetSound(int lag) {
        finder.reset(lag);
        guard.reset();
        residue.reset();
        suppressor.reset();
        resetRows();
    }
}
