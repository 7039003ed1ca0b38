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
import java.util.List;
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

    private static Engine offline(String preset, int rate, int channels, String effect) {
        return new Engine(
                Banks.preset(preset), StreamSettings.of(rate, channels).withOffline(true), EffectChain.of(effect));
    }

    private static float[] recording(String name, int rate, double seconds) throws IOException {
        try (AudioReader reader = AudioReader.open(Needs.shared("data/" + name))) {
            assertThat(reader.info().sampleRateHz()).isEqualTo(rate);
            return Arrays.copyOf(reader.readAll()[0], (int) (seconds * rate));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "default, 48000, 50, 50.5",
        "live, 48000, 0, 60",
        "live, 8000, 0, 50.3",
        "default, 48000, 0, 59.2",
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
        float[] alone = play(preset, rate, nominal == 0 ? "dehum" : "dehum:hz=" + nominal, hum);
        float[] both = play(preset, rate, nominal == 0 ? "dehum" : "dehum:hz=" + nominal, Rig.sum(hum, between));
        double end = 2 + 40 / hz; // Whole periods, in which the tones are orthogonal.
        for (int n = 1; n <= 10; n++) {
            assertThat(Rig.hear(alone, rate, n * hz, 2, end).db())
                    .as("harmonic " + n)
                    .isLessThan(-80);
            assertThat(Rig.hear(both, rate, n * hz, 2, end).db())
                    .as("harmonic " + n + " among tones")
                    .isLessThan(nominal == 0 ? -75 : -80); // Unless told, the notches narrow among louder sound.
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

    /** The hum is in the second channel only, and lacks the harmonics below {@code lowest}. */
    @ParameterizedTest
    @CsvSource({
        "oversampled-128, 48000, dehum, 50.3, 1, 10",
        "oversampled-128, 8000, dehum, 59.2, 2, 5",
        "live, 8000, dehum, 60, 1, 1",
        "live, 16000, dehum, 48.4, 1, 3",
        "default, 192000, dehum, 60.03, 2, 2",
        "default, 8000, dehum:hz=50, 50.8, 1, 18"
    })
    void aFileIsCleanFromItsFirstSample(String preset, int rate, String effect, double hz, int lowest, int highest) {
        Voices voices = new Voices(rate);
        float[] hum = voices.signal(
                3,
                t -> IntStream.rangeClosed(lowest, highest)
                        .mapToDouble(n -> 0.02 / n * Math.cos(2 * Math.PI * n * hz * t + n * n))
                        .sum());

        float[] out = offline(preset, rate, 2, effect).render(new float[hum.length], hum)[1];

        assertThat(voices.fall(hum, out, 0, 0.02)).isGreaterThan(50);
        assertThat(voices.fall(hum, out, 0, 2.5)).isGreaterThan(50);
    }

    @ParameterizedTest
    @CsvSource({"clips/jazz.flac, 48000, 59.2", "clips/pop.flac, 48000, 50.3", "voice/speech/libri-1088.wav, 16000, 60"
    })
    void aRecordingLosesItsHumAndIsLeftAloneWithoutOne(String name, int rate, double hz) throws IOException {
        Voices voices = new Voices(rate);
        float[] clean = recording(name, rate, 5);
        float[] hum = comb(hz, 0, voices.db(clean, 0, 5) - 15, 5, rate);
        Engine engine = offline("oversampled-128", rate, 1, "dehum");

        float[] out = engine.render(Rig.sum(clean, hum))[0];

        assertThat(voices.snr(clean, out, 0, 5) - voices.fall(clean, hum, 0, 5)).isGreaterThan(8);
        assertThat(voices.snr(clean, engine.render(clean)[0], 0, 5)).isGreaterThan(80);
        assertThat(voices.snr(clean, play("live", rate, "dehum", clean), 0, 5)).isGreaterThan(80);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aChannelWithoutHumIsLeftAlone(boolean isOffline) {
        Voices voices = new Voices(8000);
        float[] hum = comb(50.2, 0, -40, 6, 8000);
        float[] noise = Rig.noise(-20, 1, 1);
        StreamSettings settings = StreamSettings.of(8000, 2).withOffline(isOffline);

        float[][] out = new Engine(Banks.preset("live"), settings, EffectChain.of("dehum")).render(hum, noise);

        assertThat(voices.fall(hum, out[0], 3, 5.5)).isGreaterThan(40);
        assertThat(voices.snr(noise, out[1], 0, 6)).isGreaterThan(80);
    }

    /** Latency before it, and silence, put the hum's start after the first frame. */
    @ParameterizedTest
    @CsvSource({"0.5, gain:db=0", "0, 'eq:10=-6,30=0,phase=linear'"})
    void aHumThatStartsLaterIsGoneFromItsStart(double seconds, String earlier) {
        Voices voices = new Voices(8000);
        float[] hum = voices.spliced(new float[8000], seconds, comb(59.2, 0, -40, 4, 8000));
        StreamSettings settings = StreamSettings.of(8000, 1).withOffline(true);

        float[] out = new Engine(Banks.preset("live"), settings, EffectChain.of(earlier, "dehum")).render(hum)[0];

        assertThat(voices.fall(hum, out, seconds, seconds + 0.2)).isGreaterThan(30);
    }

    /** G2, D3 and B3 lie on harmonics of about 49 Hz, and 300 Hz on one of either mains. */
    @ParameterizedTest
    @ValueSource(doubles = {98, 146.83, 246.94, 300})
    void aHeldNoteIsNoHum(double hz) {
        float[] note = comb(hz, 0, -30, 5, 8000);

        assertThat(new Voices(8000).snr(note, offline("live", 8000, 1, "dehum").render(note)[0], 0, 5))
                .isGreaterThan(80);
    }

    @ParameterizedTest
    @CsvSource({"oversampled-16, 8000", "live, 8000", "live, 48000", "default, 8000", "default, 44100"})
    void nothingRingsAheadOfAKick(String preset, int rate) {
        float[] kick = new Voices(rate)
                .signal(1.5, t -> t < 0.5 ? 0 : Math.cos(2 * Math.PI * 55 * (t - 0.5)) * Math.exp((0.5 - t) / 0.08));

        for (String effect : List.of("dehum", "dehum:hz=50", "dehum:hz=60")) {
            float[] out = offline(preset, rate, 1, effect).render(kick)[0];
            assertThat(IntStream.range(0, (int) (0.498 * rate))
                            .mapToDouble(n -> Math.abs(out[n]))
                            .max()
                            .orElseThrow())
                    .as(effect)
                    .isLessThan(Math.pow(10, -60 / 20.0));
        }
    }

    @Test
    void anEngineTellsWhatItsLastRecordingOrItsStreamShowed() {
        Engine engine = offline("live", 8000, 1, "dehum:hz=50");
        float[] missed = comb(60.1, 0, -40, 3, 8000);
        engine.render(missed);
        assertThat(engine.findings())
                .singleElement()
                .asString()
                .startsWith("dehum")
                .contains("at 60.1 Hz");
        engine.reset();
        assertThat(engine.findings()).isEmpty();
        engine.render(missed);
        engine.render(comb(50, 0, -40, 3, 8000));
        assertThat(engine.findings()).isEmpty();
        engine.process(missed);
        assertThat(engine.findings()).singleElement().asString().contains("at 60.1 Hz");
    }

    @Test
    void aRangeChoosesHarmonicsAndOtherBanksAreRefused() {
        float[] out = play("live", Rig.RATE, "dehum:from=120,to=220", comb(50, 0, -40, 3, Rig.RATE));
        for (int n = 1; n <= 6; n++) {
            assertThat(Rig.toneDb(out, 50 * n, 2, 2.8))
                    .isBetween(n == 3 || n == 4 ? -200 : -40.5, n == 3 || n == 4 ? -80 : -39.5);
        }
        assertThatThrownBy(() -> Rig.warnings("cosine-32", "dehum")).hasMessageContaining("oversampled bank");
        assertThat(Rig.warnings("live", "dehum:from=5k"))
                .singleElement()
                .asString()
                .contains("does nothing");
    }
}
