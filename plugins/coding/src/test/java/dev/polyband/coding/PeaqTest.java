package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.coding.internal.signal.Mishaps;
import dev.polyband.coding.internal.signal.Signal;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Properties;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PeaqTest {
    private final float[][] music = Sounds.music(1, Sounds.RATE);

    private float[][] noisy(double size) {
        Random random = new Random(4);
        return new float[][] {Floats.of(Sounds.RATE, n -> music[0][n] + size * random.nextGaussian())};
    }

    /** The table has GstPEAQ's basic figures, and for each row, the commands that make its pair. */
    @Tag("slow")
    @Test
    void agreesWithAnotherMeter(@TempDir Path folder) throws IOException, InterruptedException {
        List<String[]> table = Files.readAllLines(Needs.shared("data/clips/peaq-reference.tsv")).stream()
                .map(line -> line.split("\t", -1))
                .toList();
        Needs.tools("sox", "twolame", "lame", "ffmpeg");
        Files.createSymbolicLink(folder.resolve("clips"), Needs.shared("data/clips"));
        List<String> columns = List.of(table.get(0));
        Properties advanced = new Properties();
        try (InputStream grades = PeaqTest.class.getResourceAsStream("/peaq-advanced.properties")) {
            advanced.load(grades);
        }
        double misses = 0;
        for (String[] row : table.subList(1, table.size())) {
            Process recipe = new ProcessBuilder("sh", "-c", row[columns.indexOf("recipe")])
                    .directory(folder.toFile())
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            assertThat(recipe.waitFor()).isZero();
            float[][] reference = Sounds.read(folder.resolve("ref.wav"));
            float[][] test = Sounds.read(folder.resolve("test.wav"));
            String pair = String.join(".", row[0], row[1], row[2]);
            assertThat(Peaq.advanced(reference, test, Sounds.RATE).odg())
                    .as("advanced, %s", pair)
                    .isCloseTo(Double.parseDouble(advanced.getProperty(pair)), within(0.05));
            Peaq grade = Peaq.basic(reference, test, Sounds.RATE);
            double odg = Double.parseDouble(row[columns.indexOf("ODG")]);
            assertThat(grade.odg()).as("%s, %s", row[0], row[2]).isCloseTo(odg, within(0.05));
            misses += Math.abs(grade.odg() - odg);
            assertThat(grade.movs()).hasSize(11).allSatisfy((name, value) -> {
                double wanted = Double.parseDouble(row[columns.indexOf(name)]);
                // The two meters look for the harmonic structure's first valley in different places.
                double share = name.equals("EHSB") ? 0.35 : 0.01;
                assertThat(value)
                        .as("%s of %s, %s", name, row[0], row[2])
                        .isCloseTo(wanted, within(share * Math.abs(wanted) + 0.002));
            });
        }
        Files.delete(folder.resolve("clips"));
        assertThat(misses / (table.size() - 1)).isLessThan(0.01);
    }

    @Test
    void aCopyGetsTheTopGradeAndNoiseLowersIt() {
        assertThat(Peaq.basic(music, music, Sounds.RATE).odg()).isGreaterThan(0.1);
        assertThat(Peaq.basic(music, noisy(0.03), Sounds.RATE).di())
                .isLessThan(Peaq.basic(music, noisy(0.003), Sounds.RATE).di() - 1);
        assertThat(Peaq.advanced(music, music, Sounds.RATE).odg()).isGreaterThan(0.1);
        Peaq advanced = Peaq.advanced(music, noisy(0.03), Sounds.RATE);
        assertThat(advanced.odg()).isLessThan(-1.5);
        assertThat(advanced.movs())
                .containsOnlyKeys("RmsModDiffA", "RmsNoiseLoudAsymA", "SegmentalNMRB", "EHSB", "AvgLinDistA");
    }

    @Test
    void silenceAfterTheReferenceEndsDoesNotCount() {
        float[][] reference = {Arrays.copyOf(music[0], Sounds.RATE + 3000)};
        float[][] test = {Arrays.copyOf(noisy(0.003)[0], Sounds.RATE + 3000)};
        float[][] longer = {Arrays.copyOf(test[0], 2 * Sounds.RATE)};
        Arrays.fill(longer[0], Sounds.RATE + 4000, 2 * Sounds.RATE, 0.1f);
        assertThat(Peaq.basic(new float[][] {Arrays.copyOf(music[0], 2 * Sounds.RATE)}, longer, Sounds.RATE))
                .isEqualTo(Peaq.basic(reference, test, Sounds.RATE));
    }

    @Test
    void aNarrowBandGetsAGradeButASilentTestDoesNot() {
        assertThat(Peaq.basic(music, music, 8000).odg()).isGreaterThan(0);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Peaq.basic(music, new float[1][Sounds.RATE], Sounds.RATE))
                .withMessageContaining("silent");
    }

    @Test
    void aLateTestIsLinedUp() {
        float[] test = noisy(0.003)[0];
        float[][] late = {Floats.of(Sounds.RATE, n -> n < 1105 ? 0 : -test[n - 1105])};
        int common = Sounds.RATE - 1105;
        assertThat(Peaq.basic(music, late, Sounds.RATE))
                .isEqualTo(Peaq.basic(
                        new float[][] {Arrays.copyOf(music[0], common)},
                        new float[][] {Arrays.copyOf(test, common)},
                        Sounds.RATE));
    }

    /** Its samples correlate well as they are, so only the phases of its quiet treble show the lag. */
    @ParameterizedTest
    @ValueSource(ints = {40, 600, 960})
    void aLateTestUnderALoudSteadyToneIsNotTakenToBeInLine(int lag) throws IOException {
        float[] sound = Floats.of(Sounds.RATE, n -> 0.5 * Math.sin(2 * Math.PI * n / lag) + 0.2 * music[0][n]);
        float[] late = Floats.of(Sounds.RATE, n -> n < lag ? 0.5 * Math.sin(2 * Math.PI * n / lag) : sound[n - lag]);
        Signal reference = Signal.of(new float[][] {sound}, Sounds.RATE);
        assertThat(Mishaps.arePlainlyAbsent(reference, Signal.of(new float[][] {late}, Sounds.RATE)))
                .isFalse();
        assertThat(Mishaps.arePlainlyAbsent(Signal.of(music, Sounds.RATE), Signal.of(noisy(0.003), Sounds.RATE)))
                .isTrue();
    }

    /** Left to itself, the advanced network gives this ruined sound -0.14. */
    @Test
    void aFaultBeyondTheNetworksRangeGetsNoGoodGrade(@TempDir Path folder) throws IOException {
        float[] clip = Arrays.copyOf(Sounds.read(Needs.shared("data/clips/electronic.flac"))[0], 3 * Sounds.RATE);
        double power = 0;
        for (float sample : clip) {
            power += sample * sample / clip.length;
        }
        double size = Math.sqrt(power) * Math.pow(10, -5 / 20.0);
        Random random = new Random(1);
        float[] ruined = Floats.of(clip.length, n -> clip[n] + size * random.nextGaussian());
        Comparison result = Comparison.of(
                Sounds.write(folder.resolve("a.wav"), clip), Sounds.write(folder.resolve("b.wav"), ruined));

        assertThat(result.advancedPeaq()).isNull();
        assertThat(result.warnings()).anyMatch(line -> line.matches(".*range, by RmsNoiseLoudAsymA.*advanced version"));
        assertThat(Objects.requireNonNull(result.peaq()).odg()).isLessThan(-3.8);
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Peaq.advanced(new float[][] {clip}, new float[][] {ruined}, Sounds.RATE))
                .withMessageContaining("outside PEAQ's range");
    }

    @Test
    void whatCannotBeGradedIsRefused() {
        float[][] silence = new float[1][Sounds.RATE];
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Peaq.basic(silence, music, Sounds.RATE))
                .withMessageContaining("sound");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Peaq.advanced(music, new float[1][9], Sounds.RATE))
                .withMessageContaining("one length");
        silence[0][5] = -65;
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Peaq.basic(music, silence, Sounds.RATE))
                .withMessageContaining("full scale as 1");
        silence[0][5] = Float.NaN;
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Peaq.basic(music, silence, Sounds.RATE))
                .withMessageContaining("NaN");
    }

    @Test
    void noiseThatOnlyMovesTheBandwidthsIsNamed(@TempDir Path folder) throws IOException {
        Random random = new Random(6);
        double[] noise = random.doubles(Sounds.RATE + 1, -0.002, 0.002).toArray();
        // The sum of neighbours has nothing at 24 kHz.
        float[] dull =
                Floats.of(Sounds.RATE, n -> n < 2 ? 0 : (music[0][n] + 2.0 * music[0][n - 1] + music[0][n - 2]) / 4);
        float[] coded = Floats.of(Sounds.RATE, n -> n < 1 ? 0 : dull[n] + noise[n + 1] + 2 * noise[n] + noise[n - 1]);
        Path reference = Sounds.write(folder.resolve("a.wav"), dull);
        Comparison plain = Comparison.of(
                reference, Sounds.write(folder.resolve("b.wav"), coded), Comparison.Option.NO_ADVANCED_PEAQ);
        Path whistling =
                Sounds.write(folder.resolve("c.wav"), Floats.of(Sounds.RATE, n -> coded[n] + 2e-4 * Math.sin(3.0 * n)));
        Comparison moved = Comparison.of(reference, whistling, Comparison.Option.NO_ADVANCED_PEAQ);

        assertThat(plain.warnings()).isEmpty();
        assertThat(moved.warnings()).singleElement().asString().contains("above 21.6 kHz");
        assertThat(Double.parseDouble(moved.warnings().get(0).replaceAll(".* from | to .*", "")))
                .isCloseTo(Objects.requireNonNull(plain.peaq()).odg(), within(0.1));
    }
}
