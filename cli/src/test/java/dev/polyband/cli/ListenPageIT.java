package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The listening test, in a browser. A script stands in for the listener, and judges the samples that the page plays. */
@Tag("slow")
class ListenPageIT {
    /** The page whose samples lead to a test and go on from its scores, and so are run here. */
    static final Path EXPERIMENT = Run.ROOT.resolve("docs/experiment.md");

    @TempDir
    Path folder;

    @Test
    void theSavedScoresBelongToWhatWasPlayedAndNoneIsLost() throws IOException, InterruptedException {
        Needs.tools("chromedriver", "ffmpeg");
        Needs.python("selenium");
        Needs.python("jpype");
        Path clip = Files.copy(Run.ROOT.resolve("testdata/chord.wav"), folder.resolve("=<i>.wav"));
        Path sweep = folder.resolve("sweep");
        Run.inProcess("sweep", clip, "--codecs", "mp2", "--bitrates", "64", "--keep", "-o", sweep)
                .succeeded();
        assertThat(Run.inProcess("listen", sweep, "-o", sweep).code()).isEqualTo(2);
        Run.inProcess("listen", sweep, "-o", folder.resolve("test")).succeeded();
        Run.inProcess("listen", sweep, "--test=abx", "--rounds=6", "--conditions=adaptive", "-o", folder.resolve("abx"))
                .succeeded();
        ListenFoldersTest.listen(folder, ListenFoldersTest.systems(folder)).succeeded();
        Run.inProcess("sweep", clip, "--bitrates", "48", "-o", sweep).succeeded();
        Run.inProcess("listen", sweep, "-o", folder.resolve("other")).succeeded();
        Files.move(sweep, folder.resolve("elsewhere"));
        Path study = Files.createDirectories(folder.resolve("study"));
        Files.copy(clip, Files.createDirectories(study.resolve("testdata")).resolve("chord.wav"));
        List<DocsIT.Sample> steps = DocsIT.samples(Files.readString(EXPERIMENT));
        Run.shell(
                        study,
                        DocsIT.python(study, steps.get(0).code()) + "\n"
                                + steps.get(1).code())
                .succeeded();
        assertThat(study.resolve("results/index.html")).content().contains("<svg", "mine", "opus");

        Process python = new ProcessBuilder(
                        Needs.PYTHON,
                        Run.ROOT.resolve("cli/src/test/python/listener.py").toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(python.waitFor()).as(printed).isZero();

        assertThat(folder.resolve("mushra-A-1.csv"))
                .content()
                .hasLineCount(6)
                .startsWith("listener,test,trial,file,requestedKbps,condition,position,score,")
                .containsPattern("\"A 1\",\"mushra\",1,\"'=<i>.wav\",64,\"reference\",\\d,100,")
                .containsPattern("\"anchor-3500\",\\d,\\d\\d?,")
                .containsPattern("\"anchor-7000\",\\d,\\d\\d?,")
                .as("the score is the SNR, which Layer II has only once its delay is removed")
                .containsPattern("\"mp2\",\\d,[1-9]\\d,,,,[\\d.]+,64.512,64.512,1,2");
        assertThat(Files.readAllLines(folder.resolve("abx-A-1.csv")).subList(1, 7))
                .allMatch(line -> line.matches(".*\"adaptive\",\"[AB]\",,\"([AB])\",\"\\1\",1,.*"));
        assertThat(printed).contains("right in 6.", "errors: []");

        Path out = folder.resolve("scores");
        Run.inProcess("scores", folder.resolve("mushra-keys.csv"), folder.resolve("abx-A-1.csv"), "-o", out)
                .succeeded();
        assertThat(out.resolve("means.csv"))
                .content()
                .as("the score is the SNR, which needs the right lag and gain")
                .contains("reference,100,,1")
                .containsPattern("quieter,([6-9]\\d|100)\\b")
                .containsPattern("noisier,(19|20|21)\\b");
        assertThat(out.resolve("abx.csv")).content().contains("adaptive,,,6,6,0.015625,");

        Files.move(folder.resolve("mushra-reader.csv"), study.resolve("mushra-reader.csv"));
        Run.shell(study, steps.get(2).code()).succeeded();
        assertThat(study.resolve("analysis/means.csv"))
                .content()
                .contains("reference,100,")
                .containsPattern("mine[^,]*,[1-9]\\d,")
                .containsPattern("opus[^,]*,[1-9]\\d,");
    }
}
