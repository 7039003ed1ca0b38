package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.internal.kernel.Floats;
import dev.polyband.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Functions, programs and folders of decodes in a sweep. */
@SuppressWarnings("NullAway.Init")
class OwnCodersTest {
    /** A quarter of a second, so that a byte is 0.032 kbit/s. */
    private final float[] music = Sounds.music(1, 12_000)[0];

    @TempDir
    Path folder;

    private Path clip;
    private Path results;
    private Sweep sweep;

    @BeforeEach
    void writeAClip() throws IOException {
        clip = Sounds.write(Files.createDirectory(folder.resolve("my corpus")).resolve("a.wav"), music);
        results = folder.resolve("results");
        sweep = new Sweep(List.of(folder.resolve("my corpus"))).bitrates(64);
    }

    private static float[] rounded(float[] x, int steps, int delay) {
        float[] y = new float[delay + x.length];
        for (int n = 0; n < x.length; n++) {
            y[delay + n] = (float) Math.round((float) steps * x[n]) / (float) steps;
        }
        return y;
    }

    private double snrDb(int steps) {
        return Sounds.snrDb(music, rounded(music, steps, 0));
    }

    private Map<String, String> failures() throws IOException {
        return sweep.run(results).stream().collect(Collectors.toMap(Sweep.Row::codec, Sweep.Row::failure));
    }

    @Test
    void aFunctionIsJudgedWithoutItsDelayAndSaysWhereItsSizeComesFrom() throws IOException {
        Coder late = (audio, kbps) -> Decode.of(new float[][] {rounded(audio.samples()[0], 128, 1105)}, 10 * kbps);
        List<Sweep.Row> rows = sweep.add("late", late)
                .add("guess", (audio, kbps) -> late.code(audio, kbps).estimated())
                .run(results);

        assertThat(rows).extracting(Sweep.Row::size).containsExactly(Decode.Size.COUNTED, Decode.Size.ESTIMATED);
        assertThat(rows.get(0).get("snrDb")).isCloseTo(snrDb(128), within(1e-3));
        assertThat(rows.get(0).get("kbps")).isCloseTo(640 * 0.032, within(1e-9));
        assertThat(sweep.summary(rows)).contains("guess (rate estimated)").doesNotContain("late (");
        for (String table : List.of("results.csv", "means.csv")) {
            assertThat(results.resolve(table)).content().contains(",size\r\n", ",counted\r\n", ",estimated\r\n");
        }
    }

    @Test
    void aBadDecodeCostsOnlyItsOwnRow() throws IOException {
        float[] faulty = music.clone();
        faulty[7] = Float.NaN;
        Path slow = Sounds.write(folder.resolve("slow.wav"), 24_000, music);
        sweep.add("good", (audio, kbps) -> Decode.of(audio.samples(), 9))
                .add("throws", (audio, kbps) -> Decode.of(new float[][] {audio.samples()[1]}, 9))
                .add("silent", (audio, kbps) -> Decode.of(new float[1][12_000], 9))
                .add("stereo", (audio, kbps) -> Decode.of(new float[][] {music, music}, 9))
                .add("slow", (audio, kbps) -> Decode.of(slow, 9))
                .add("short", (audio, kbps) -> Decode.of(new float[][] {Arrays.copyOf(music, 5000)}, 9))
                .add("nan", (audio, kbps) -> Decode.of(new float[][] {faulty}, 9))
                .add("free", (audio, kbps) -> Decode.of(audio.samples(), 0));
        Map<String, String> failures = failures();

        assertThat(failures.get("good")).isEmpty();
        assertThat(failures.get("throws")).contains("IndexOutOfBounds");
        assertThat(failures.get("silent")).isEqualTo("the decode is silent");
        assertThat(failures.get("stereo")).isEqualTo("the original has 1 channel, but the decode has 2");
        assertThat(failures.get("slow")).contains("48000 Hz", "24000 Hz");
        assertThat(failures.get("short")).contains("lacks 0.15 s");
        assertThat(failures.get("nan")).contains("NaN");
        assertThat(failures.get("free")).contains("above 0 bytes");
        assertThat(results.resolve("means.csv")).content().hasLineCount(2).contains("\"good\"");
    }

    @Test
    void aDecodeAtAnotherSampleRateIsScoredAndTold() throws IOException {
        DoubleUnaryOperator glide = n -> 0.3 * Math.sin(Math.PI * n / 12_000) * Math.sin(0.05 * n + 1e-5 * n * n);
        Sounds.write(clip, Floats.of(12_000, glide::applyAsDouble));
        Path half = Sounds.write(folder.resolve("half.wav"), 24_000, Floats.of(6000, n -> glide.applyAsDouble(2 * n)));
        Sweep.Row row = sweep.add("half", (audio, kbps) -> Decode.of(half, 9))
                .run(results)
                .get(0);

        assertThat(row.get("snrDb")).isGreaterThan(60);
        assertThat(row.warnings()).anyMatch(line -> line.contains("by half: the test is at 24000 Hz"));
    }

    @Test
    void aFileThatOneCoderFailsOnIsLeftOutOfAllMeansAndNamed() throws IOException {
        Sounds.write(clip.resolveSibling("b.wav"), Arrays.copyOf(music, 6000));
        Sounds.write(clip.resolveSibling("c.wav"), Arrays.copyOf(music, 3000));
        List<Sweep.Row> rows = sweep.add("good", (audio, kbps) -> Decode.of(audio.samples(), 375))
                .add("frail", (audio, kbps) -> Decode.of(audio.samples(), audio.frames() == 3000 ? -1 : 375))
                .run(results);

        assertThat(results.resolve("means.csv")).content().contains("\"good\",64,18.000,", "\"frail\",64,18.000,");
        String told = "the means of all codecs leave out what any failed on: c.wav";
        assertThat(sweep.warnings(rows)).contains(told);
        assertThat(results.resolve("index.html")).content().contains(told);
    }

    @Test
    void aSizeThatOnlySomeFilesHaveGivesNoMeanRate() throws IOException {
        Sounds.write(clip.resolveSibling("b.wav"), Arrays.copyOf(music, 6000));
        sweep.add(
                        "part",
                        (audio, kbps) -> audio.frames() == 6000 ? Decode.of(audio.wav()) : Decode.of(audio.wav(), 375))
                .run(results);

        assertThat(results.resolve("means.csv")).content().contains("\"part\",64,,");
    }

    @Test
    void aCoderThatFailsOnMostFilesLeavesTheOthersMeansWhole() throws IOException {
        Sounds.write(clip.resolveSibling("b.wav"), Arrays.copyOf(music, 6000));
        Sounds.write(clip.resolveSibling("c.wav"), Arrays.copyOf(music, 3000));
        List<Sweep.Row> rows = sweep.add("good", (audio, kbps) -> Decode.of(audio.samples(), 375))
                .add("frail", (audio, kbps) -> Decode.of(audio.samples(), audio.frames() == 3000 ? 1 : -1))
                .run(results);

        assertThat(results.resolve("means.csv")).content().contains("\"good\",64,28.000,");
        assertThat(sweep.warnings(rows)).contains("frail has no means at 64 kbit/s, since it failed on 2 of 3 files");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aProgramThatFailsCostsOnlyItsOwnRow() throws IOException {
        sweep.addCommand("good", "sh -c 'cp {in} {out}; printf {kbps} > {coded}.npy; echo harm > {in}'")
                .addCommand("fails", "sh -c 'echo first; echo \"no model for {in}\" >&2; exit 3'")
                .addCommand("wordy", "sh -c 'echo no such option; seq 9000; exit 1'")
                .addCommand("absent", "no-such-program {in} {out}")
                .addCommand("reads", "cat")
                .addCommand("lazy", "sh -c 'cp {in} {out}' {coded}")
                .addCommand("text", "sh -c 'echo no sound > {out}'")
                .addCommand("piped", "cp {in} {out} && true");
        Map<String, String> failures = failures();

        assertThat(failures.get("good")).isEmpty();
        assertThat(results.resolve("results.csv")).content().contains("\"good\",64,0.064,200.000,");
        assertThat(failures.get("fails")).isEqualTo("the program failed with exit status 3: no model for in.wav");
        assertThat(failures.get("wordy")).endsWith("status 1: no such option ... 9000");
        assertThat(failures.get("absent")).startsWith("the program no-such-program cannot be started: ");
        assertThat(failures.get("reads")).isEqualTo("the program wrote nothing to {out}");
        assertThat(failures.get("lazy")).isEqualTo("the program wrote nothing to {coded}");
        assertThat(failures.get("text")).contains("the decode").doesNotContain("polyband-");
        assertThat(failures.get("piped")).contains("no shell reads its &&");
        assertThatIllegalArgumentException().isThrownBy(() -> sweep.addCommand("open", "cp '{in} {out}"));
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aProgramThatHangsIsEndedWithItsChildren() throws IOException {
        Path pid = folder.resolve("pid");
        sweep.addCommand("hangs", "sh -c 'sh -c \"sleep 600 & echo \\$! > " + pid + "; wait\"; true'")
                .timeout(1.5);

        assertThat(failures().get("hangs")).contains("timed out after 1.5 s");
        long child = Long.parseLong(Files.readString(pid).strip());
        // A child that nobody has reaped yet has no command.
        Await.until(
                "the child has ended",
                () -> ProcessHandle.of(child)
                        .flatMap(handle -> handle.info().command())
                        .isEmpty());
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aChangedScriptLeavesNothingStale() throws IOException {
        Path script = folder.resolve("my codec.sh");
        sweep.addCommand("mine", "sh \"" + script + "\" {out} {coded} {kbps}").keepDecodes();
        for (int[] version : new int[][] {{32, 1}, {512, 1}, {512, 5}}) {
            Path decode = Sounds.write(folder.resolve("d.wav"), rounded(music, version[0], 0));
            Files.writeString(script, "cp " + decode + " $1; printf " + "x".repeat(version[1]) + " > $2");
            Sweep.Row row = sweep.run(results).get(0);
            assertThat(row.get("snrDb")).isCloseTo(snrDb(version[0]), within(1e-3));
            assertThat(row.get("kbps")).isCloseTo(0.032 * version[1], within(1e-9));
        }
        assertThat(results.resolve("decodes/a.wav/mine-64.bin")).hasContent("xxxxx");

        Files.writeString(script, "true");
        assertThat(failures().get("mine")).contains("wrote nothing");
        assertThat(results.resolve("decodes/a.wav/mine-64.wav")).doesNotExist();
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void noRateIsMadeUpAndNoRowRepeated() throws IOException {
        List<Sweep.Row> rows = sweep.addCommand("copy", "cp {in} {out}")
                .addCommand("fixed", "sh -c 'cp {in} {out}; head -c 3000 {in} > {coded}'")
                .bitrates(32, 96)
                .keepDecodes()
                .run(results);

        assertThat(rows).extracting(Sweep.Row::size).containsExactly(Decode.Size.UNKNOWN, Decode.Size.COUNTED);
        assertThat(results.resolve("results.csv")).content().contains("\"copy\",,,200.000", "\"fixed\",,96.000,");
        assertThat(sweep.warnings(rows)).anyMatch(line -> line.startsWith("copy has no rate"));
        assertThat(results.resolve("index.html")).content().doesNotContain("NaN,", ">NaN");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aCodecWithoutARateOrASizeIsHeard() throws IOException {
        sweep.addCommand("copy", "cp {in} {out}")
                .addCommand("fixed", "sh -c 'cp {in} {out}; printf x > {coded}'")
                .add("sizeless", (audio, kbps) -> Decode.of(audio.wav()))
                .bitrates(32, 96)
                .keepDecodes()
                .run(results);
        Path test = folder.resolve("test");

        assertThat(ListeningTest.ofSweep(results).write(test).versions()).isEqualTo(4);
        assertThat(ListeningTest.ofSweep(results).bitrates(96).write(test).versions())
                .isEqualTo(3);
        assertThat(ListeningTest.ofSweep(results)
                        .conditions(List.of("copy"))
                        .write(test)
                        .versions())
                .isOne();
    }

    @Test
    void slipsOfUnitAreNamedAndThePageFoldsThoseOfAKind() throws IOException {
        float[][] integers = {Floats.of(music.length, n -> 32_768.0 * music[n])};
        List<Sweep.Row> rows = sweep.add("good", (audio, kbps) -> Decode.of(audio.samples(), kbps / 0.032))
                .add("bits", (audio, kbps) -> Decode.of(audio.samples(), 8 * kbps / 0.032))
                .add("loud", (audio, kbps) -> Decode.of(integers, kbps / 0.032))
                .bitrates(32, 64)
                .run(results);

        assertThat(sweep.warnings(rows))
                .filteredOn(line -> line.startsWith("a.wav by"))
                .containsExactly(
                        "a.wav by bits: the code takes 256.0 kbit/s, not 32",
                        "a.wav by bits: the code takes 512.0 kbit/s, not 64",
                        "a.wav by loud: the test's gain is +90.31 dB, which was removed");
        assertThat(results.resolve("index.html"))
                .content()
                .containsOnlyOnce("Warning: a.wav by bits")
                .containsSubsequence("not 32 (and 1 more like it", "<svg", "512.0 kbit/s, not 64");
    }

    @Test
    void decodesAreFoundByNameAndRateAndAreNoOriginals() throws IOException {
        Path inside = Files.createDirectories(clip.resolveSibling("made/64"));
        Sounds.write(inside.resolve("a.aiff"), rounded(music, 64, 300));
        Files.write(inside.resolve("a.bin"), new byte[1000]);
        Files.writeString(inside.resolve("a.txt"), "a log");
        List<Sweep.Row> rows = sweep.addDecoded("theirs", clip.resolveSibling("made/{kbps}"))
                .bitrates(64, 96)
                .run(results);

        assertThat(rows).hasSize(2);
        assertThat(rows.get(0).get("snrDb")).isCloseTo(snrDb(64), within(1e-3));
        assertThat(rows.get(0).get("kbps")).isCloseTo(32, within(1e-9));
        assertThat(rows.get(1).failure()).startsWith("there is no audio file").endsWith("a.*");

        Sounds.write(inside.resolve("a.wav"), music);
        assertThat(sweep.run(results).get(0).failure()).contains("could be its decode");
        assertThatIOException()
                .isThrownBy(
                        () -> sweep.addDecoded("typo", folder.resolve("none")).run(folder.resolve("other")))
                .withMessageContaining("no folder of decodes");
        assertThat(folder.resolve("other")).doesNotExist();
    }

    @Test
    void anOriginalDoesNotGetItsNamesakesDecode() throws IOException {
        Sounds.write(clip.resolveSibling("a.aiff"), rounded(music, 8, 0));
        Path made = Files.createDirectory(folder.resolve("made"));
        Files.copy(clip, made.resolve("a.wav"));

        assertThat(sweep.addDecoded("theirs", made).run(results))
                .extracting(row -> row.failure().isEmpty())
                .containsExactly(false, true);
    }
}
