package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The command {@code scores}. All scores here are simulated. */
class ScoresIT {
    private static final String HEADINGS =
            "listener,test,trial,file,requestedKbps,condition,position,score,x,answer,correct,seconds\n";
    private static final String TWO = HEADINGS + """
            Zo\u00eb,mushra,1,a.wav,64,reference,1,100,,,,4.5
            Zo\u00eb,mushra,1,a.wav,64,opus,2,70.5,,,,4.5
            007,mushra,1,a.wav,64,reference,2,100,,,,6.5
            007,mushra,1,a.wav,64,opus,1,80.5,,,,6.5
            """;

    /** Student's t for one degree of freedom is 12.7062. */
    private static final List<String> MEANS_OF_TWO =
            List.of("condition,mean,ci95,listeners", "reference,100,0,2", "opus,75.5,63.53102,2");

    @TempDir
    Path folder;

    private Run scores(String... texts) throws IOException {
        List<Object> call = new ArrayList<>(List.of("scores", "-o", folder.resolve("out")));
        for (String text : texts) {
            call.add(Files.writeString(folder.resolve(call.size() + ".csv"), text));
        }
        return Run.inProcess(call.toArray());
    }

    private List<String> table(String name) throws IOException {
        return Files.readAllLines(folder.resolve("out").resolve(name));
    }

    @Test
    void agreesWithSciPyAndScreensAtTheStandardsLimits() throws IOException, InterruptedException {
        Needs.python("scipy");
        String script = Needs.PYTHON + " \"$ROOT/cli/src/test/python/simulated_scores.py\" ";
        Run.shell(folder, script + "make").succeeded();
        Run run = Run.inProcess(
                "scores",
                folder.resolve("ours.csv"),
                folder.resolve("mushra.csv"),
                folder.resolve("answers.csv"),
                "-o",
                folder.resolve("out"));
        run.succeeded();
        Run.shell(folder, script + "check out").succeeded();
        assertThat(run.err())
                .contains("misses the reference is dropped, having rated the hidden reference below 90 in 4 of 20")
                .contains("likes the anchor is dropped, having rated the 7 kHz anchor above 90 in 4 of 20")
                .contains("above 90 in clip 0, so");
        assertThat(folder.resolve("out/index.html"))
                .content()
                .contains("=theirs, &lt;b&gt;", "Holm")
                .doesNotContain("<b>");
    }

    @Test
    void theStoredFilesOfBothVersionsHoldTheSameScores() throws IOException {
        Run run = scores(
                Files.readString(Run.ROOT.resolve("testdata/scores-v1.csv")),
                Files.readString(Run.ROOT.resolve("testdata/scores-v2.csv")));
        assertThat(run.err()).contains("count once");
        assertThat(table("means.csv"))
                .endsWith("reference,100,,1", "adaptive,85,,1", "opus,80,,1", "anchor-7000,45,,1", "anchor-3500,20,,1");
    }

    @ParameterizedTest
    @CsvSource({"UTF-8, ;, \ufeff", "windows-1252, ;, Results", "UTF-16, '\t', ''"})
    void aSpreadsheetsCopyIsTheSameFile(String charset, String separator, String start) throws IOException {
        String saved = TWO.lines()
                .map(line -> {
                    List<String> cells = new ArrayList<>(List.of(line.split(",", -1)));
                    Collections.reverse(cells);
                    return String.join(separator, cells).replace(".5", ",50").replace("007", "7");
                })
                .collect(Collectors.joining("\r\n", start + "\r\n", "\r\n" + separator.repeat(11)));
        Path copy = Files.writeString(folder.resolve("copy.csv"), saved, Charset.forName(charset));
        Run.inProcess("scores", copy, "-o", folder.resolve("out")).succeeded();
        assertThat(table("means.csv")).isEqualTo(MEANS_OF_TWO);
        Path first = Files.writeString(folder.resolve("first.csv"), TWO);
        Run.inProcess("scores", copy, first, "-o", folder.resolve("out")).succeeded();
        assertThat(table("means.csv")).isEqualTo(MEANS_OF_TWO);
    }

    @ParameterizedTest
    @ValueSource(strings = {",", ";", "\t"})
    void aCopyWithItsTextInQuotesAndRsMarkForEmptyCellsIsTheSameFile(String separator) throws IOException {
        String quoted = TWO.replace(",64,", ",,")
                .lines()
                .map(line -> Stream.of(line.split(",", -1))
                        .map(cell -> cell.isEmpty() ? "NA" : cell.matches("[\\d.]+") ? cell : '"' + cell + '"')
                        .collect(Collectors.joining(separator)))
                .collect(Collectors.joining("\n"));
        scores(quoted).succeeded();
        assertThat(table("means.csv")).isEqualTo(MEANS_OF_TWO);
        assertThat(scores(quoted.replace("listener", "a").replace("condition", "b"))
                        .err())
                .contains("holds no scores");
    }

    @Test
    void nobodyCountsTwice() throws IOException {
        assertThat(scores(TWO + TWO).err()).contains("duplicate rows");
        assertThat(table("means.csv")).isEqualTo(MEANS_OF_TWO);
        assertThat(scores(TWO, HEADINGS + "ZO\u00cb,mushra,1,a.wav,64,opus,2,90.5,,,,9\n")
                        .err())
                .contains("more than once");
        assertThat(table("means.csv")).endsWith("opus,80.5,0,2");

        String half = HEADINGS + "a,abx,1,a.wav,,opus,A,,A,A,1,3.5\n";
        scores(half.replace("3.5", "3 May"), half + "a,abx,2,a.wav,,opus,A,,B,B,1,3.5\n")
                .succeeded();
        assertThat(table("abx.csv")).contains("opus,,,2,2,0.25,0.25,no");
    }

    @Test
    void ratesAreConditionsOfTheirOwnAndUnfinishedTrialsAreLeftOut() throws IOException {
        String more = HEADINGS.replace("\n", ",finished\n") + """
                007,mushra,2,a.wav,32,opus,1,40,,,,6.5,1
                007,mushra,3,b.wav,32,opus,1,0,,,,6.5,0
                """;
        assertThat(scores(TWO, more).err()).contains("unfinished", "not every listener");
        assertThat(table("means.csv")).endsWith("opus at 64 kbit/s,75.5,63.53102,2", "opus at 32 kbit/s,40,,1");
    }

    @Test
    void aClipMayLackAnAnchorAndThePlotNamesItsRows() throws IOException {
        String low = TWO.replace("a.wav", "b.wav");
        String anchor = "007,mushra,1,a.wav,64,anchor-7000,3,40,,,,6.5\n";
        assertThat(scores(TWO + anchor + anchor.replace("007", "Zo\u00eb") + low)
                        .err())
                .doesNotContain("not every");
        assertThat(folder.resolve("out/index.html"))
                .content()
                .contains(">opus</text>", ">anchor-7000</text>", ">0</text>", ">100</text>")
                .doesNotContain(">110</text>");
        assertThat(scores(TWO + anchor + low).err()).contains("not every");
    }

    @Test
    void webMushrasListenersNeedNoNames() throws IOException {
        String nameless = """
                session_test_id,age,trial_id,rating_stimulus,rating_score,rating_time,rating_comment
                t,30,a,reference,100,4500,
                t,30,a,opus,70.5,4500,
                t,30,a,reference,100,6500,
                t,30,a,opus,80.5,6500,
                """;
        String paired = """
                session_test_id,session_uuid,trial_id,choice_reference,choice_non_reference,choice_answer,choice_time
                t,u1,a,reference,opus,correct,1
                t,u2,a,reference,opus,incorrect,1
                t,u3,a,reference,opus,undecided,1
                """;
        assertThat(scores(nameless, paired, nameless).err()).contains("count once", "undecided");
        assertThat(table("means.csv")).isEqualTo(MEANS_OF_TWO);
        assertThat(table("abx.csv")).contains("opus,,,1,2,0.75,0.75,no");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        70.5      | 170      | line 3 of .*: its score is "170", not a number from 0 to 100
        70.5      | ''       | line 3 of .*: its score is empty
        70.5      | 70,5     | line 3 of .*: it has more cells
        ,score,   | ,grade,  | has no column score
        ,100,     | ,50,     | no listener passes the screening.*--keep-all
        (?s)\\nZ.* | ''      | holds no scores
        """)
    void aFaultGetsOneLineAndWritesNothing(String right, String wrong, String line) throws IOException {
        Run run = scores(TWO.replaceAll(right, wrong));
        assertThat(run.code()).isOne();
        assertThat(run.err()).hasLineCount(1).containsPattern(line);
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void allMayBeKeptButNoOtherFileIsReplaced() throws IOException {
        Path file = Files.writeString(
                folder.resolve("abx.csv"), TWO.replace(",100,", ",99,").replace("2,99", "2,81"));
        Run.inProcess("scores", file, "--keep-all", "-o", folder.resolve("out")).succeeded();
        assertThat(table("means.csv").get(1)).startsWith("reference,90,");
        assertThat(Run.inProcess("scores", file, "-o", folder).err()).contains("abx.csv would be replaced");
        assertThat(folder.resolve("means.csv")).doesNotExist();
    }
}
