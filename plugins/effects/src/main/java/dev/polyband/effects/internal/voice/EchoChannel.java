package dev.polyband.effects.internal.voice;

import dev.polyband.Subbands;
import java.util.Arrays;
import java.util.Optional;

/**
 * Cancels the echo in one microphone. The output is a few frames late. A bank spreads each sound over several frames, so
 * the {@link Guard} and the {@link TalkDetector} must act on frames before the one that alerts them.
 */
final class EchoChannel {
    static final int LATENCY_FRAMES = 4;

    private final int channel;
    private final boolean suppress;
    private final EchoPath path;
    private final Guard guard;
    private final TalkDetector detector;
    private final Suppressor suppressor;
    // The frames that wait, newest first.
    private final ComplexRow[] heard;
    private final ComplexRow[] errors;
    private final float[][] echoPowers;
    private final float[][] doubts;
    private final float[] scratch;
    private boolean sounded;

    EchoChannel(EchoShape shape, FarEnd far, float[][] profile, int channel, boolean suppress) {
        this.channel = channel;
        this.suppress = suppress;
        path = new EchoPath(shape, far, profile);
        guard = new Guard(shape, LATENCY_FRAMES);
        detector = new TalkDetector(shape);
        suppressor = new Suppressor(shape);
        heard = ComplexRow.array(LATENCY_FRAMES + 1, shape.bands);
        errors = ComplexRow.array(LATENCY_FRAMES + 1, shape.bands);
        echoPowers = new float[LATENCY_FRAMES + 1][shape.bands];
        doubts = new float[LATENCY_FRAMES + 1][shape.bands];
        scratch = new float[shape.bands];
        reset();
    }

    void process(Subbands block, int frame) {
        ComplexRow newest = Rows.rotate(heard);
        block.read(channel, frame, newest.real, newest.imag);
        newest.limit();
        path.add(newest);
        Rows.rotate(errors).copy(path.error);
        path.echo.power(Rows.rotate(echoPowers));
        Rows.copy(Rows.rotate(doubts), path.doubt());

        float heardPower = total(newest);
        sounded |= !Rows.isSilent(scratch);
        float errorPower = total(path.error);
        Guard.Verdict verdict = guard.judge(heardPower, errorPower);
        boolean talks = detector.talks(
                Math.min(heardPower, errorPower),
                Rows.sum(echoPowers[0]),
                Rows.sum(path.doubt()),
                suppressor.noisePower());

        ComplexRow output = errors[LATENCY_FRAMES];
        // Where there is no echo, the filter's attempts would only spoil the near talker.
        if (verdict != Guard.Verdict.CANCEL || !(path.hasFoundEcho() || guard.helps())) {
            output.copy(heard[LATENCY_FRAMES]);
        }
        suppressor.listen(output, echoPowers[LATENCY_FRAMES], talks);
        if (suppress && path.hasFoundEcho()) {
            suppressor.apply(output, doubts[LATENCY_FRAMES], detector.leak(), heardPower);
        }
        if (verdict == Guard.Verdict.DROP) {
            output.clear();
        }
        block.write(channel, frame, output.real, output.imag);
    }

    /** Returns what may have gone wrong, as the start of a sentence in which {@code where} names the channel. */
    Optional<String> doubt(String where) {
        if (!sounded) {
            return Optional.empty();
        }
        if (!path.hasEverFoundEcho()) {
            return Optional.of("found no echo of the side input" + where + "; if there is one");
        }
        if (!path.hasFoundEcho()) {
            return Optional.of("lost the echo" + where + ", and did not find it again; if it goes on");
        }
        if (!path.hasWorkedWell()) {
            return Optional.of("never took much off the microphone" + where + "; if echo is left");
        }
        return Optional.empty();
    }

    private float total(ComplexRow frame) {
        frame.power(scratch);
        return Rows.sum(scratch);
    }

    void copy(EchoChannel other) {
        sounded = other.sounded;
        path.copy(other.path);
        guard.copy(other.guard);
        detector.copy(other.detector);
        suppressor.copy(other.suppressor);
        ComplexRow.copy(heard, other.heard);
        ComplexRow.copy(errors, other.errors);
        for (int i = 0; i <= LATENCY_FRAMES; i++) {
            Rows.copy(echoPowers[i], other.echoPowers[i]);
            Rows.copy(doubts[i], other.doubts[i]);
        }
    }

    void reset() {
        sounded = false;
        path.reset();
        guard.reset();
        detector.reset();
        suppressor.reset();
        ComplexRow.clear(heard);
        ComplexRow.clear(errors);
        for (int i = 0; i <= LATENCY_FRAMES; i++) {
            Arrays.fill(echoPowers[i], Rows.SILENCE);
            Rows.clear(doubts[i]);
        }
    }
}
