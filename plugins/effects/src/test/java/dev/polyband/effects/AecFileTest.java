package dev.polyband.effects;

import static dev.polyband.effects.Voices.sum;
import static dev.polyband.effects.Voices.times;
import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.AudioReader;
import dev.polyband.io.Banks;
import dev.polyband.io.FileJob;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code aec} does for files, where it learns before it cancels, and on recordings of real devices. */
@Tag("slow")
class AecFileTest {
    private static final Voices VOICES = new Voices(16_000);

    @TempDir
    Path folder;

    private List<String> warnings = List.of();

    private float[][] cancel(Voices voices, String effect, float[] far, float[]... mics) throws IOException {
        Path out = folder.resolve("out.wav");
        warnings = new FileJob(voices.write(folder.resolve("mic.wav"), mics), out)
                .side(voices.write(folder.resolve("far.wav"), far))
                .add(EffectChain.of(effect))
                .run()
                .warnings();
        return read(out);
    }

    private float[] cancel(float[] far, float[] mic) throws IOException {
        return cancel(VOICES, "aec", far, mic)[0];
    }

    private static float[][] read(Path file) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            return reader.readAll();
        }
    }

    private static float[] device(String name) throws IOException {
        return read(Needs.shared("data/voice/devices/" + name + ".wav"))[0];
    }

    private static float[] later(float[] x, int samples) {
        float[] moved = new float[x.length + samples];
        System.arraycopy(x, 0, moved, samples, x.length);
        return moved;
    }

    @Test
    void eachChannelLosesItsEchoFromTheStartThoughTheRecordingsAreTwoSecondsApart() throws IOException {
        Voices voices = new Voices(48_000);
        float[] played = voices.talker(3, 1);
        float[] echo = voices.echo(played, 0.01, 3);
        float[] noise = voices.hiss(7, -78, 2);
        float[][] mics = {sum(Arrays.copyOf(echo, noise.length), noise), sum(later(echo, 4 * 48_000), noise)};

        float[][] out = cancel(voices, "aec:suppress=off", later(played, 2 * 48_000), mics);

        assertThat(voices.fall(mics[0], out[0], 0, 0.5)).isGreaterThan(25);
        assertThat(voices.fall(mics[1], out[1], 4, 4.5)).isGreaterThan(25);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aClipThatIsShorterThanTheSearchIsLearntToo() throws IOException {
        float[] far = VOICES.talker(1.5, 1);
        float[] mic = sum(VOICES.echo(far, 0.2, 3), VOICES.hiss(1.5, -78, 2));

        assertThat(VOICES.fall(mic, cancel(VOICES, "aec:suppress=off", far, mic)[0], 0, 0.5))
                .isGreaterThan(20);
    }

    @Test
    void theStartKeepsItsOwnDelayAndALaterOneIsFound() throws IOException {
        float[] far = VOICES.talker(9, 1);
        float[] mic =
                sum(VOICES.spliced(VOICES.echo(far, 0.02, 3), 4, VOICES.echo(far, 1.2, 4)), VOICES.hiss(9, -78, 2));

        float[] out = cancel(VOICES, "aec:suppress=off", far, mic)[0];

        assertThat(VOICES.fall(mic, out, 0, 1)).isGreaterThan(25);
        assertThat(VOICES.fall(mic, out, 7, 9)).isGreaterThan(25);
    }

    @Test
    void aFarEndThatStartsAfterThePreviewIsSuppressedFromItsFirstWord() throws IOException {
        Voices voices = new Voices(8000);
        float[] far = later(voices.talker(3, 1), voices.samples(18));
        float[] mic = sum(later(voices.echo(voices.talker(3, 1), 0, 3), voices.samples(17)), voices.hiss(20, -78, 2));

        assertThat(voices.fall(mic, cancel(voices, "aec", far, mic)[0], 17, 19.9))
                .isGreaterThan(35);
    }

    @Test
    void oneRecordingGivenTwiceIsTold() throws IOException {
        float[] near = VOICES.talker(3, 7);

        cancel(near, near);

        assertThat(warnings).singleElement().asString().contains("the very sound of the microphone");
    }

    @Test
    void aTalkerWithoutAnEchoIsUntouched() throws IOException {
        float[] near = sum(VOICES.talker(6, 7), VOICES.hiss(6, -78, 2));

        assertThat(VOICES.snr(near, cancel(VOICES.talker(6, 1), near), 0, 6)).isGreaterThan(100);
        assertThat(warnings).singleElement().asString().contains("no echo", "within 2 s");
        assertThat(VOICES.snr(near, cancel(new float[near.length], near), 0, 6)).isGreaterThan(100);
        assertThat(warnings).singleElement().asString().contains("is silent").doesNotContain("alignment");
    }

    @ParameterizedTest
    @CsvSource({"echo-only, 0, 0, 10.8, 35", "echo-only, 1.5, 0, 10.8, 35", "double-1, 0.03, 0.5, 4, 30"})
    void aRealEchoGoesFromItsFirstWord(String clip, double late, double from, double to, double db) throws IOException {
        float[] mic = device(clip + ".mic");

        float[] out = cancel(later(device(clip + ".far"), VOICES.samples(late)), mic);

        assertThat(VOICES.fall(mic, out, from, to)).isGreaterThan(db);
        assertThat(warnings).isEmpty();
    }

    @Test
    void soItDoesInAStreamWhereTheFarEndsBackgroundGivesItAway() throws IOException {
        float[] mic = Arrays.copyOf(device("double-1.mic"), VOICES.samples(4.1));
        StreamSettings settings = StreamSettings.of(16_000, 1).withSideChannels(1);

        float[] out = new Engine(Banks.preset("oversampled-256"), settings, EffectChain.of("aec"))
                .render(new float[][] {mic}, new float[][] {device("double-1.far")})[0];

        assertThat(VOICES.fall(mic, out, 0.5, 4)).isGreaterThan(25);
    }

    /** The recording's clocks drift, so its echo slips by 1.4 ms where it is repeated. */
    @Test
    void anEchoThatSlipsInAPauseIsNotTakenForATalker() throws IOException {
        float[] once = Arrays.copyOf(device("echo-only.mic"), VOICES.samples(10.8));
        float[] played = Arrays.copyOf(device("echo-only.far"), once.length);
        float[] mic = sum(later(Arrays.copyOf(once, 48_000), once.length), Arrays.copyOf(once, 2 * once.length));

        float[] out = cancel(sum(later(played, played.length), Arrays.copyOf(played, 2 * played.length)), mic);

        assertThat(VOICES.fall(mic, out, 11.5, 13.5)).isGreaterThan(30);
    }

    @ParameterizedTest
    @CsvSource({"0, 22", "20, 15"})
    void aRealEchoIsLearntUnderATalkerWhoNeverStops(double louderDb, double gainDb) throws IOException {
        float[] echo = device("echo-only.mic");
        float[] talker = Arrays.copyOf(device("talker-only.mic"), echo.length);
        float[] near = times(talker, Math.pow(10, (louderDb + VOICES.fall(echo, talker, 0, 10.8)) / 20));

        float[] out = cancel(device("echo-only.far"), sum(echo, near));

        assertThat(VOICES.snr(near, out, 0, 10.8) - louderDb).isGreaterThan(gainDb);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"double-2", "double-3", "double-4"})
    void anEchoInRealDoubleTalkIsFound(String clip) throws IOException {
        cancel(device(clip + ".far"), device(clip + ".mic"));

        assertThat(warnings).isEmpty();
    }
}
