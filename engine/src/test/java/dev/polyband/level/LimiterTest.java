package dev.polyband.level;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Signals;
import dev.polyband.internal.Allocations;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LimiterTest {
    private static float[][] limited(Limiter limiter, float[]... audio) {
        float[][] output = new float[audio.length][audio[0].length];
        limiter.process(audio, 0, output, 0, audio[0].length);
        return output;
    }

    /** Each starts at once from silence, and from 6 to 60 dB over the ceiling. */
    @ParameterizedTest
    @CsvSource({"8000", "44100", "48000", "96000"})
    void holdsTheCeilingOnHardSignals(int rate, @TempDir Path folder) throws IOException {
        SplittableRandom random = new SplittableRandom(rate);
        List<IntToDoubleFunction> kinds = List.of(
                n -> random.nextDouble(-1, 1),
                n -> random.nextBoolean() ? 1 : -1,
                n -> n % 997 == 0 ? 1 : 0.02 * random.nextGaussian(),
                n -> n % 1201 < 2 ? 1 : 0,
                n -> n / 24 % 2 * 2 - 1,
                n -> Math.signum(Math.sin(0.4321 * n)),
                n -> Math.sin(Math.PI * (n / 2.0 + 0.25)),
                n -> Math.sin(2 * Math.PI * 0.45 * n),
                n -> Math.sin(2 * Math.PI * 0.49 * n),
                n -> Math.cos(Math.PI * n),
                n -> Math.cos(Math.PI * n) * (n % 900 == 899 ? 8 : 1),
                n -> Math.sin(2 * Math.PI * 0.47 * n) * Math.exp(n % 400 / 60.0 - 5));
        int part = rate / 2;
        float[] audio = Sounds.of(4 * kinds.size() * part, n -> {
            double gain = Sounds.amplitude(new int[] {6, 12, 24, 60}[n / part % 4]);
            return n % part < part * 4 / 5 ? 0 : gain * kinds.get(n / part / 4).applyAsDouble(n);
        });
        float[][] output = limited(new Limiter(rate, 1, -1), Arrays.copyOf(audio, audio.length + part));
        assertThat(Sounds.byFfmpeg(folder, rate, 0, output).truePeakDb()).isCloseTo(-1, within(0.1));
    }

    /** FFmpeg mirrors the start of a file. */
    @ParameterizedTest
    @CsvSource({"0.2, 0", "0.25, 0.125", "0.41, 0"})
    void holdsItWhereAFileStartsLoudly(double cycles, double phase, @TempDir Path folder) throws IOException {
        Limiter limiter = new Limiter(48_000, 1, -1);
        float[] output = limited(limiter, Sounds.of(24_000, n -> 4 * Math.sin(2 * Math.PI * (cycles * n + phase))))[0];
        float[] file = Arrays.copyOfRange(output, limiter.latencySamples(), output.length);
        assertThat(Sounds.byFfmpeg(folder, 48_000, 0, file).truePeakDb()).isCloseTo(-1, within(0.1));
    }

    @ParameterizedTest
    @CsvSource({"48000, 60, 12", "44100, 60, 40", "16000, 60, 12", "48000, 20, 12", "48000, 997, 12"})
    void aSteadyToneStaysPure(int rate, double hz, double db) {
        float[] tone = Sounds.of(2 * rate, n -> Sounds.amplitude(db) * Math.sin(2 * Math.PI * hz * n / rate));
        Limiter limiter = new Limiter(rate, 1, -1);
        float[] heard = Arrays.copyOfRange(limited(limiter, tone)[0], rate, 2 * rate);
        int late = limiter.latencySamples();
        float[] ideal = Sounds.of(rate, n -> Sounds.amplitude(-1 - db) * tone[rate + n - late]);
        assertThat(Signals.snrDb(ideal, heard)).isGreaterThan(80);
        assertThat(limiter.reductionDb()).isCloseTo(db + 1, within(0.01));
    }

    @Test
    void onlyDelaysBelowTheCeilingAndLinksTheChannels() {
        float[][] audio = Signals.noise(2, 96_000, 1);
        Arrays.setAll(audio, c -> Sounds.of(96_000, n -> 0.3 * audio[c][n]));
        audio[0][50_000] = 4;
        Limiter limiter = new Limiter(48_000, 2, -1);
        float[][] output = limited(limiter, audio);

        assertThat(limiter.latencySamples()).isEqualTo(96);
        assertThat(IntStream.range(0, 96_000 - 96).filter(n -> output[1][n + 96] != audio[1][n]))
                .allMatch(n -> n > 50_000 - 100 && n < 50_000 + 8000);
        assertThat(output[1][50_096] / audio[1][50_000]).isCloseTo(output[0][50_096] / 4, within(1e-6f));
        assertThat(limiter.mostReductionDb()).isCloseTo(13.04, within(0.1));
        assertThat(limiter.reductionDb()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"1", "37", "257", "5000"})
    void isTheSameAtAnyBlockSizeAndAfterATakeOver(int block) {
        float[][] audio = Signals.noise(2, 60_000, 2);
        Arrays.setAll(
                audio, c -> Sounds.of(60_000, n -> audio[c][n] * (n % 30_000 < 4000 ? n % 30_000 / 1000.0 : 0.3)));
        Limiter[] twins = {new Limiter(48_000, 2, -1), new Limiter(48_000, 2, -1)};
        float[][] expected = limited(twins[0], audio);
        twins[0].reset();
        for (int done = 0, turn = 0; done < 60_000; done += block, turn ^= 1) {
            twins[turn].process(audio, done, audio, done, Math.min(block, 60_000 - done));
            assertThat(twins[turn ^ 1].takeOver(twins[turn])).isTrue();
        }
        assertThat(Arrays.deepEquals(audio, expected)).isTrue();
    }

    @Test
    void neitherItNorTheMeterAllocates() {
        float[][] audio = Signals.noise(2, 128, 3);
        float[][] output = new float[2][128];
        Limiter limiter = new Limiter(48_000, 2, -12);
        LoudnessMeter meter = new LoudnessMeter(48_000, 2, 0);
        int dirtyBlocks = 0;
        for (int block = 0; block < 2000; block++) {
            long before = Allocations.ofThisThread();
            limiter.process(audio, 0, output, 0, 128);
            meter.add(output, 0, 128);
            dirtyBlocks += Allocations.ofThisThread() == before ? 0 : 1;
        }
        // The JVM allocates when it loads a class, and again when that gets hot.
        assertThat(dirtyBlocks).isLessThan(10);
    }
}
