package dev.polyband.live.internal.javasound;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.Signals;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.util.List;
import java.util.NavigableMap;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The live pipeline between two simulated devices, on threads that wake late by random amounts. */
class DriftTest {
    private static final int RATE = 48_000;
    private static final int BLOCK = 128;
    private static final int BUFFER = 1024;
    private static final int CLICK_PERIOD = RATE / 4;

    private long now;

    /** A 1 kHz tone on the left, and on the right four clicks a second. */
    private final class Input extends SimulatedLine {
        private final float[] cycle = Signals.sine(1.0 / 48, 48);

        Input(double ppm) {
            super(() -> now, RATE * (1 + ppm / 1e6), BUFFER);
        }

        @Override
        public int availableFrames() {
            return (int) Math.min(BUFFER, reportedPosition() - moved);
        }

        @Override
        public void read(float[][] audio) {
            moved = Math.max(moved, reportedPosition() - BUFFER);
            for (int n = 0; n < BLOCK; n++, moved++) {
                audio[0][n] = 0.5f * cycle[(int) (moved % 48)];
                audio[1][n] = moved % CLICK_PERIOD == 0 ? 1 : 0;
            }
        }
    }

    /** Measures what it plays. */
    private final class Output extends SimulatedLine {
        final NavigableMap<Double, Double> latencyBySecond = new TreeMap<>();
        final NavigableMap<Double, Double> noiseDbBySecond = new TreeMap<>();
        private final float[] window = new float[RATE / 10];
        private final Input input;

        Output(Input input) {
            super(() -> now, RATE, BUFFER);
            this.input = input;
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
            for (int n = 0; n < BLOCK; n++, moved++) {
                if (audio[1][n] > 0.6) {
                    latencyBySecond.put(moved / rateHz, moved / rateHz * input.rateHz % CLICK_PERIOD);
                }
                window[(int) (moved % window.length)] = audio[0][n];
                if ((moved + 1) % (11L * window.length) == 0) {
                    noiseDbBySecond.put(moved / rateHz, noiseDb(window));
                }
            }
        }
    }

    /** Returns what is left beside the best sine, whose frequency comes from the phases of the two halves. */
    private static double noiseDb(float[] x) {
        double omega = 2 * Math.PI / 48;
        int half = x.length / 2;
        double[] first = fit(x, 0, half, omega);
        double[] second = fit(x, half, x.length, omega);
        omega -= Math.IEEEremainder(Math.atan2(second[1], second[0]) - Math.atan2(first[1], first[0]), 2 * Math.PI)
                / half;
        return 10 * Math.log10(fit(x, 0, x.length, omega)[2]);
    }

    /** Returns the least-squares weights of cosine and sine, and the share of the energy that they leave. */
    private static double[] fit(float[] x, int from, int to, double omega) {
        double cc = 0, cs = 0, ss = 0, xc = 0, xs = 0, xx = 0;
        double c = Math.cos(omega * from), s = Math.sin(omega * from), stepC = Math.cos(omega), stepS = Math.sin(omega);
        for (int n = from; n < to; n++) {
            cc += c * c;
            cs += c * s;
            ss += s * s;
            xc += x[n] * c;
            xs += x[n] * s;
            xx += (double) x[n] * x[n];
            double next = c * stepC - s * stepS;
            s = s * stepC + c * stepS;
            c = next;
        }
        double a = (xc * ss - xs * cs) / (cc * ss - cs * cs);
        double b = (xs * cc - xc * cs) / (cc * ss - cs * cs);
        return new double[] {a, b, 1 - (a * xc + b * xs) / xx};
    }

    private Pipeline pipeline(Input input, Output output) {
        Engine engine = new Engine(Banks.preset("live"), StreamSettings.of(RATE, 1));
        float[][] left = new float[1][];
        return new Pipeline(
                input,
                null,
                output,
                new PipelineFormat(RATE, BLOCK, 2, 0, 2, false),
                (audio, frames) -> {
                    left[0] = audio[0];
                    engine.process(left, left, 0, frames);
                },
                () -> now);
    }

    private void runUntil(double seconds, Pipeline pipeline) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        while (now < seconds * 1e9) {
            now += random.nextInt(500) == 0 ? random.nextLong(8_000_000) : random.nextLong(600_000, 900_000);
            boolean busy = true;
            while (busy) {
                busy = pipeline.capture();
                busy |= pipeline.process();
                busy |= pipeline.playback.step();
            }
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(doubles = {200, -200})
    void anHourOfDriftIsAbsorbedUnheard(double ppm) throws IOException {
        Input input = new Input(ppm);
        Output output = new Output(input);
        Pipeline pipeline = pipeline(input, output);

        runUntil(3600, pipeline);

        Duplex.Counters counters = pipeline.playback.tally(0);
        assertThat(counters.underruns() + counters.overruns() + counters.resyncs())
                .isZero();
        assertThat(counters.driftPpm()).isCloseTo(ppm, within(3.0));
        assertThat(output.latencyBySecond.values())
                .hasSizeGreaterThan(14_390)
                .allMatch(frames -> Math.abs(frames - counters.targetFrames()) < BLOCK);
        assertThat(output.noiseDbBySecond.tailMap(1.5).values())
                .hasSizeGreaterThan(3000)
                .allMatch(db -> db < -80);
    }

    @ParameterizedTest
    @ValueSource(ints = {30, 100, 1000})
    void aStallIsCountedAndItsDelayTakenBack(int millis) throws IOException {
        Input input = new Input(50);
        Output output = new Output(input);
        Pipeline pipeline = pipeline(input, output);

        runUntil(5, pipeline);
        now += millis * 1_000_000L;
        runUntil(12, pipeline);

        Duplex.Counters counters = pipeline.playback.tally(0);
        assertThat(List.of(counters.underruns(), counters.overruns())).containsOnly(1L);
        assertThat(output.latencyBySecond.tailMap(6 + millis / 1000.0).values())
                .hasSizeGreaterThan(15)
                .allMatch(frames -> Math.abs(frames - counters.targetFrames()) < BLOCK);
    }
}
