package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.coding.Comparison.Option;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ComparisonTest {
    private static final int LENGTH = 16_000;

    @TempDir
    Path folder;

    private final Random random = new Random(5);

    /** Gliding tones, which can be sampled at any time. Their mean square is 0.02. */
    private static double glides(double samples) {
        double sum = 0;
        for (int i = 1; i <= 4; i++) {
            sum += 0.1 * Math.sin(0.14 * i * i * samples + 1e-6 * i * samples * samples);
        }
        return samples < 0 || samples > LENGTH - 1
                ? 0
                : sum * Math.min(1, Math.min(samples, LENGTH - 1 - samples) / 100);
    }

    /** Compares with the glides a signal that has noise 40 dB below them. */
    private Comparison compare(int rateHz, int length, DoubleUnaryOperator test, Option option) throws IOException {
        return Comparison.of(
                Sounds.write(folder.resolve("a.wav"), Floats.of(LENGTH, ComparisonTest::glides)),
                Sounds.write(
                        folder.resolve("b.wav"),
                        rateHz,
                        Floats.of(length, n -> test.applyAsDouble(n) + Math.sqrt(2e-6) * random.nextGaussian())),
                Option.NO_PEAQ,
                option);
    }

    private Comparison compare(float[][] reference, float[][] test) throws IOException {
        return Comparison.of(
                Sounds.write(folder.resolve("a.wav"), reference),
                Sounds.write(folder.resolve("b.wav"), test),
                Option.NO_PEAQ);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        0      | 16000  | -1 | 16000 | polarity is inverted
        777    | 16777  | 1  | 16000 | lead-in of 777 samples
        90000  | 110000 | -1 | 16000 | goes on for 4000 samples
        -5000  | 11000  | 1  | 11000 | lacks the first 5000 samples
        300    | 9300   | 1  | 9000  | lacks the last 7000 samples
        -9000  | 30000  | -1 | 7000  | lacks the first 9000 samples
        """)
    void theCommonPartIsFoundAndScored(int lag, int length, int sign, int common, String line) throws IOException {
        Comparison result = compare(Sounds.RATE, length, n -> sign * glides(n - lag), Option.NO_PEAQ);
        assertThat(result.lag()).isEqualTo(lag);
        assertThat(result.frames()).isEqualTo(common);
        assertThat(result.overall().snrDb()).isCloseTo(40, within(0.3));
        assertThat(result.differences().inverted()).isEqualTo(sign < 0);
        assertThat(result.differences().lines())
                .anyMatch(one -> one.contains(line))
                .noneMatch(one -> one.contains("gain") || one.contains("fraction"));
        assertThat(result.warnings()).hasSize(common < LENGTH ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource({"48000, 20.5, 3", "48000, -0.23, -6", "44100, 100.3, 1", "96000, 0.4, -1"})
    void gainAndDelayAreNamedAndMatchRemovesThem(int rateHz, double delay, double db) throws IOException {
        DoubleUnaryOperator test = n -> -Math.pow(10, db / 20) * glides(n * Sounds.RATE / rateHz - delay);
        Comparison plain = compare(rateHz, rateHz / 2, test, Option.NO_PEAQ);
        assertThat(plain.differences().delay()).isCloseTo(delay, within(0.002));
        assertThat(plain.differences().gainDb()).isCloseTo(db, within(0.02));
        assertThat(plain.overall().snrDb()).isLessThan(20);
        assertThat(plain.warnings()).hasSize(2).allMatch(line -> line.contains("--match"));

        Comparison matched = compare(rateHz, rateHz / 2, test, Option.MATCH);
        double dropped = 10 * Math.log10(Math.max(1.0, (double) rateHz / Sounds.RATE));
        assertThat(matched.overall().snrDb()).isCloseTo(40 + db + dropped, within(0.3));
        assertThat(matched.warnings()).isEmpty();
        assertThat(matched.differences().lines().toString().contains("resampled"))
                .isEqualTo(rateHz != Sounds.RATE);
    }

    @Test
    void aKnownNoiseGivesItsFigures() throws IOException {
        float[] clean = Floats.of(50_000, n -> 0.1 * random.nextGaussian());
        Comparison faint = compare(new float[][] {clean}, new float[][] {
            Floats.of(50_000, n -> clean[n] + 0.001 * random.nextGaussian())
        });
        assertThat(List.of(
                        faint.overall().snrDb(),
                        faint.overall().segmentalSnrDb(),
                        faint.bands().get(15).snrDb()))
                .allSatisfy(db -> assertThat(db).isCloseTo(40, within(0.6)));
        assertThat(faint.overall().disturbedShare()).isLessThan(0.05);
        assertThat(faint.differences().lines()).isEmpty();
        float[][] loud = {Floats.of(50_000, n -> clean[n] + 0.1 * random.nextGaussian())};
        assertThat(compare(new float[][] {clean}, loud).overall().disturbedShare())
                .isGreaterThan(0.95);
    }

    @Test
    void aSteadyToneIsNotMovedByAPeriod() throws IOException {
        float[][] tone = {Floats.of(LENGTH, n -> 0.5 * Math.sin(2 * Math.PI * n / 48))};
        Comparison result =
                compare(tone, new float[][] {Floats.of(LENGTH, n -> tone[0][n] + 0.01 * random.nextGaussian())});
        assertThat(result.lag()).isZero();
        assertThat(result.differences().lines()).isEmpty();
    }

    @Test
    void aRingingSoundIsFoundThoughItsAttackIsRuinedOrItsLoudestPartIsGone() throws IOException {
        float[] hiss = Floats.of(3 * LENGTH, n -> 0.03 * random.nextGaussian());
        float[][] bell = {Floats.of(3 * LENGTH, n -> Math.exp(-n / 6000.0) * (0.5 * Math.sin(0.7 * n) + hiss[n]))};
        float[][] ruined = {Floats.of(3 * LENGTH, n -> n < 1500 ? 0.02 * random.nextGaussian() : bell[0][n])};
        assertThat(compare(bell, ruined).lag()).isZero();
        float[][] dull = {Floats.of(3 * LENGTH, n -> n < 481 ? 0 : Math.exp(-(n - 481) / 6000.0) * hiss[n - 481])};
        assertThat(compare(bell, dull).lag()).isEqualTo(481);
    }

    @Test
    void channelsThatDifferAreNamed() throws IOException {
        float[][] stereo = Sounds.music(2, LENGTH);
        assertThat(compare(stereo, new float[][] {stereo[0], Floats.of(LENGTH, n -> -stereo[1][n])})
                        .warnings())
                .singleElement()
                .asString()
                .contains("inverted in channel 2");
        Comparison copied = compare(new float[][] {stereo[0]}, new float[][] {stereo[0], stereo[0]});
        assertThat(copied.warnings()).singleElement().asString().contains("reference is mono");
        assertThat(copied.overall().snrDb()).isEqualTo(200);
        assertThatIOException()
                .isThrownBy(() -> compare(stereo, Sounds.music(3, LENGTH)))
                .withMessageContaining("has 3; convert one");
    }

    @Test
    void aDeadChannelIsNamedThoughItWasTheLouderAndItGetsNoBasicGrade() throws IOException {
        float[][] stereo = Sounds.music(2, 31_000);
        Comparison dead = Comparison.of(
                Sounds.write(folder.resolve("a.wav"), stereo),
                Sounds.write(
                        folder.resolve("b.wav"),
                        new float[31_050],
                        Floats.of(31_050, n -> n < 50 ? 0 : stereo[1][n - 50])),
                Option.NO_ADVANCED_PEAQ);
        assertThat(dead.lag()).isEqualTo(50);
        assertThat(dead.warnings())
                .satisfiesExactly(
                        line -> assertThat(line).contains("silent in channel 1 for about 0.6 s"),
                        line -> assertThat(line).contains("no grade by the basic version"));
        assertThat(dead.peaq()).isNull();
    }

    @Test
    void swappedChannelsAreNotTakenForAGainNorADownmixForASwap() throws IOException {
        float[][] stereo = Sounds.music(2, LENGTH);
        assertThat(compare(stereo, new float[][] {stereo[1], stereo[0]}).warnings())
                .singleElement()
                .asString()
                .contains("channels 1 and 2 in another order");
        assertThat(compare(stereo, new float[][] {stereo[0], stereo[0]}).warnings())
                .noneMatch(line -> line.contains("order"));
    }

    @Test
    void filesInLineAreNotMovedForAFaintPartThatIsLate() throws IOException {
        double[] faint = random.doubles(LENGTH + 25, -0.02, 0.02).toArray();
        Comparison result = Comparison.of(
                Sounds.write(folder.resolve("a.wav"), Floats.of(LENGTH, n -> glides(n) + faint[n + 25])),
                Sounds.write(
                        folder.resolve("b.wav"),
                        Floats.of(LENGTH, n -> glides(n) + faint[n] + random.nextDouble(-0.02, 0.02))),
                Option.NO_PEAQ);
        assertThat(result.lag()).isZero();
        assertThat(result.frames()).isEqualTo(LENGTH);
    }

    @Test
    void aLagThatChangesIsNotTakenForAGainOrADelay() throws IOException {
        DoubleUnaryOperator gap = n -> glides(n < 11_000 ? n : n + 300);
        DoubleUnaryOperator drift = n -> glides(n * 1.0004);
        for (DoubleUnaryOperator test : List.of(gap, drift)) {
            assertThat(compare(Sounds.RATE, LENGTH, test, Option.NO_PEAQ).warnings())
                    .anyMatch(line -> line.contains("lag changes"))
                    .noneMatch(line -> line.contains("--match"));
        }
    }

    @Test
    void samplesOnAnIntegersScaleGetNoGrade() throws IOException {
        float[] music = Sounds.music(1, LENGTH)[0];
        Path loud = Sounds.write(folder.resolve("a.wav"), Floats.of(LENGTH, n -> 32_768 * music[n]));
        assertThat(Comparison.of(loud, loud).warnings())
                .singleElement()
                .asString()
                .contains("no grade", "above 64");
    }

    @Test
    void nothingToMeasureAgainstIsAnErrorAndAnUnrelatedTestIsTold() throws IOException {
        float[][] music = Sounds.music(1, LENGTH);
        assertThatIOException()
                .isThrownBy(() -> compare(new float[1][0], music))
                .withMessageContaining("is empty");
        assertThatIOException()
                .isThrownBy(() -> compare(new float[1][99], music))
                .withMessageContaining("is silent");
        assertThatIOException()
                .isThrownBy(() -> compare(music, new float[1][0]))
                .withMessageContaining("is empty");
        assertThat(compare(music, new float[1][LENGTH]).warnings()).containsExactly("the test is silent");
        assertThat(compare(music, new float[][] {Floats.of(LENGTH, n -> random.nextGaussian())})
                        .warnings())
                .singleElement()
                .asString()
                .contains("nowhere like");
        Comparison brief = Comparison.of(folder.resolve("a.wav"), folder.resolve("a.wav"));
        assertThat(brief.peaq()).isNull();
        assertThat(brief.warnings()).singleElement().asString().contains("no grade", "0.6 s");
    }

    /** In each pair, a second of the one has a beat or a note that fits the other. */
    @ParameterizedTest
    @CsvSource({"jazz, electronic", "percussion, electronic", "pop, guitar", "tabla, jazz", "tabla, speech"})
    void unrelatedRecordingsAreNotLinedUp(String one, String other) throws IOException {
        Comparison comparison = Comparison.of(secondOf(one), secondOf(other), Option.NO_PEAQ);
        assertThat(comparison.lag()).isZero();
        assertThat(comparison.warnings()).anyMatch(line -> line.contains("nowhere like"));
    }

    private Path secondOf(String clip) throws IOException {
        return Sounds.write(
                folder.resolve(clip + ".wav"),
                Arrays.stream(Sounds.read(Needs.shared("data/clips/" + clip + ".flac")))
                        .map(x -> Arrays.copyOfRange(x, Sounds.RATE, 2 * Sounds.RATE))
                        .toArray(float[][]::new));
    }

    @Tag("slow")
    @Test
    void aCodedFileIsGradedAsItsDecodeIsAfterAnyLeadIn() throws IOException {
        float[][] music = Sounds.music(1, Sounds.RATE);
        Path wav = Sounds.write(folder.resolve("in.wav"), music);
        Codec.adaptive().encode(wav, folder.resolve("coded"), 48);
        Codec.decode(folder.resolve("coded"), folder.resolve("out.wav"), null);
        float[] decoded = Sounds.read(folder.resolve("out.wav"))[0];
        int lead = 40 * Sounds.RATE;
        float[] late = Arrays.copyOf(Floats.of(lead, n -> 0.3 * random.nextGaussian()), lead + decoded.length);
        System.arraycopy(decoded, 0, late, lead, decoded.length);

        Comparison direct = Comparison.of(wav, folder.resolve("coded"));
        Comparison delayed = Comparison.of(wav, Sounds.write(folder.resolve("late.wav"), late));
        assertThat(delayed.lag()).isEqualTo(lead);
        assertThat(direct.peaq())
                .isEqualTo(delayed.peaq())
                .isEqualTo(Peaq.basic(music, new float[][] {decoded}, Sounds.RATE));
        assertThat(direct.advancedPeaq()).isNotNull().isEqualTo(delayed.advancedPeaq());
    }
}
