package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.AudioReader;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DehumTest {
    /** Harmonics 1 to 10 at one level, or with a half, the tones midway between them. */
    private static float[] comb(double hz, double half, double db, double seconds, int rate) {
        return Rig.sum(IntStream.rangeClosed(1, 10)
                .mapToObj(n -> Rig.tone((n + half) * hz, seconds, rate, t -> db))
                .toArray(float[][]::new));
    }

    private static float[] play(String preset, int rate, String effect, float[] input) {
        return new Engine(Banks.preset(preset), StreamSettings.of(rate, 1), EffectChain.of(effect)).render(input)[0];
    }

    @ParameterizedTest
    @CsvSource({
        "default, 48000, 50, 50.5",
        "default, 44100, 60, 59.63",
        "live, 48000, 50, 49.5",
        "live, 44100, 60, 60.21",
        "live-3ms, 48000, 60, 60.5",
        "live-3ms, 48000, 50, 50",
        "oversampled-128, 8000, 50, 49.87",
        "oversampled-256, 16000, 60, 59.5"
    })
    void humGoesWithinTwoSecondsAndTonesBetweenStay(String preset, int rate, int nominal, double hz) {
        float[] between = comb(hz, 0.5, -30, 4, rate);
        float[] hum = comb(hz, 0, -40, 4, rate);
        float[] alone = play(preset, rate, "dehum:hz=" + nominal, hum);
        float[] both = play(preset, rate, "dehum:hz=" + nominal, Rig.sum(hum, between));
        double end = 2 + 40 / hz; // Whole periods, in which the tones are orthogonal.
        for (int n = 1; n <= 10; n++) {
            assertThat(Rig.hear(alone, rate, n * hz, 2, end).db())
                    .as("harmonic " + n)
                    .isLessThan(-80);
            assertThat(Rig.hear(both, rate, n * hz, 2, end).db())
                    .as("harmonic " + n + " among tones")
                    .isLessThan(-80);
            assertThat(Rig.hear(both, rate, (n + 0.5) * hz, 2, end).db()).isCloseTo(-30, within(0.5));
        }
    }

    @Test
    void itFollowsAMainsThatWandersAndOneThatJumps() {
        float[] hum = new float[12 * Rig.RATE];
        double phase = 0;
        for (int n = 0; n < hum.length; n++) {
            double t = (double) n / Rig.RATE;
            phase += 2 * Math.PI * (t < 8 ? 50 + 0.004 * t : 49.7) / Rig.RATE;
            hum[n] = (float) (0.01 * (Math.sin(phase) + Math.sin(3 * phase) + Math.sin(7 * phase)));
        }
        float[] out = play("live", Rig.RATE, "dehum", hum);
        assertThat(Rig.levelDb(out, 3, 7.9) - Rig.levelDb(hum, 3, 7.9)).isLessThan(-36);
        assertThat(Rig.levelDb(out, 10.5, 11.9) - Rig.levelDb(hum, 10.5, 11.9)).isLessThan(-40);
    }

    @ParameterizedTest
    @ValueSource(strings = {"speech-librispeech.wav", "music-vibe-ace.wav"})
    void itHoldsTheMainsUnderARecording(String name) throws IOException {
        try (AudioReader reader = AudioReader.open(Needs.shared("data/recordings/" + name))) {
            int rate = reader.info().sampleRateHz();
            float[] sound = Arrays.copyOf(reader.readAll()[0], 10 * rate);
            EffectChain chain = EffectChain.of("dehum");
            Engine engine = new Engine(Banks.preset("live"), StreamSettings.of(rate, 1), chain);
            float[][] audio = {Rig.sum(sound, comb(50.23, 0, -50, 10, rate))};
            for (int second = 0; second < 10; second++) {
                engine.process(audio, audio, second * rate, rate);
                assertThat(chain.slots().get(0).gainDb(5 * 50.23))
                        .as("second " + second)
                        .isLessThan(second < 2 ? 0 : -30);
            }
        }
    }

    /** Half the difference between the outputs for the recording plus and minus the hum is what is left of the hum. */
    @Tag("slow")
    @ParameterizedTest
    @CsvSource({"electronic, 60", "pop, 60.01", "jazz, 49.98", "strings, 50", "guitar, 50.3", "tabla, 59.8"})
    void aHeldNoteDoesNotDrawItOffTheMains(String name, double hz) throws IOException {
        try (AudioReader reader = AudioReader.open(Needs.shared("data/clips/" + name + ".flac"))) {
            int rate = reader.info().sampleRateHz();
            float[] sound = Arrays.copyOf(reader.readAll()[0], 8 * rate);
            float[][] outputs = new float[2][];
            for (int sign = 0; sign < 2; sign++) {
                float[] input = sound.clone();
                for (int k = 1; k <= 10; k++) {
                    float[] harmonic = Rig.tone(k * hz, 8, rate, t -> -50);
                    for (int n = 0; n < input.length; n++) {
                        input[n] += (1 - 2 * sign) * harmonic[n] / k;
                    }
                }
                outputs[sign] = play("live", rate, "dehum:hz=" + Math.round(hz), input);
            }
            IntStream.range(0, sound.length).forEach(n -> outputs[0][n] = (outputs[0][n] - outputs[1][n]) / 2);
            double[] left = IntStream.rangeClosed(1, 10)
                    .mapToDouble(k -> Rig.hear(outputs[0], rate, k * hz, 3, 7.8).db() + 50 + 20 * Math.log10(k))
                    .toArray();
            assertThat(Arrays.stream(left).average().orElseThrow()).isLessThan(-25);
        }
    }

    @ParameterizedTest
    @CsvSource({"60.1, use hz=60.1", "50.8, use hz=50.8", "48.9, use hz=48.9", "50.5, "})
    void offlineAHumThatIsMissedIsTold(double hz, String finding) {
        EffectChain chain = EffectChain.of("dehum");
        new Engine(Banks.preset("live"), StreamSettings.of(8000, 1).withOffline(true), chain)
                .process(comb(hz, 0, -40, 3, 8000));
        assertThat(chain.findings()).hasSize(finding == null ? 0 : 1).allMatch(line -> line.contains(finding));
    }

    @ParameterizedTest
    @CsvSource({"60, 1", "51, 1", "50.2, 0"})
    void aMissedHumWithoutHarmonicsIsTold(double hz, int findings) {
        EffectChain chain = EffectChain.of("dehum");
        new Engine(Banks.preset("live"), StreamSettings.of(8000, 1).withOffline(true), chain)
                .process(Rig.sum(Rig.tone(hz, 6, 8000, t -> -20), new Voices(8000).hiss(6, -60, 1)));
        assertThat(chain.findings()).hasSize(findings).allMatch(line -> line.contains("hz=" + hz));
    }

    @Test
    void anEngineTellsWhatItsLastRecordingOrItsStreamShowed() {
        Engine engine =
                new Engine(Banks.preset("live"), StreamSettings.of(8000, 1).withOffline(true), EffectChain.of("dehum"));
        float[] missed = comb(60.1, 0, -40, 3, 8000);
        engine.render(missed);
        assertThat(engine.findings())
                .singleElement()
                .asString()
                .startsWith("dehum")
                .contains("use hz=60.1");
        engine.reset();
        assertThat(engine.findings()).isEmpty();
        engine.render(missed);
        engine.render(comb(50, 0, -40, 3, 8000));
        assertThat(engine.findings()).isEmpty();
        engine.process(missed);
        assertThat(engine.findings()).singleElement().asString().contains("use hz=60.1");
    }

    @Test
    void aRangeChoosesHarmonicsAndOtherBanksAreRefused() {
        float[] out = play("live", Rig.RATE, "dehum:from=120,to=220", comb(50, 0, -40, 3, Rig.RATE));
        for (int n = 1; n <= 6; n++) {
            assertThat(Rig.toneDb(out, 50 * n, 2, 2.8))
                    .isBetween(n == 3 || n == 4 ? -200 : -40.5, n == 3 || n == 4 ? -80 : -39.5);
        }
        assertThatThrownBy(() -> Rig.warnings("cosine-32", "dehum")).hasMessageContaining("oversampled bank");
        assertThat(Rig.warnings("oversampled-1024", "dehum:harmonics=60"))
                .singleElement()
                .asString()
                .contains("may stay");
    }
}
