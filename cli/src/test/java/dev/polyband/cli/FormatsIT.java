package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.internal.kernel.Floats;
import dev.polyband.io.internal.AudioFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands on audio files: pipes, folders, and files that are there already. */
class FormatsIT {
    @TempDir
    Path folder;

    @BeforeEach
    void tools() throws Exception {
        Run.require(folder, "FFmpeg, SoX and FLAC", "command -v ffmpeg && command -v sox && command -v flac");
    }

    @ParameterizedTest
    @ValueSource(strings = {"wav", "aiff", "flac"})
    void shortFilesKeepTheirLength(String format) throws IOException {
        for (int length : new int[] {0, 1, 151}) {
            Path output = folder.resolve("o." + format);
            Run.inProcess(
                            "process",
                            Wavs.write(folder.resolve("i.wav"), 8000, Floats.of(length, n -> Math.sin(n) / 2)),
                            output,
                            "--encoding",
                            "s24")
                    .succeeded();
            Run.inProcess("process", output, output).succeeded();
            assertThat(Wavs.read(output)[0]).hasSize(length);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"flac", "mp3", "ogg", "aiff"})
    void aCutFileGivesWhatItHoldsWithAWarning(String format) throws Exception {
        Run.shell(
                        folder,
                        "ffmpeg -v error -f lavfi -i anoisesrc=d=5:a=0.3 a." + format + "; head -c $(($(wc -c <a."
                                + format + ") * 2 / 3)) a." + format + " >cut")
                .succeeded();
        assertThat(Run.inProcess("process", folder.resolve("cut"), folder.resolve("o.wav"))
                        .succeeded()
                        .err())
                .contains("warning", "cut short");
        assertThat(Wavs.read(folder.resolve("o.wav"))[0].length).isBetween(2 * 48_000, 4 * 48_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ffmpeg -v error -i \"$c\" -f aiff -",
                "ffmpeg -v error -i \"$c\" -f flac -",
                "ffmpeg -v error -i \"$c\" -f caf -",
                "sox \"$c\" -t raw - | sox -V1 -t s16 -r 48000 -c 2 - -t wav -"
            })
    void pipesWorkOnBothSides(String source) throws Exception {
        Run.shell(
                        folder,
                        "c=$ROOT/testdata/chord.wav; " + source
                                + " | ./polyband process - - --encoding s16 | sox -V1 -t wav - o.wav")
                .succeeded();
        assertThat(Wavs.snrDb(
                        Wavs.read(Run.ROOT.resolve("testdata/chord.wav"))[0], Wavs.read(folder.resolve("o.wav"))[0], 0))
                .isGreaterThan(90);
        assertThat(Wavs.read(folder.resolve("o.wav"))[0]).hasSize(48_000);
    }

    @Test
    void withoutFfmpegAnotherFormatIsNamed() throws Exception {
        Run run = Run.shell(
                folder,
                "ffmpeg -v error -i \"$ROOT/testdata/chord.wav\" a.m4a; PATH=/none ./polyband process a.m4a o.wav");
        assertThat(run.err()).hasLineCount(1).contains("MP4 or M4A", "install ffmpeg");
    }

    @Test
    void aFolderGoesOnPastABadFile() throws Exception {
        Run.shell(
                        folder,
                        "mkdir -p in/deep; cp \"$ROOT/testdata/chord.wav\" in; sox in/chord.wav in/deep/b.ogg; echo no"
                                + " >in/bad.wav; echo >in/notes.txt; cp in/chord.wav in/take; echo >in/._chord.wav")
                .succeeded();
        Run run = Run.inProcess(
                "process", folder.resolve("in"), folder.resolve("in/out"), "--format", "flac", "--fx", "compress");

        assertThat(run.code()).isEqualTo(1);
        assertThat(run.err())
                .contains("[3/3]", "bad.wav", "1 of 3 files failed", "take was left out")
                .doesNotContain("notes");
        assertThat(AudioFiles.find(List.of(folder.resolve("in/out")), folder))
                .extracting(file -> file.name().toString())
                .containsExactly("chord.flac", "deep/b.flac");
        Files.copy(folder.resolve("in/deep/b.ogg"), folder.resolve("in/chord.ogg"));
        assertThat(Run.inProcess("process", folder.resolve("in"), folder.resolve("in"))
                        .err())
                .contains("would both end up as");
    }

    @ParameterizedTest
    @ValueSource(strings = {"mp3", "ogg", "opus", "m4a"})
    void withoutFfmpegALossyOutputIsRefused(String format) throws Exception {
        Run run = Run.shell(folder, "PATH=/none ./polyband process \"$ROOT/testdata/chord.wav\" o." + format);
        assertThat(run.err()).hasLineCount(1).contains("cannot write o." + format, "install ffmpeg");
        assertThat(folder.resolve("o." + format)).doesNotExist();
    }

    @Test
    void withoutFfprobeAFileIsReadWithAWarning() throws Exception {
        Run run = Run.shell(
                folder,
                "ffmpeg -v error -i \"$ROOT/testdata/chord.wav\" a.wv; mkdir bin; ln -s \"$(command -v ffmpeg)\" bin;"
                        + " PATH=bin ./polyband process a.wv o.wav");
        assertThat(run.succeeded().err()).contains("warning", "takes ffprobe", "48000 frames");
    }

    @Test
    void aDamagedFileThatComesThroughStandardInputIsNotReplaced() throws Exception {
        Run run = Run.shell(
                folder, "head -c 9000 \"$ROOT/testdata/chord.wav\" >a.wav; ./polyband process - a.wav <a.wav");
        assertThat(run.err()).hasLineCount(1).contains("cut short", "left as it is");
        assertThat(folder.resolve("a.wav")).hasSize(9000);
    }

    @Test
    void anEchoIsKeptUnlessTheTailIsGiven() throws IOException {
        Path in = Wavs.write(folder.resolve("i.wav"), 8000, Floats.of(4000, n -> n < 400 ? Math.sin(n) / 2 : 0));
        Path out = folder.resolve("o.wav");
        String late = "delay:time=3000,feedback=0.1";
        Run.inProcess("process", in, out, "--fx", late, "--tail", "0").succeeded();
        assertThat(Wavs.read(out)[0]).hasSize(4000);
        Run.inProcess("process", in, out, "--fx", late, "--tail", "3s").succeeded();
        assertThat(Wavs.read(out)[0]).hasSize(28_000);
        Run.inProcess("process", in, out, "--fx", "eq:40=-24,80=0").succeeded();
        assertThat(Wavs.read(out)[0]).hasSize(4000);
        assertThat(Run.inProcess("process", in, out, "--fx", late).succeeded().err())
                .doesNotContain("echo");
        // The echoes have a size of 1/4, 1/40 and so on, and the fifth is the last above -96 dB.
        assertThat(Wavs.read(out)[0].length).isCloseTo(5 * 24_000 + 400, within(200));
        assertThat(Run.inProcess("process", in, out, "--tail", "long").code()).isEqualTo(2);
    }

    @Test
    void aTrailingSlashNamesAFolder() throws IOException {
        Path in = Wavs.write(folder.resolve("i.wav"), 8000, new float[100]);
        Run.inProcess("process", in, folder.resolve("cleaned") + "/").succeeded();
        assertThat(folder.resolve("cleaned/i.wav")).isRegularFile();
    }

    @Test
    void aFullDiskLeavesTheOldOutput() throws Exception {
        Run run = Run.shell(
                folder,
                "mkdir out; echo old >out/o.wav; trap '' XFSZ; ulimit -f 100; POLYBAND_OPTS=-XX:-UsePerfData"
                        + " ./polyband process \"$ROOT/testdata/chord.wav\" out/o.wav");
        assertThat(run.err()).hasLineCount(1).contains("cannot write out/o.wav");
        assertThat(folder.resolve("out").toFile().list()).containsExactly("o.wav");
        assertThat(folder.resolve("out/o.wav")).hasContent("old");
    }

    @Test
    void ditherKeepsALevelBelowOneStep() throws IOException {
        Path file = Wavs.write(folder.resolve("i.wav"), 8000, Floats.of(50_000, n -> 0.3 / 32_768));
        Run.inProcess("process", file, file, "--encoding", "s16", "--dither", "-y")
                .succeeded();
        float[] out = Wavs.read(file)[0];
        assertThat(IntStream.range(0, out.length)
                        .mapToDouble(n -> 32_768 * out[n])
                        .average()
                        .orElseThrow())
                .isCloseTo(0.3, within(0.02));
    }
}
