package dev.polyband.effects.internal.voice;

import java.util.Optional;

/**
 * Cancels the echo in one microphone. The output is a few frames late. A bank spreads each sound over several frames, so
 * the {@link Guard} and the {@link Suppressor} must act on frames before the one that alerts them.
 */
final class EchoChannel extends EchoPart {
    private final History far;
    private final History heard;
    private final int channel;
    private final boolean suppress;
    private final DelayFinder finder = new DelayFinder(shape);
    private final EchoPath path;
    private final Guard guard = new Guard(shape);
    private final Residue residue = new Residue(shape);
    private final Suppressor suppressor = new Suppressor(shape, residue);
    /** The frames that wait, newest first. */
    private final ComplexRow[] errors = ComplexRow.array(EchoShape.LOOKAHEAD + 1, shape.bands);

    private final float[] heardPower = powers();
    private final float[] leftPower = powers();
    private final float[] echoPower = powers();
    private boolean sounded;
    private boolean hadEcho;
    /** The first lag that was found, and the frame from which another held. */
    private int firstLag;

    private long firstLagEnd;

    EchoChannel(EchoShape shape, History far, History heard, int channel, boolean suppress) {
        super(shape);
        this.far = far;
        this.heard = heard;
        this.channel = channel;
        this.suppress = suppress;
        path = new EchoPath(shape, far);
        reset();
    }

    /** Returns the next frame of the output, once both histories have a new one. */
    ComplexRow next() {
        long newest = heard.count() - 1;
        search(newest);
        return newest < shape.held ? heard.frame(channel, -1) : cancel(newest - shape.held);
    }

    private void search(long newest) {
        int before = finder.lag();
        boolean searching = !path.isTrusted() || before == DelayFinder.NONE;
        if (finder.add(far, newest, heard.frame(channel, newest - shape.early), searching)) {
            path.expect(finder.lag(), finder.isNear(before));
            if (!finder.isNear(before)) {
                residue.endTalk(); // Until now, this echo could only be taken for a talker.
            }
            firstLag = firstLag == DelayFinder.NONE ? finder.lag() : firstLag;
            firstLagEnd = finder.isNear(firstLag) ? firstLagEnd : Math.min(firstLagEnd, newest - shape.held);
        }
    }

    private ComplexRow cancel(long number) {
        ComplexRow frame = heard.frame(channel, number);
        path.add(frame, number, residue.leak());
        hadEcho |= path.isTrusted();
        Rows.rotate(errors).copy(path.error);
        frame.power(heardPower);
        path.error.power(leftPower);
        path.echo.power(echoPower);
        sounded |= !Rows.isSilent(heardPower);
        Guard.Verdict verdict = guard.judge(Rows.sum(heardPower), Rows.sum(leftPower));
        Rows.lower(leftPower, heardPower, 1);
        residue.add(heardPower, leftPower, echoPower, path.doubt());
        suppressor.decide();

        ComplexRow output = errors[EchoShape.LOOKAHEAD];
        // Where there is no echo, the filter's attempts would only spoil the near talker. Offline, the search has had
        // time to tell.
        boolean mayCancel = path.hasEcho() || (shape.held == 0 && guard.helps());
        if (verdict == Guard.Verdict.DROP && mayCancel) {
            output.clear();
        } else if (verdict == Guard.Verdict.PASS || !mayCancel) {
            output.copy(heard.frame(channel, number - EchoShape.LOOKAHEAD));
        }
        if (suppress && path.hasEcho()) {
            suppressor.apply(output);
        }
        return output;
    }

    /** Returns what has gone wrong, in a line in which {@code where} names the channel. */
    Optional<String> finding(String where) {
        // Of an echo that comes before the search begins, only the reflections are found, at its very start.
        boolean isBeyond = !hadEcho && finder.lag() != DelayFinder.NONE && finder.lag() < shape.lead - shape.early;
        if (!sounded || (path.hasEcho() && !isBeyond)) {
            return Optional.empty();
        }
        if (!path.hasHeardFarEnd()) {
            return Optional.of(
                    "found no echo" + where + ", since the side input is silent while the microphone sounds");
        }
        String what = hadEcho
                ? "lost the echo"
                : isBeyond ? "never took much off a very early echo" : "found no echo of the side input";
        String range = shape.early > 0 ? "within 2 s of" : "0 to 500 ms after";
        return Optional.of(
                what + where + "; if any is left, check the alignment: it must come " + range + " the side input");
    }

    /** Learns the first echo by going backwards through the frames that are kept, so that it ends with the path of the start. */
    void rewind() {
        for (int frame = 0; frame < shape.early; frame++) {
            search(heard.count() + frame);
        }
        int lag = firstLag;
        long end = Math.min(firstLagEnd, Math.min(shape.lesson, heard.count()) + Math.min(0, (long) lag - shape.lead));
        reset();
        if (lag != DelayFinder.NONE) {
            path.expect(lag, true);
            for (long number = end - 1; number >= 0; number--) {
                cancel(number);
            }
            path.reverse();
            forgetSound(lag);
        }
    }

    void copy(EchoChannel other) {
        sounded = other.sounded;
        hadEcho = other.hadEcho;
        finder.reset(other.finder.lag());
        path.copy(other.path);
        residue.copy(other.residue);
        suppressor.copy(other.suppressor);
        ComplexRow.copy(errors, other.errors);
    }

    void reset() {
        sounded = false;
        hadEcho = false;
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
        ComplexRow.clear(errors);
    }
}
