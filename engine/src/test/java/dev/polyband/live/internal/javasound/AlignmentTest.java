package dev.polyband.live.internal.javasound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.DoubleSummaryStatistics;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A main input, a side input and an output, each on a simulated clock of its own. */
class AlignmentTest {
    private static final int RATE = 16_000;
    private static final int BLOCK = 64;
    private static final int BUFFER = 512;
    /** A sample is a time, in frames of the nominal rate, and starts again from 0 after so many. */
    private static final int CYCLE = 4096;

    private final NavigableMap<Double, Double> sideLagBySecond = new TreeMap<>();
    private final NavigableMap<Double, Double> latencyBySecond = new TreeMap<>();
    private final SplittableRandom random = new SplittableRandom(1);
    private long now;

    /** Captures the time of day, from when it was switched on. */
    private final class Input extends SimulatedLine {
        private final double startFrames;

        Input(double ppm, long startNanos) {
            super(() -> Math.max(0, now - startNanos), RATE * (1 + ppm / 1e6), BUFFER);
            startFrames = startNanos / 1e9 * RATE;
        }

        @Override
        public int availableFrames() {
            return (int) Math.min(BUFFER, reportedPosition() - moved);
        }

        @Override
        public void read(float[][] audio) {
            moved = Math.max(moved, reportedPosition() - BUFFER);
            for (int n = 0; n < BLOCK; n++, moved++) {
                audio[0][n] = (float) ((startFrames + moved * RATE / rateHz) % CYCLE);
            }
        }
    }

    private final class Output extends SimulatedLine {
        Output() {
            super(() -> now, RATE, BUFFER);
        }

        @Override
        public int availableFrames() {
            return (int) (moved <= position() ? BUFFER : BUFFER - (moved - reportedPosition()));
        }

        @Override
        public void writeSilence(int frames) {
            moved = Math.max(moved, position()) + frames;
        }

        @Override
        public void write(float[][] audio) {
            compare((double) moved, audio[0], latencyBySecond);
            moved += BLOCK;
        }
    }

    /** Notes how far a block is behind a time, unless it is near the jump between two cycles. */
    private void compare(double time, float[] block, NavigableMap<Double, Double> lags) {
        if (Math.abs(block[0] - CYCLE / 2.0) < CYCLE / 4.0 && Math.abs(block[1] - block[0] - 1) < 0.1) {
            lags.put(now / 1e9, Math.IEEEremainder(time - block[0], CYCLE));
        }
    }

    /** Plays the side input. */
    private Pipeline pipeline(Input input, Input side) {
        return new Pipeline(
                input,
                side,
                new Output(),
                new PipelineFormat(RATE, BLOCK, 1, 1, 1, true),
                (audio, frames) -> {
                    compare(audio[0][0], audio[1], sideLagBySecond);
                    System.arraycopy(audio[1], 0, audio[0], 0, frames);
                },
                () -> now);
    }

    private void runUntil(double seconds, Pipeline pipeline) throws IOException {
        while (now < seconds * 1e9) {
            now += random.nextLong(600_000, 900_000);
            boolean busy = true;
            while (busy) {
                busy = pipeline.capture();
                busy |= pipeline.process();
                busy |= pipeline.playback.step();
            }
        }
    }

    private static DoubleSummaryStatistics from(double seconds, NavigableMap<Double, Double> lags) {
        assertThat(lags.tailMap(seconds)).hasSizeGreaterThan(100);
        return lags.tailMap(seconds).values().stream().mapToDouble(lag -> lag).summaryStatistics();
    }

    private static void assertWithin(double frames, double target, DoubleSummaryStatistics lags) {
        assertThat(lags.getMin()).isCloseTo(target, within(frames));
        assertThat(lags.getMax()).isCloseTo(target, within(frames));
    }

    @ParameterizedTest
    @ValueSource(ints = {-90, 0, 130})
    void onOneClockNothingMovesByASampleHoweverUnevenlyTheLinesStart(int sideLaterMillis) throws IOException {
        long later = sideLaterMillis * 1_000_000L;
        Pipeline pipeline = pipeline(new Input(0, Math.max(0, -later)), new Input(0, Math.max(0, later)));

        runUntil(20, pipeline);

        PipelineCounts tally = pipeline.playback.tally(0);
        assertThat(tally.underruns() + tally.overruns() + tally.resyncs()).isZero();
        assertWithin(4, 0, from(0, sideLagBySecond));
        assertWithin(8, tally.targetFrames(), from(2.5, latencyBySecond));
        assertWithin(0.05, latencyBySecond.lastEntry().getValue(), from(2.5, latencyBySecond));
    }

    @ParameterizedTest
    @ValueSource(doubles = {200, -200})
    void aSideOnAnotherClockIsFollowed(double ppm) throws IOException {
        Pipeline pipeline = pipeline(new Input(50, 0), new Input(50 + ppm, 0));

        runUntil(150, pipeline);

        PipelineCounts tally = pipeline.playback.tally(0);
        assertThat(tally.underruns() + tally.overruns() + tally.resyncs()).isZero();
        assertWithin(48, 0, from(0, sideLagBySecond));
        assertWithin(2, 0, from(120, sideLagBySecond));
    }

    @Test
    void afterAStallTheyAreInStepAgain() throws IOException {
        Pipeline pipeline = pipeline(new Input(0, 0), new Input(0, 5_000_000));

        runUntil(3, pipeline);
        now += 100_000_000;
        runUntil(8, pipeline);

        assertWithin(4, 0, from(4.5, sideLagBySecond));
        assertWithin(8, pipeline.playback.tally(0).targetFrames(), from(4.5, latencyBySecond));
    }

    @Test
    void besideAPlayedFileTheSideFollowsTheOutput() throws IOException {
        Pipeline pipeline = pipeline(null, new Input(200, 0));

        runUntil(60, pipeline);

        PipelineCounts tally = pipeline.playback.tally(0);
        assertThat(tally.underruns() + tally.overruns() + tally.resyncs()).isZero();
        assertWithin(48, tally.targetFrames(), from(2.5, latencyBySecond));
    }
}
