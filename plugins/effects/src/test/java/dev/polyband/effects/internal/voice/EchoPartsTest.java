package dev.polyband.effects.internal.voice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Analyzer;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The parts of {@code aec}, each by itself, on 128 bands at 8 kHz. A frame is 64 samples, or 8 ms. */
class EchoPartsTest {
    private static final Bank BANK = Banks.preset("oversampled-128");
    private static final int BANDS = 128;
    private static final int HOP = 64;

    private final Random random = new Random(1);
    private final EchoGrid grid = grid(false);

    private static EchoGrid grid(boolean isOffline) {
        SubbandLayout[] layout = new SubbandLayout[1];
        StreamSettings settings = StreamSettings.of(8000, 1).withSideChannels(1).withOffline(isOffline);
        new Engine(BANK, settings, block -> layout[0] = block.layout()).render(new float[HOP]);
        return new EchoGrid(layout[0], 0.1);
    }

    private static History history(float[] audio, int first, int latest) {
        History history = new History(1, BANDS, first, latest);
        Analyzer analyzer = BANK.analyzer(StreamSettings.of(8000, 1));
        for (int at = 0; at < audio.length; at += HOP) {
            Subbands block = analyzer.analyze(new float[][] {audio}, at, HOP);
            history.add(block, 0);
        }
        return history;
    }

    private static float[] row(int length, IntToDoubleFunction values) {
        float[] row = new float[length];
        for (int i = 0; i < length; i++) {
            row[i] = (float) values.applyAsDouble(i);
        }
        return row;
    }

    private float[] noise(int length) {
        return row(length, i -> random.nextGaussian());
    }

    private ComplexRow noise() {
        ComplexRow row = new ComplexRow(BANDS);
        Rows.copy(row.real, noise(BANDS));
        Rows.copy(row.imag, noise(BANDS));
        return row;
    }

    private static float[] level(double power) {
        return row(BANDS, k -> power);
    }

    @Test
    void aHistoryKeepsItsFirstAndLatestFrames() {
        float[] audio = noise(40 * HOP);
        History all = history(audio, 40, 1);

        History some = history(audio, 12, 7);

        for (int number = -2; number < 42; number++) {
            boolean isKept = (number >= 0 && number < 12) || (number >= 33 && number < 40);
            assertThat(some.frame(0, number).real).isEqualTo(isKept ? all.frame(0, number).real : new float[BANDS]);
        }
        assertThat(some.frame(0, 39).real).isNotEqualTo(new float[BANDS]);
    }

    private static int lagFound(EchoGrid grid, float[] far, float[] mic) {
        History played = history(far, far.length / HOP, 1);
        History heard = history(mic, mic.length / HOP, 1);
        DelayFinder finder = new DelayFinder(grid);
        for (int number = 0; number < played.count(); number++) {
            finder.add(played, number, heard.frame(0, number - grid.early), true);
        }
        return finder.lag();
    }

    @ParameterizedTest
    @CsvSource({"false, 0", "false, 62", "true, -250", "true, 310"})
    void theFinderHearsAnEchoUnderLouderNoise(boolean isOffline, int lag) {
        float[] far = noise(800 * HOP);
        float[] mic = row(far.length, n -> 2 * random.nextGaussian() + far[Math.floorMod(n - lag * HOP, far.length)]);

        assertThat(lagFound(grid(isOffline), far, mic)).isEqualTo(lag);
    }

    @Test
    void aSharedHumOrClickIsNoEcho() {
        IntToDoubleFunction sound = n -> random.nextGaussian() + (n % 32 == 0 ? 10 : 0) + (n == 9000 ? 1000 : 0);

        assertThat(lagFound(grid, row(600 * HOP, sound), row(600 * HOP, sound))).isEqualTo(DelayFinder.NONE);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, -3})
    void tapsConvolveAndMove(int places) {
        Taps weights = new Taps(grid);
        Taps window = new Taps(grid);
        ComplexRow weight = noise();
        weights.write(0, 9, weight);
        weights.advance(places);
        ComplexRow[] frames = new ComplexRow[30];
        Arrays.setAll(frames, i -> noise());
        Arrays.stream(frames).forEach(frame -> window.push(0, frame));
        ComplexRow out = new ComplexRow(BANDS);

        weights.filter(window, out);

        ComplexRow x = frames[29 - 9 + places];
        assertThat(out.imag)
                .containsExactly(
                        row(BANDS, k -> weight.real[k] * x.imag[k] + weight.imag[k] * x.real[k]), within(1e-5f));
    }

    @Test
    void theFilterLearnsAPathAndKnowsHowWell() {
        KalmanFilter filter = new KalmanFilter(grid);
        Taps path = new Taps(grid);
        Taps window = new Taps(grid);
        path.write(0, grid.lead, noise());
        ComplexRow echo = new ComplexRow(BANDS);
        ComplexRow miss = new ComplexRow(BANDS);
        for (int frame = 0; frame < 300; frame++) {
            window.push(0, noise());
            path.filter(window, echo);
            filter.weights.filter(window, miss);
            miss.subtractFrom(echo);
            ComplexRow error = noise();
            error.add(miss, 1);
            filter.adapt(window, error, level(2));
        }

        float[] missed = new float[BANDS];
        miss.power(missed);
        // Least squares leaves taps/frames of the noise.
        assertThat(Rows.sum(missed)).isLessThan(1.5f * 2 * BANDS * grid.taps / 300);
        assertThat(Rows.sum(filter.doubt) / Rows.sum(missed)).isBetween(0.5f, 2f);
    }

    /** Each row gives a drift, and a jump after 2 s, in frames. */
    @ParameterizedTest
    @CsvSource({"2e-4, 0", "-1e-4, 0", "0, 0.2"})
    void theClockFollowsASlidingEcho(double drift, double jump) {
        ClockTracker clock = new ClockTracker(grid);
        Taps taps = new Taps(grid);
        ComplexRow turn = new ComplexRow(BANDS);
        for (int frame = 0; frame < 400; frame++) {
            double delay = drift * frame + (frame > 250 ? jump : 0);
            Rows.copy(turn.real, row(BANDS, k -> Math.cos(Math.PI * (k + 0.5) / BANDS * HOP * delay)));
            Rows.copy(turn.imag, row(BANDS, k -> -Math.sin(Math.PI * (k + 0.5) / BANDS * HOP * delay)));
            ComplexRow[] rows = {new ComplexRow(BANDS), new ComplexRow(BANDS), new ComplexRow(BANDS)};
            ComplexRow sound = noise();
            rows[0].addProduct(sound, turn);
            rows[0].add(noise(), 0.1f);
            rows[1].addProduct(sound, clock.phase);
            rows[2].copy(rows[1]);
            rows[2].subtractFrom(rows[0]);
            clock.add(rows[0], rows[1], rows[2], taps);
        }

        assertThat(clock.phase.imag).containsExactly(turn.imag, within(0.1f));
    }

    @Test
    void theGuardLetsAMicrophonePassOnceItsEchoHasStopped() {
        Guard guard = new Guard(grid);
        for (int frame = 0; frame < 100; frame++) {
            assertThat(guard.judge(1, 0.01f)).isEqualTo(Guard.Verdict.CANCEL);
        }

        assertThat(guard.judge(0.001f, 1)).isEqualTo(Guard.Verdict.DROP);
        for (int frame = 0; frame < 10; frame++) {
            guard.judge(0.001f, 1);
        }
        assertThat(guard.judge(0.001f, 1)).isEqualTo(Guard.Verdict.PASS);
    }

    /** The echo fills the even bands, and starts after half a second. Returns the gain of band 41. */
    private float suppress(Residue residue, double leak, double talker) {
        Suppressor suppressor = new Suppressor(grid, residue);
        for (int frame = 0; frame < 300; frame++) {
            int on = frame > 60 ? 1 : 0;
            float[] left = row(BANDS, k -> 1e-6 + on * (k % 2 == 0 ? leak : k % 10 == 1 ? talker : 0));
            float[] echo = row(BANDS, k -> k % 2 == 0 ? on : 1e-9);
            residue.add(row(BANDS, k -> Math.max(left[k], echo[k])), left, echo, level(0));
            suppressor.decide();
        }
        ComplexRow frame = new ComplexRow(BANDS);
        frame.real[41] = 1;
        suppressor.apply(frame);
        return frame.real[41];
    }

    @ParameterizedTest
    @ValueSource(floats = {0.001f, 0.3f, 1})
    void aPoorFilterIsNotTakenForATalker(float leak) {
        Residue residue = new Residue(grid);

        assertThat(suppress(residue, leak, 0)).isCloseTo(0, within(0.01f));
        assertThat(residue.talks()).isFalse();
        assertThat(residue.leak()).isCloseTo(leak, within(0.15f * leak));
    }

    @Test
    void aFaintTalkerBetweenTheEchosHarmonicsPasses() {
        Residue residue = new Residue(grid);

        assertThat(suppress(residue, 0.001, 0.1)).isCloseTo(1, within(0.01f));
        assertThat(residue.leak()).isLessThan(0.004f);
    }
}
