package dev.polyband.effects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.io.AudioReader;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Holds {@code pitch} to sounds that are synthesised at the new pitch. */
class PitchTest {
    private static final DoubleUnaryOperator STEADY = DoubleUnaryOperator.identity();

    /** The level in dB of each partial that was expected, and that of all else beside their sum. */
    private record Heard(List<Double> db, double restDb) {}

    private static Engine engine(int rate, int channels, EffectChain chain) {
        return new Engine(
                Banks.preset(Banks.presetNameFor(rate, chain.bandWidthHz())),
                StreamSettings.of(rate, channels).withKernel(Kernel.SCALAR),
                chain.onWarning(warning -> {
                    throw new AssertionError(warning);
                }));
    }

    private static float[] shift(int rate, String semitones, float[] input) {
        return engine(rate, 1, EffectChain.of("pitch:semitones=" + semitones)).render(input)[0];
    }

    private static double ratio(double semitones) {
        return Math.pow(2, semitones / 12);
    }

    private static double[] harmonics(double hz, int count) {
        return IntStream.rangeClosed(1, count).mapToDouble(n -> n * hz).toArray();
    }

    /** 1.2 s of partials, on a clock that may be warped. */
    private static float[] sound(int rate, double[] hz, DoubleUnaryOperator size, DoubleUnaryOperator clock) {
        float[] sound = new float[rate * 6 / 5];
        for (double f : hz) {
            double amplitude = size.applyAsDouble(f);
            for (int n = 0; n < sound.length; n++) {
                sound[n] +=
                        (float) (amplitude * Math.cos(2 * Math.PI * f * clock.applyAsDouble((double) n / rate) + f));
            }
        }
        return sound;
    }

    /** Fits each partial's size and phase under a window over the middle, and takes it out. Partials 5 Hz apart are told apart. */
    private static Heard hear(float[] x, int rate, double[] hz, double ratio, DoubleUnaryOperator clock) {
        int from = rate / 5;
        double[] rest =
                IntStream.range(0, rate * 4 / 5).mapToDouble(n -> x[from + n]).toArray();
        double[] window = IntStream.range(0, rest.length)
                .mapToDouble(n -> Math.pow(Math.sin(Math.PI * n / rest.length), 6) / (5 / 16.0 * rest.length))
                .toArray();
        double[] angles = IntStream.range(0, rest.length)
                .mapToDouble(n -> 2 * Math.PI * ratio * clock.applyAsDouble((double) (from + n) / rate))
                .toArray();
        double[] db = new double[hz.length];
        double total = 0;
        for (int i = 0; i < hz.length; i++) {
            double cos = 0;
            double sin = 0;
            for (int n = 0; n < rest.length; n++) {
                cos += 2 * window[n] * rest[n] * Math.cos(hz[i] * angles[n]);
                sin += 2 * window[n] * rest[n] * Math.sin(hz[i] * angles[n]);
            }
            for (int n = 0; n < rest.length; n++) {
                rest[n] -= cos * Math.cos(hz[i] * angles[n]) + sin * Math.sin(hz[i] * angles[n]);
            }
            db[i] = 10 * Math.log10(cos * cos + sin * sin);
            total += (cos * cos + sin * sin) / 2;
        }
        double left = IntStream.range(0, rest.length)
                .mapToDouble(n -> window[n] * rest[n] * rest[n])
                .sum();
        return new Heard(Arrays.stream(db).boxed().toList(), 10 * Math.log10(left / total));
    }

    private static void assertMoves(int rate, double semitones, double[] hz, double mostRestDb) {
        float[] out = shift(rate, "" + semitones, sound(rate, hz, f -> 0.1, STEADY));
        Heard heard = hear(out, rate, hz, ratio(semitones), STEADY);
        assertThat(heard.db).allSatisfy(db -> assertThat(db).isCloseTo(-20, within(0.1)));
        assertThat(heard.restDb).isLessThan(mostRestDb);
    }

    @ParameterizedTest
    @CsvSource({
        "48000, -24, 131",
        "48000, -5, 80",
        "48000, 0.07, 1013",
        "44100, 7, 440",
        "16000, 12, 2347",
        "96000, 24, 5000",
        "192000, -3.5, 233"
    })
    void aToneKeepsItsLevelAndStaysPure(int rate, double semitones, double hz) {
        assertMoves(rate, semitones, new double[] {hz}, -80);
    }

    @ParameterizedTest
    @CsvSource({"48000, -12", "48000, 7", "44100, 12", "22050, -5", "88200, 3"})
    void theNotesOfAChordStayApart(int rate, double semitones) {
        assertMoves(rate, semitones, new double[] {261.63, 329.63, 392, 523.26, 659.26, 988.89, 1046.52, 1176}, -60);
    }

    @ParameterizedTest
    @ValueSource(doubles = {65.4, 73.4, 82.4})
    void soDoTheHarmonicsOfALowVoice(double hz) {
        assertMoves(48_000, 7, harmonics(hz, 8), -60);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-12, 3, 12})
    void vibratoIsFollowed(double semitones) {
        DoubleUnaryOperator clock = t -> t + 0.029 * Math.sin(2 * Math.PI * 5 * t) / (2 * Math.PI * 5);
        double[] hz = harmonics(220, 10);
        float[] out = shift(Rig.RATE, "" + semitones, sound(Rig.RATE, hz, f -> 22 / f, clock));

        // What lies within 10 Hz of a partial is a small error of its pitch, and no false tone.
        double[] near = DoubleStream.of(0, -5, 5, -10, 10)
                .flatMap(off -> Arrays.stream(hz).map(f -> f + off / ratio(semitones)))
                .toArray();
        Heard heard = hear(out, Rig.RATE, near, ratio(semitones), clock);
        assertThat(heard.restDb).isLessThan(-30);
        assertThat(heard.db.get(2)).isCloseTo(20 * Math.log10(0.1 / 3), within(0.04));
    }

    /** A burst of partials that die away in 1 ms holds 90% of its energy in 1.5 ms. A lone sample has a flat spectrum. */
    @ParameterizedTest
    @CsvSource({"-12, 960, 3", "3, 960, 3", "12, 960, 3", "-5, 1, 3", "7, 1, 5"})
    void aClickStaysShortAndInPlace(String semitones, int length, double mostMs) {
        int start = 9637;
        float[] in = Rig.noise(-90, 0.4, 1);
        in[start] += 0.5f;
        Random random = new Random(1);
        for (int i = 0; i < 60; i++) {
            double step = 2 * Math.PI * random.nextDouble(300, 8000) / Rig.RATE;
            double phase = random.nextDouble(2 * Math.PI);
            for (int n = 0; n < length; n++) {
                in[start + n] += (float) (0.03 * Math.sin(step * n + phase) * Math.exp(-n / 48.0));
            }
        }
        float[] out = shift(Rig.RATE, semitones, in);

        double[] sums =
                IntStream.range(0, out.length).mapToDouble(n -> out[n] * out[n]).toArray();
        Arrays.parallelPrefix(sums, Double::sum);
        int first = ~Arrays.binarySearch(sums, 0.05 * sums[sums.length - 1]);
        int last = ~Arrays.binarySearch(sums, 0.95 * sums[sums.length - 1]);
        assertThat((last - first) / 48.0).isLessThan(mostMs);
        assertThat(start).isBetween(first - 48, last);
    }

    @Test
    void theStereoImageStays() {
        float[] left = sound(Rig.RATE, harmonics(440, 4), f -> 0.1, STEADY);
        float[] right = sound(Rig.RATE, harmonics(440, 4), f -> -0.03, STEADY);

        float[][] out = engine(Rig.RATE, 2, EffectChain.of("pitch:semitones=5")).render(left, right);

        for (int n = 0; n < left.length; n++) {
            assertThat(out[1][n]).isCloseTo(-0.3f * out[0][n], within(1e-4f));
        }
    }

    /** A vowel's envelope, with a source that falls by 6 dB an octave. */
    private static double vowel(double hz) {
        return DoubleStream.of(730, 1090, 2440)
                        .map(peak -> 1 / Math.hypot(1 - hz * hz / (peak * peak), 110 * hz / (peak * peak)))
                        .reduce(0.05, (a, b) -> a * b)
                / Math.hypot(1, hz / 150);
    }

    @ParameterizedTest
    @CsvSource({"110, 7", "200, -5", "140, 12"})
    void formantsStayInPlaceAndTheLevelIsKept(double hz, double semitones) {
        float[] in = sound(Rig.RATE, harmonics(hz, (int) (5000 / hz)), PitchTest::vowel, STEADY);
        float[] out = shift(Rig.RATE, semitones + ",formants=on", in);

        double[] heard = harmonics(hz, (int) (3000 / hz / ratio(semitones)));
        List<Double> levels = hear(out, Rig.RATE, heard, ratio(semitones), STEADY).db;
        double[] db = new double[heard.length];
        Arrays.setAll(db, i -> levels.get(i) - 20 * Math.log10(vowel(heard[i] * ratio(semitones))));
        double mean = Arrays.stream(db).average().orElseThrow();
        assertThat(Math.sqrt(Arrays.stream(db).map(x -> (x - mean) * (x - mean)).sum() / db.length))
                .isLessThan(2);
        assertThat(Rig.levelDb(out, 0.25, 0.75)).isCloseTo(Rig.levelDb(in, 0.25, 0.75), within(0.2));
    }

    @ParameterizedTest
    @CsvSource({"speech, -7", "pop, 5", "jazz, 12", "strings, '-4,formants=on'"})
    void aRecordingKeepsItsLevel(String name, String semitones) throws IOException {
        try (AudioReader reader = AudioReader.open(Needs.shared("data/clips/" + name + ".flac"))) {
            float[] in = Arrays.copyOf(reader.readAll()[0], 3 * Rig.RATE);
            float[] out = shift(reader.info().sampleRateHz(), semitones, in);
            assertThat(Rig.levelDb(out, 0, 3)).isCloseTo(Rig.levelDb(in, 0, 3), within(0.8));
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {12_010, 12_100, 23_990})
    void whatPassesHalfTheRateDoesNotFoldBack(double hz) {
        assertThat(Rig.levelDb(shift(Rig.RATE, "12", Rig.tone(hz, 0, 0.6)), 0.2, 0.4))
                .isLessThan(-90);
    }

    @Test
    void noSemitonesGiveTheInputBack() {
        float[] in = Rig.noise(-10, 0.3, 1);
        assertThat(shift(Rig.RATE, "0,formants=on", in)).containsExactly(in, within(1e-5f));
    }

    @ParameterizedTest
    @CsvSource({"7, pitch:semitones=7.1", "0, pitch:semitones=-3", "5, pitch:semitones=0", "3, pitch:formants=on"})
    void aChangeMakesNoClick(int semitones, String change) {
        EffectChain chain = EffectChain.of("pitch:semitones=" + semitones);
        Engine engine = engine(Rig.RATE, 1, chain);
        float[][] audio = {Rig.tone(100, 0, 1.2)};
        engine.process(audio, audio, 0, 24_120);
        chain.apply(change);
        engine.process(audio, audio, 24_120, audio[0].length - 24_120);

        double steepest = IntStream.range(20_000, audio[0].length)
                .mapToDouble(n -> Math.abs(audio[0][n] - audio[0][n - 1]))
                .max()
                .orElseThrow();
        assertThat(steepest).isLessThan(1.15 * 2 * Math.PI * 100 * ratio(semitones) / Rig.RATE);
    }

    @Test
    void aSlideKeepsTheLevel() {
        EffectChain chain = EffectChain.of("pitch:semitones=7");
        Engine engine = engine(Rig.RATE, 1, chain);
        float[][] audio = {Rig.tone(440, 0, 2)};
        for (int i = 0; i < 20; i++) {
            chain.set("pitch", "semitones", 7 + 0.02 * i);
            engine.process(audio, audio, 4800 * i, 4800);
        }
        for (int i = 15; i < 100; i++) {
            assertThat(Rig.levelDb(audio[0], i / 50.0, (i + 1) / 50.0)).isCloseTo(0, within(0.2));
        }
    }

    @ParameterizedTest
    @CsvSource({"live, too coarse", "oversampled-256, too coarse", "mdct-1024, oversampled 4", "octave, oversampled 4"})
    void anUnfitBankIsRefusedWithTheRemedy(String preset, String cause) {
        assertThatThrownBy(() -> Rig.warnings(preset, "pitch:semitones=3"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause)
                .hasMessageContaining("--bank oversampled-1024");
    }
}
