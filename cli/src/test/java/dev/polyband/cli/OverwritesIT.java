package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What becomes of a file that is there already. */
class OverwritesIT {
    private static final Path CHORD = Run.ROOT.resolve("testdata/chord.wav");
    private static final Path OTHER = Run.ROOT.resolve("testdata/fuzz/s16.wav");

    @TempDir
    Path folder;

    private Path two;

    @BeforeEach
    void recordings() throws IOException {
        Files.copy(OTHER, folder.resolve("one.wav"));
        two = Files.copy(CHORD, folder.resolve("two.wav"));
    }

    /** Runs a command on a terminal of its own, on which a line is typed. */
    private Run atTerminal(String command, String typed) throws Exception {
        Needs.tools("script");
        return Run.shell(folder, "echo '" + typed + "' | script -qec '" + command + "' /dev/null");
    }

    @ParameterizedTest
    @CsvSource({
        "'', n, true, false",
        "'', '', true, false",
        "'', y, true, true",
        ">log, n, true, false",
        "-y, n, false, true",
        "--no-clobber, y, false, false",
        "</dev/null, n, false, false",
        "2>log, y, false, false",
        "-y </dev/null, n, false, true"
    })
    void aTerminalIsAskedUnlessAFlagAnswers(String more, String typed, boolean asked, boolean replaced)
            throws Exception {
        Run run = atTerminal("./polyband process *.wav " + more, typed);
        assertThat(run.out().contains("replace two.wav? [y/N]")).as(run.out()).isEqualTo(asked);
        assertThat(run.code()).isEqualTo(replaced ? 0 : 1);
        assertThat(Files.mismatch(two, CHORD) >= 0).isEqualTo(replaced);
    }

    @Test
    void aFolderIsAskedForOnce() throws Exception {
        Run run = atTerminal("mkdir out; cp *.wav out; ./polyband process *.wav out", "yes")
                .succeeded();
        assertThat(run.out()).containsOnlyOnce("[y/N]").contains("and 1 more", "[2/2]");
    }

    @Test
    void noClobberDoesTheRestOfAFolder() throws Exception {
        Path out = Files.createDirectory(folder.resolve("out"));
        Files.copy(two, out.resolve("one.wav"));
        Run run = Run.inProcess("process", folder.resolve("one.wav"), two, out, "--no-clobber");
        assertThat(run.succeeded().err())
                .contains("warning: " + out + "/one.wav is there already", "[1/1] wrote " + out + "/two.wav");
        assertThat(folder.resolve("out/one.wav")).hasSameBinaryContentAs(CHORD);
    }

    private Run run(String command, Path output, String... more) {
        return Run.inProcess(Stream.concat(Arrays.stream(command.split(" ", -1)), Arrays.stream(more))
                .map(word -> word.equals("OUT")
                        ? output
                        : word.equals("IN") ? OTHER : word.contains(".") ? Run.ROOT.resolve("testdata/" + word) : word)
                .toArray());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "encode IN OUT --bitrate 64",
                "analyze IN OUT",
                "design wavelet --name db2 -o OUT",
                "import cosine prototype.txt -o OUT",
                "export live --as taps -o OUT",
                "inspect cosine-v1.json --report OUT"
            })
    void otherDataGoesOverARecordingOnlyByForce(String command) throws IOException {
        Path bare = Files.copy(CHORD, folder.resolve("no-extension"));
        for (Path recording : new Path[] {two, bare}) {
            assertThat(run(command, recording).err()).hasLineCount(1).contains("is an audio file", "--force");
            assertThat(recording).hasSameBinaryContentAs(CHORD);
        }
        run(command, bare, "--force").succeeded();
        assertThat(Files.mismatch(bare, CHORD)).isZero();
        assertThat(run(command, bare, "--no-clobber").code()).isNotZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"inspect cosine-v1.json --report OUT", "bench --report OUT", "analyze IN OUT --png OUT"})
    void aPageOrAPictureIsNotWrittenUnderAnotherFormatsName(String command) {
        Path svg = folder.resolve("r.svg");
        Run refused = run(command, svg, "--force");
        assertThat(refused.code()).isEqualTo(2);
        assertThat(refused.err()).hasLineCount(1).contains("can only be written as");
        assertThat(svg).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "decode chord-v1.pbc OUT",
                "synthesize subbands-v1.npz OUT",
                "process IN OUT --kernel scalar",
                "live --record OUT"
            })
    void everyWriterOfAudioTakesNoClobber(String command) {
        assertThat(run(command, two, "--no-clobber").err()).hasLineCount(1).contains("would be replaced");
        assertThat(run(command, two, "--no-clobber", "-y").code()).isEqualTo(2);
        assertThat(run(command, two).err()).hasLineCount(1).contains("only copy", "-y");
        assertThat(two).hasSameBinaryContentAs(CHORD);
    }
}
