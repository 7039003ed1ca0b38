package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.internal.kernel.Floats;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The adaptive codec makes no bursts of noise around attacks. */
class AttacksTest {
    @TempDir
    Path folder;

    private final Random random = new Random(4);

    private float[][] coded(Path audio, double kbps) throws IOException {
        Codec.adaptive().encode(audio, folder.resolve("a.pbc"), kbps);
        Codec.decode(folder.resolve("a.pbc"), folder.resolve("out.wav"), null);
        return Sounds.read(folder.resolve("out.wav"));
    }

    /** Clicks that die away within a few milliseconds, over a faint hiss. The first comes after one gap. */
    private float[] clicks(int length, int gap) {
        return Floats.of(
                length, n -> (4e-4 + (n < gap ? 0 : 0.05 * Math.exp(-(n % gap) / 60.0))) * random.nextGaussian());
    }

    private static double db(float[] x, int from, int count) {
        double sum = 1e-20;
        for (int n = from; n < from + count; n++) {
            sum += x[n] * x[n];
        }
        return 10 * Math.log10(sum / count);
    }

    /** What lies above 10 kHz, by a windowed sinc. */
    private static float[] treble(float[] x, int rateHz) {
        int half = rateHz / 1000;
        float[] low = Floats.of(
                2 * half + 1,
                i -> i == half
                        ? 20_000.0 / rateHz
                        : Math.sin(2 * Math.PI * 10_000 * (i - half) / rateHz)
                                / (Math.PI * (i - half))
                                * Math.pow(Math.cos(Math.PI / 2 * (i - half) / half), 4));
        return Floats.of(x.length - low.length, n -> {
            double sum = x[n + half];
            for (int i = 0; i < low.length; i++) {
                sum -= low[i] * x[n + i];
            }
            return sum;
        });
    }

    /** Tries every 20 ms that starts on a whole millisecond and is above -75 dBFS. */
    private static void assertNoBurst(float[][] original, float[][] coded, int rateHz) {
        int count = rateHz / 50;
        for (int c = 0; c < original.length; c++) {
            float[] x = treble(original[c], rateHz);
            float[] y = treble(coded[c], rateHz);
            assertThat(IntStream.iterate(0, n -> n + count <= x.length, n -> n + rateHz / 1000)
                            .filter(n -> db(x, n, count) > -75)
                            .mapToDouble(n -> db(y, n, count) - db(x, n, count))
                            .max()
                            .orElseThrow())
                    .as("the worst excess in dB, in channel %d", c)
                    .isLessThan(6);
        }
    }

    @ParameterizedTest
    @CsvSource({"48000, 64", "44100, 64", "32000, 96", "96000, 128"})
    void eachChannelStaysQuietAroundItsOwnClicksAndTheOthers(int rateHz, double kbps) throws IOException {
        int gap = rateHz / 7;
        float[][] audio = {clicks(rateHz, gap), clicks(rateHz, rateHz / 5 + 17)};
        float[][] coded = coded(Sounds.write(folder.resolve("in.wav"), rateHz, audio), kbps);
        assertNoBurst(audio, coded, rateHz);
        int ms = rateHz / 1000;
        assertThat(IntStream.range(1, 7)
                        .mapToDouble(
                                i -> db(coded[0], i * gap - 5 * ms, 4 * ms) - db(audio[0], i * gap - 5 * ms, 4 * ms))
                        .average()
                        .orElseThrow())
                .as("the mean excess in dB, 1 to 5 ms before a click")
                .isLessThan(5);
    }

    @Test
    void clicksThatTheRateCannotAffordLeaveBitsForTheRest() throws IOException {
        float[] clicks = clicks(Sounds.RATE, 1000);
        float[] tone = Floats.of(Sounds.RATE, n -> 0.3 * Math.sin(0.03 * n));
        float[][] coded =
                coded(Sounds.write(folder.resolve("in.wav"), Floats.of(Sounds.RATE, n -> 5 * clicks[n]), tone), 64);
        assertThat(Files.size(folder.resolve("a.pbc"))).isLessThanOrEqualTo(8000);
        assertThat(Sounds.snrDb(tone, coded[1])).isGreaterThan(30);
    }

    @ParameterizedTest
    @ValueSource(ints = {64, 128})
    void castanetsGetNoBursts(int kbps) throws IOException {
        Path castanets = Needs.shared("data/attacks/castanets.flac");
        assertNoBurst(Sounds.read(castanets), coded(castanets, kbps), Sounds.RATE);
    }
}
