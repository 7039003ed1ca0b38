package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code analyze}, {@code compare} and {@code sweep} on folders. */
@SuppressWarnings("NullAway.Init")
class ResearchFoldersTest {
    @TempDir
    Path folder;

    private Path corpus;
    private Path first;

    @BeforeEach
    void makeACorpus() throws IOException {
        corpus = folder.resolve("my takes");
        Files.createDirectories(corpus.resolve("deep"));
        first = Files.copy(Run.ROOT.resolve("testdata/chord.wav"), corpus.resolve("a.wav"));
    }

    @Test
    void analyzeMirrorsAFolderAndGoesOnPastABadFile() throws IOException {
        Files.copy(first, corpus.resolve("deep/b.1.wav"));
        Files.writeString(corpus.resolve("bad.wav"), "RIFF");
        Path bands = folder.resolve("bands");
        Run run = Run.inProcess("analyze", corpus, bands, "--png", bands);
        Run.inProcess("analyze", first, folder.resolve("one.npz")).succeeded();

        assertThat(run.code()).isOne();
        assertThat(run.err()).contains("bad.wav", "1 of 3 files failed");
        assertThat(bands.resolve("a.png")).isNotEmptyFile();
        assertThat(bands.resolve("deep/b.1.npz")).hasSize(Files.size(folder.resolve("one.npz")));
        assertThat(bands.resolve("bad.npz")).doesNotExist();

        Files.delete(corpus.resolve("bad.wav"));
        Files.writeString(bands.resolve("a.npz"), "mine");
        Run.inProcess("analyze", corpus, bands, "--no-clobber").succeeded();
        assertThat(bands.resolve("a.npz")).hasContent("mine");
    }

    @Test
    void analyzeRefusesWhatWouldLoseAFile() throws IOException {
        Path second = Files.copy(first, corpus.resolve("a.aiff"));
        assertThat(Run.inProcess("analyze", corpus, folder.resolve("bands")).err())
                .contains("would both end up as");
        assertThat(folder.resolve("bands")).doesNotExist();
        assertThat(Run.inProcess("analyze", first, first, second, "-y").code()).isEqualTo(2);
        assertThat(second).hasSameBinaryContentAs(first);
    }

    @Test
    void compareGivesEachFileWhatItGetsAlone() throws IOException {
        Files.copy(first, corpus.resolve("deep/b.wav"));
        Files.copy(first, corpus.resolve("lost.wav"));
        Path tests = Files.createDirectories(folder.resolve("tests/deep")).resolveSibling("");
        Run.inProcess("encode", first, tests.resolve("a.pbc"), "--bitrate", 64).succeeded();
        Files.copy(first, tests.resolve("deep/b.wav"));
        Run run = Run.inProcess("compare", corpus, tests, "--json", "--peaq", "none");
        JsonArray rows = JsonParser.parseString(run.out()).getAsJsonArray();
        JsonObject alone = Run.inProcess("compare", first, tests.resolve("a.pbc"), "--json", "--peaq", "none")
                .json();

        assertThat(run.code()).isOne();
        assertThat(rows.get(0).getAsJsonObject().asMap()).containsAllEntriesOf(alone.asMap());
        assertThat(rows.get(1).getAsJsonObject().get("snrDb").getAsDouble()).isEqualTo(200);
        assertThat(rows.get(2).getAsJsonObject().get("failure").getAsString()).contains("lost.*");
        assertThat(Run.inProcess("compare", corpus, tests, "--peaq", "none").out())
                .contains("200.00", "b.wav", "mean of 2");
        assertThat(Run.inProcess("compare", corpus, first).code()).isEqualTo(2);
    }

    @Test
    void realProgramsGetWhatCompareGivesTheirFiles() throws Exception {
        Needs.tools("opusenc", "opusdec", "lame");
        String opus = "opusenc --quiet --bitrate {kbps} {in} {coded} && opusdec --quiet --no-dither {coded} {out}";
        String lame = "lame --quiet -b {kbps} {in} {coded}.mp3 && lame --quiet --decode {coded}.mp3 {out}";
        Path results = folder.resolve("results");
        Run.inProcess(
                        "sweep",
                        corpus,
                        "--command",
                        "opus=sh -c '" + opus + "'",
                        "--command",
                        "lame=sh -c '" + lame + "'",
                        "--bitrate",
                        128,
                        "--keep",
                        "-o",
                        results)
                .succeeded();
        List<String> rows = Files.readAllLines(results.resolve("results.csv"));

        assertThat(rows).hasSize(4);
        for (String row : rows.subList(2, 4)) {
            String[] cells = row.split(",", -1);
            String name = "decodes/a.wav/" + cells[1].replace("\"", "") + "-128";
            JsonObject alone = Run.inProcess(
                            "compare", first, results.resolve(name + ".wav"), "--json", "--peaq", "none")
                    .json();
            assertThat(Double.parseDouble(cells[3]))
                    .isCloseTo((double) Files.size(results.resolve(name + ".bin")) / 125, within(1e-3));
            assertThat(Double.parseDouble(cells[4]))
                    .isGreaterThan(15)
                    .isCloseTo(alone.get("snrDb").getAsDouble(), within(0.01));
        }
        assertThat(Run.inProcess("sweep", corpus, "--command", "lame --preset=x {in} {out}", "-o", results)
                        .code())
                .isEqualTo(2);
    }
}
