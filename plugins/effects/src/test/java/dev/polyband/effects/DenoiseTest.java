package dev.polyband.effects;

import static dev.polyband.effects.Voices.sum;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.effects.internal.voice.DenoisePlugin;
import dev.polyband.io.AudioReader;
import dev.polyband.io.Banks;
import dev.polyband.io.FileJob;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.PluginContract;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DenoiseTest {
    private static final Voices AT_16K = new Voices(16_000);
    private static final String FINE = "oversampled-256";

    @TempDir
    Path folder;

    private static Engine engine(Voices voices, String preset, int channels, EffectChain chain) {
        return new Engine(Banks.preset(preset), StreamSettings.of(voices.rate(), channels), chain);
    }

    private static float[] render(Voices voices, String preset, String effect, float[] input) {
        return engine(voices, preset, 1, EffectChain.of(effect)).render(input)[0];
    }

    @ParameterizedTest
    @ValueSource(strings = {"default", "live", "cosine-32"})
    void noiseSinksToTheFloorAndABurstOfToneStays(String preset) {
        float[] burst = Rig.tone(2000, 3, Rig.RATE, t -> t > 2 && t < 2.5 ? -20 : -300);

        float[] out = Rig.render(preset, "denoise:floor=-12", sum(Rig.noise(-40, 3, 1), burst));

        assertThat(Rig.levelDb(out, 1, 1.9)).isBetween(-52.1, -50.5);
        assertThat(Rig.toneDb(out, 2000, 2.1, 2.4)).isCloseTo(-20, within(0.5));
    }

    @ParameterizedTest
    @CsvSource({"oversampled-256, 16000", "oversampled-128, 8000", "live, 48000"})
    void aFirstSyllableStaysAndNoiseThatStartsLateGoes(String preset, int rate) {
        Voices voices = new Voices(rate);
        float[] speech = voices.talker(1, 1);
        float[] hiss = voices.hiss(2.5, -40, 2);
        float[] afterDither = voices.spliced(voices.hiss(0.25, -96, 3), 0.25, hiss);
        Random random = new Random(4);
        float[] fadingIn = voices.signal(2.5, t -> 0.01 * Math.min(1, 2 * t) * random.nextGaussian());

        float[] spoken = render(voices, preset, "denoise", sum(speech, voices.hiss(1, -48, 5)));

        assertThat(voices.fall(speech, spoken, 0, 0.25)).isCloseTo(0, within(0.5));
        assertThat(voices.fall(afterDither, render(voices, preset, "denoise", afterDither), 0.25, 2.25))
                .isGreaterThan(10);
        assertThat(voices.fall(fadingIn, render(voices, preset, "denoise", fadingIn), 0, 2))
                .isGreaterThan(10);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "oversampled-256, 16000, speech, 0",
        "oversampled-256, 16000, music, 1",
        "live, 48000, speech, 0",
        "live, 48000, speech, 1"
    })
    void aHeldChordStays(String preset, int rate, String material, double start) {
        Voices voices = new Voices(rate);
        float[] chord = voices.signal(
                4, t -> t < start ? 0 : 0.08 * (Math.sin(1382 * t) + Math.sin(1742 * t) + Math.sin(2071 * t)));

        float[] out = render(voices, preset, "denoise:for=" + material, sum(chord, voices.hiss(4, -63, 1)));

        for (double t = start; t < 4; t += 0.25) {
            assertThat(voices.fall(chord, out, t, t + 0.25)).isCloseTo(0, within(0.5));
        }
    }

    @Test
    void noiseThatRisesUnderSpeechIsFollowed() {
        float[] noise = AT_16K.spliced(AT_16K.hiss(2, -55, 1), 2, AT_16K.hiss(6, -40, 2));
        float[] speech = AT_16K.talker(6, 3);

        // These syllables happen to keep time as a drummer does.
        float[] out = render(AT_16K, FINE, "denoise:for=speech", sum(speech, noise));

        assertThat(AT_16K.snr(speech, out, 4, 6) - AT_16K.fall(speech, noise, 4, 6))
                .isGreaterThan(2);
    }

    @Tag("slow")
    @Test
    void recordedSpeechGainsInRainAndCleanRecordingsStay() throws IOException {
        float[] speech = AT_16K.recording("speech/libri-2412", -28);
        float[] music = AT_16K.recording("music/brahms", -28);
        float[] noisy = sum(speech, AT_16K.recording("noise/rain", -33));

        assertThat(AT_16K.snr(speech, render(AT_16K, FINE, "denoise", noisy), 0, 10))
                .isGreaterThan(5 + 4);
        assertThat(AT_16K.snr(speech, render(AT_16K, FINE, "denoise", speech), 0, 10))
                .isGreaterThan(30);
        assertThat(AT_16K.snr(music, render(AT_16K, FINE, "denoise:for=music", music), 0, 10))
                .isGreaterThan(25);
    }

    private static float[] renderFile(Voices voices, String preset, String effect, float[] input) {
        StreamSettings settings = StreamSettings.of(voices.rate(), 1).withOffline(true);
        return new Engine(Banks.preset(preset), settings, EffectChain.of(effect)).render(input)[0];
    }

    @ParameterizedTest
    @CsvSource({"3, 0", "3, 1", "20, 0"})
    void aFileIsCleanedFromItsFirstSyllableWhateverItsLengthAndEnd(double seconds, double fadeSeconds) {
        float[] speech = AT_16K.talker(seconds, 1);
        float[] noisy = sum(speech, AT_16K.hiss(seconds, -33, 2));
        for (int n = 0; n < AT_16K.samples(fadeSeconds); n++) {
            noisy[noisy.length - 1 - n] *= (float) Math.pow((double) n / AT_16K.samples(fadeSeconds), 4);
        }

        float[] out = renderFile(AT_16K, FINE, "denoise:for=speech", noisy);

        assertThat(AT_16K.snr(speech, out, 0, 0.3) - AT_16K.snr(speech, noisy, 0, 0.3))
                .isGreaterThan(2);
    }

    @Test
    void aFileIsHeardAheadBeyondItsSilence() throws IOException {
        float[] speech = AT_16K.talker(3, 1);
        float[] noisy = sum(speech, AT_16K.hiss(3, -33, 2));
        float[] late = new float[AT_16K.samples(23)];
        System.arraycopy(noisy, 0, late, AT_16K.samples(20), noisy.length);
        Path file = folder.resolve("out.wav");

        float[] out = renderFile(AT_16K, FINE, "denoise:for=speech", late);
        new FileJob(AT_16K.write(folder.resolve("late.wav"), late), file)
                .add(EffectChain.of("denoise:for=speech"))
                .run();

        float[] spoken = Arrays.copyOfRange(out, AT_16K.samples(20), out.length);
        assertThat(AT_16K.snr(speech, spoken, 0, 0.3) - AT_16K.snr(speech, noisy, 0, 0.3))
                .isGreaterThan(2);
        try (AudioReader reader = AudioReader.open(file)) {
            assertThat(reader.readAll()[0]).containsExactly(out, within(1e-6f));
        }
    }

    @Test
    void noiseThatComesLaterHardlyDullsTheStartOfAFile() {
        float[] speech = sum(AT_16K.talker(8, 1), AT_16K.talker(8, 2), AT_16K.talker(8, 3));
        float[] faint = AT_16K.hiss(8, -40, 4);
        float[] rising = AT_16K.spliced(faint, 5, AT_16K.hiss(8, -25, 5));

        float[] steady = renderFile(AT_16K, FINE, "denoise:for=speech", sum(speech, faint));
        float[] out = renderFile(AT_16K, FINE, "denoise:for=speech", sum(speech, rising));

        assertThat(AT_16K.snr(speech, out, 0, 1)).isGreaterThan(AT_16K.snr(speech, steady, 0, 1) - 3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"p232_002", "p232_012", "p257_418"})
    void theNoiseOfAShortRecordingFallsFromItsStartWithItsRumble(String name) throws IOException {
        try (AudioReader reader = AudioReader.open(Needs.shared("data/voice/noisy/vb-" + name + ".noisy.wav"))) {
            float[] noisy = reader.readAll()[0];
            assertThat(AT_16K.fall(noisy, renderFile(AT_16K, FINE, "denoise", noisy), 0, 0.25))
                    .isGreaterThan(3);
        }
    }

    @Test
    void theFloorFollowsItsAutomation() {
        float[] hiss = AT_16K.hiss(4, -40, 1);

        float[] out = renderFile(AT_16K, FINE, "denoise:floor=0@1s/-12@3s", hiss);

        assertThat(AT_16K.fall(hiss, out, 0.2, 0.9)).isCloseTo(0, within(0.01));
        assertThat(AT_16K.fall(hiss, out, 1.9, 2.1)).isCloseTo(6, within(0.3));
        assertThat(AT_16K.fall(hiss, out, 3.1, 3.8)).isCloseTo(12, within(0.5));
    }

    @Test
    void aChangeThatRebuildsItKeepsTheNoiseDownAndAChordUp() {
        float[] hiss = AT_16K.hiss(3, -50, 1);
        float[] chord = AT_16K.signal(3, t -> 0.08 * (Math.sin(1382 * t) + Math.sin(1742 * t) + Math.sin(2071 * t)));
        float[][] out = {hiss.clone(), sum(chord, hiss)};
        EffectChain chain = EffectChain.of("denoise:for=speech");
        Engine engine = engine(AT_16K, FINE, 2, chain);

        engine.process(out, out, 0, AT_16K.samples(2));
        chain.apply("denoise:track=1000");
        engine.process(out, out, AT_16K.samples(2), AT_16K.samples(1));

        for (double t = 2; t < 2.9; t += 0.1) {
            assertThat(AT_16K.fall(hiss, out[0], t, t + 0.1)).as("at %s s", t).isGreaterThan(14);
            assertThat(AT_16K.db(out[1], t, t + 0.1)).isCloseTo(AT_16K.db(chord, 0, 3), within(0.5));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"pop", "jazz", "strings"})
    void cleanMusicStaysInAFileAndInAStream(String name) throws IOException {
        Voices voices = new Voices(48_000);
        try (AudioReader reader = AudioReader.open(Needs.shared("data/clips/" + name + ".flac"))) {
            float[] music = reader.readAll()[0];

            assertThat(voices.snr(music, renderFile(voices, "oversampled-1024", "denoise", music), 0, 8))
                    .isGreaterThan(40);
            assertThat(voices.snr(music, render(voices, "live", "denoise", music), 0, 8))
                    .isGreaterThan(35);
        }
    }

    @Test
    void notesAndABeatAreMusicAndATalkerIsNot() {
        float[] hiss = AT_16K.hiss(4, -50, 1);
        Random random = new Random(2);
        float[] notes = AT_16K.signal(4, t -> {
            double hz = 220 * Math.pow(2, Math.floor(t * t + t) * 7 % 12 / 12);
            return IntStream.rangeClosed(1, 8)
                    .mapToDouble(n -> 0.05 / n * Math.sin(2 * Math.PI * n * hz * t))
                    .sum();
        });
        float[] drums = AT_16K.signal(4, t -> 0.1 * random.nextGaussian() * Math.exp(-(t % 0.25) / 0.05));

        for (float[] music : List.of(notes, drums)) {
            float[] noisy = sum(music, hiss);
            float[] out = renderFile(AT_16K, FINE, "denoise", noisy);
            assertThat(AT_16K.snr(renderFile(AT_16K, FINE, "denoise:for=music", noisy), out, 1, 4))
                    .isGreaterThan(45);
        }
        float[] cleaned = renderFile(AT_16K, FINE, "denoise", sum(notes, hiss));
        assertThat(AT_16K.snr(notes, cleaned, 0, 4) - AT_16K.fall(notes, hiss, 0, 4))
                .isGreaterThan(2);
        float[] speech = sum(AT_16K.talker(4, 1), hiss);
        assertThat(renderFile(AT_16K, FINE, "denoise", speech))
                .isEqualTo(renderFile(AT_16K, FINE, "denoise:for=speech", speech));
    }

    /** Hiss 10 dB above the sample gets the gain {@code 1 − 1.1/10} if the sample was measured rightly. */
    @ParameterizedTest
    @CsvSource({"oversampled-256, 16000", "oversampled-256, 44100", "live, 16000", "cosine-32, 16000"})
    void aSampleOfAnyRateGivesTheNoiseOfEachChannel(String preset, int sampleRate) throws IOException {
        Voices other = new Voices(sampleRate);
        double wider = 10 * Math.log10(sampleRate / 16_000.0);
        Path file = other.write(
                folder.resolve("noise, left.wav"), other.hiss(2, -50 + wider, 1), other.hiss(2, -70 + wider, 2));
        float[] louder = AT_16K.hiss(2, -40, 3);

        float[][] out = engine(AT_16K, preset, 2, EffectChain.of("denoise:for=music,noise=" + file))
                .render(louder, louder);

        assertThat(AT_16K.fall(louder, out[0], 0.2, 1.8)).isCloseTo(-20 * Math.log10(1 - 1.1 / 10), within(0.2));
        assertThat(AT_16K.fall(louder, out[1], 0.2, 1.8)).isCloseTo(0, within(0.02));
    }

    @Test
    void aSampleTakesOutATone() throws IOException {
        float[] whine = AT_16K.signal(1, t -> 0.05 * Math.sin(6400 * t));
        Path file = AT_16K.write(folder.resolve("whine.wav"), whine);

        assertThat(AT_16K.fall(whine, render(AT_16K, FINE, "denoise:noise=" + file, whine), 0.3, 0.8))
                .isGreaterThan(15);
    }

    @Test
    void aSampleThatCannotServeIsNamed() throws IOException {
        Path silent = AT_16K.write(folder.resolve("silent.wav"), new float[8000]);
        Path brief = AT_16K.write(folder.resolve("brief.wav"), AT_16K.hiss(0.05, -40, 1));
        Path dull = AT_16K.write(folder.resolve("dull.wav"), AT_16K.hiss(0.1, -40, 1));

        assertThatThrownBy(() -> Rig.warnings("live", "denoise:noise=" + silent))
                .hasMessageContaining("silent.wav is silent");
        assertThatThrownBy(() -> Rig.warnings("live", "denoise:noise=" + brief))
                .hasMessageContaining("shorter than 0.1 s");
        assertThatThrownBy(() -> Rig.warnings("live", "denoise:noise=" + folder.resolve("absent.wav")))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("absent.wav");
        assertThat(Rig.warnings("live", "denoise:noise=" + dull))
                .singleElement()
                .asString()
                .contains("ends at 8000 Hz");
    }

    @Test
    void speechThatIsOfferedAsNoiseIsNamed() throws IOException {
        float[] hiss = AT_16K.hiss(3, -60, 1);
        float[] speech = sum(AT_16K.talker(3, 2), hiss);
        Path file = AT_16K.write(folder.resolve("speech.wav"), speech);

        assertThat(Rig.warnings("live", "denoise:noise=" + file)).anyMatch(line -> line.contains("rises and falls"));
        assertThat(findings("denoise:learn=2s", speech))
                .singleElement()
                .asString()
                .contains("rises and falls");
        assertThat(findings("denoise:learn=5s", hiss))
                .singleElement()
                .asString()
                .contains("ended before learn");
        assertThat(findings("denoise:learn=2s", hiss)).isEmpty();
    }

    @Test
    void aSampleThatIsTooQuietIsTold() throws IOException {
        float[] heard = sum(AT_16K.talker(4, 1), AT_16K.hiss(4, -50, 2));
        Path right = AT_16K.write(folder.resolve("right.wav"), AT_16K.hiss(1, -50, 3));
        Path quiet = AT_16K.write(folder.resolve("quiet.wav"), AT_16K.hiss(1, -60, 3));

        assertThat(findings("denoise:noise=" + right, heard)).isEmpty();
        assertThat(findings("denoise:noise=" + quiet, heard))
                .singleElement()
                .asString()
                .contains("never as quiet");
    }

    private static List<String> findings(String effect, float[] input) {
        EffectChain chain = EffectChain.of(effect);
        engine(AT_16K, FINE, 1, chain).process(input.clone());
        return chain.findings();
    }

    /** A loud tone is never tracked as noise, so it goes only if it is learnt. */
    @Test
    void eachCommandToLearnTakesWhatIsHeardNow() {
        EffectChain chain = EffectChain.of("denoise");
        Engine engine = engine(AT_16K, "oversampled-128", 1, chain);
        List<String> commands = List.of(
                "denoise:bias=0",
                "denoise:learn=300",
                "denoise:floor=-20",
                "denoise:floor=-18",
                "denoise:learn=300",
                "denoise:learn=0");
        double[] radiansASecond = {3000, 3000, 3000, 9000, 9000, 9000};
        double[] falls = {0, 18, 20, 0, 18, 0};

        for (int i = 0; i < falls.length; i++) {
            double speed = radiansASecond[i];
            float[] heard = sum(AT_16K.signal(1.5, t -> 0.1 * Math.sin(speed * t)), AT_16K.hiss(1.5, -70, i));
            float[] out = heard.clone();
            chain.apply(commands.get(i));
            engine.process(out);
            assertThat(AT_16K.fall(heard, out, 1, 1.5))
                    .as("after %s", commands.get(i))
                    .isCloseTo(falls[i], within(1.0));
        }
    }

    @Tag("slow")
    @Test
    void everyModeKeepsTheContract() {
        assertThatCode(() -> PluginContract.check(new DenoisePlugin(), "denoise:for=music", "denoise:learn=200"))
                .doesNotThrowAnyException();
    }
}
