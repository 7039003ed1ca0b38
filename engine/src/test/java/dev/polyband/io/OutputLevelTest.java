package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Encoding;
import dev.polyband.Signals;
import dev.polyband.testing.Ebur128;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputLevelTest {
    private static final int RATE = 44_100;

    @TempDir
    Path folder;

    private Path out() {
        return folder.resolve("out.wav");
    }

    private FileJob job(Encoding encoding, float[]... audio) throws IOException {
        Path file = folder.resolve("in.wav");
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(RATE, audio.length, encoding))) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
        }
        return new FileJob(file, out());
    }

    private static float[][] read(Path file) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            return reader.readAll();
        }
    }

    private static float[] tone(int length, IntToDoubleFunction amplitude) {
        float[] tone = Signals.sine(440.0 / RATE, length);
        float top = IntStream.range(0, length).mapToObj(n -> Math.abs(tone[n])).reduce(0f, Math::max);
        for (int n = 0; n < length; n++) {
            tone[n] = (float) (tone[n] / top * amplitude.applyAsDouble(n));
        }
        return tone;
    }

    @ParameterizedTest
    @EnumSource(names = {"U8", "S16", "S24", "S32"})
    void oversAreTurnedDownAndTheRestIsUntouched(Encoding encoding) throws IOException {
        float[] loud = tone(2 * RATE, n -> n > RATE / 2 && n < RATE ? 2 : 0.9);
        FileJob job = job(Encoding.F32, loud, tone(2 * RATE, n -> 0.5)).encoding(encoding);
        FileJob.Result result = job.run();
        float[][] limited = read(out());
        FileJob.Result clipping = job.clip().run();
        float[][] clipped = read(out());

        assertThat(result.overDb()).isCloseTo(6.02, within(encoding == Encoding.U8 ? 0.15 : 0.01));
        assertThat(result.clippedSamples()).isZero();
        assertThat(result.warnings()).singleElement().asString().contains("down by up to 6.");
        assertThat(clipping.overDb()).isZero();
        assertThat(clipping.clippedSamples()).isGreaterThan(RATE / 4);
        for (int c = 0; c < 2; c++) {
            assertThat(limited[c]).hasSize(loud.length);
            int channel = c;
            assertThat(IntStream.range(0, loud.length).filter(n -> limited[channel][n] != clipped[channel][n]))
                    .isNotEmpty()
                    .allMatch(n -> n > 0.49 * RATE && n < 1.1 * RATE);
        }
        float gain = (float) Math.pow(10, -result.overDb() / 20);
        float[] ideal = tone(2 * RATE, n -> 2 * gain);
        assertThat(Signals.snrDb(
                        Arrays.copyOfRange(ideal, RATE * 6 / 10, RATE),
                        Arrays.copyOfRange(limited[0], RATE * 6 / 10, RATE)))
                .isGreaterThan(encoding == Encoding.U8 ? 45 : 80);
    }

    /** The overs lie at the very start and end, and the file may be shorter than the look-ahead. */
    @ParameterizedTest
    @ValueSource(ints = {2, 100, 221, 8192, 8300})
    void oversAtTheEdgesStayInPlace(int length) throws IOException {
        float[] audio = new float[length];
        audio[0] = 3;
        audio[length - 1] = -3;
        job(Encoding.F32, audio).encoding(Encoding.S16).run();
        audio[0] = 32_766f / 32_768;
        audio[length - 1] = -audio[0];
        assertThat(read(out())[0]).containsExactly(audio);
    }

    @ParameterizedTest
    @CsvSource({"U8, U8", "S16, S16", "S24, S24", "S32, S32", "S16, S24", "S24, S16", "F32, S16"})
    void fullScaleIsNoOver(Encoding from, Encoding to) throws IOException {
        float[] audio = tone(5000, n -> 3);
        for (int n = 0; n < audio.length; n++) {
            audio[n] = Math.max(-1, Math.min(1, audio[n]));
        }
        FileJob job = job(from, audio).encoding(to);
        FileJob.Result result = job.run();
        float[][] guarded = read(out());
        job.clip().run();
        assertThat(result.overDb() + result.clippedSamples()).isZero();
        assertThat(guarded).isDeepEqualTo(read(out()));
    }

    @Test
    void theLoudnessIsThatOfTheChannelsThatAreWritten() throws IOException {
        float[][] audio = Signals.noise(6, 2 * RATE, 1);
        audio[3] = tone(2 * RATE, n -> 1);
        for (int channels : new int[] {6, 2, 1}) {
            Normalization done = job(Encoding.S24, audio)
                    .outputChannels(channels)
                    .loudness(-20)
                    .run()
                    .normalization()
                    .orElseThrow();
            assertThat(Ebur128.of(out()).lufs()).isCloseTo(-20, within(0.1)).isCloseTo(done.lufs(), within(0.03));
            assertThat(done.limitedDb()).isZero();
            assertThat(read(out())[0][999] / audio[0][999])
                    .isCloseTo((float) Math.pow(10, done.gainDb() / 20), within(1e-4f));
        }
    }

    /** The pauses cross the gate at -70 LUFS on the way up, which lets the soft part into the measure. */
    @Test
    void theGatesMoveWithTheGain() throws IOException {
        job(Encoding.F32, tone(12 * RATE, n -> n < 2 * RATE ? 0.01 : n < 4 * RATE ? 0.002 : 0.0002))
                .loudness(-16)
                .run();
        assertThat(Ebur128.of(out()).lufs()).isCloseTo(-16, within(0.1));
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0.5, shorter than 0.4 s",
        "17000, 0.5, shorter than 0.4 s",
        "50000, 0, -70 LUFS",
        "50000, 1e-4, -70 LUFS"
    })
    void whatHasNoLoudnessKeepsItsLevel(int length, double amplitude, String reason) throws IOException {
        FileJob.Result result =
                job(Encoding.S16, tone(length, n -> amplitude)).loudness(-14).run();
        assertThat(result.warnings()).singleElement().asString().contains(reason);
        assertThat(result.normalization()).isEmpty();
        assertThat(read(out())[0]).containsExactly(read(folder.resolve("in.wav"))[0]);
    }

    /** More gain hardly changes limited noise, while a quicker limiter does. */
    @ParameterizedTest
    @ValueSource(doubles = {-6.5, -6, -5.5})
    void findsALoudnessNearTheLimitersMost(double lufs) throws IOException {
        Random random = new Random(1);
        float[][] audio = new float[2][RATE];
        for (int n = 0; n < 2 * RATE; n++) {
            audio[n % 2][n / 2] = (float) (0.1 * random.nextGaussian());
        }
        job(Encoding.F32, audio).loudness(lufs).run();
        assertThat(Ebur128.of(out()).lufs()).isCloseTo(lufs, within(0.1));
    }

    @Test
    void aLoudnessOutOfReachWritesNothing() throws IOException {
        FileJob job = job(Encoding.S16, tone(RATE, n -> 0.1));
        // A sine of 440 Hz at -1.1 dBFS has -4.8 LUFS.
        assertThatThrownBy(job.loudness(-3)::run)
                .hasMessageContaining("holds it to about -4.8 LUFS; ask for -6 or less");
        assertThat(out()).doesNotExist();
        assertThatThrownBy(() -> job.loudness(14)).hasMessageContaining("from -60 to 0 LUFS");
    }
}
