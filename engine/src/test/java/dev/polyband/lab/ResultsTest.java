package dev.polyband.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ResultsTest {
    private static final Path SAMPLE = Needs.ROOT.resolve("testdata/bench-v1.json");

    @TempDir
    Path folder;

    /** Returns the sample's first row with other values for some fields. */
    private List<Result> edited(String fields) throws IOException {
        JsonArray rows = JsonParser.parseString(Files.readString(SAMPLE)).getAsJsonArray();
        JsonObject row = rows.get(0).getAsJsonObject();
        row.asMap()
                .putAll(JsonParser.parseString("{" + fields + "}")
                        .getAsJsonObject()
                        .asMap());
        return Results.read(Files.writeString(folder.resolve("edited.json"), "[" + row + "]"));
    }

    @Test
    void theSampleOpensWholeAlsoAsPowerShellSavesIt() throws IOException {
        String text = Files.readString(SAMPLE);
        List<Result> results = Results.read(SAMPLE);
        assertThat(results).extracting(row -> row.cost().block()).containsExactly(64, 256);
        assertThat(results.get(0).trial().effects()).containsExactly("compress");
        assertThat(JsonParser.parseString(Results.toJson(results))).isEqualTo(JsonParser.parseString(text));
        assertThat(Results.read(
                        Files.writeString(folder.resolve("wide.json"), "\ufeff" + text, StandardCharsets.UTF_16LE)))
                .isEqualTo(results);
    }

    /** Tables of Student's t give 12.706 for one degree of freedom, 4.303 for two and 2.776 for four. */
    @Test
    void theIntervalIsStudents() {
        assertThat(Series.ci95(List.of(5.0))).isNull();
        assertThat(Series.ci95(List.of(4.0, 6.0))).isCloseTo(12.706, within(1e-3));
        assertThat(Series.ci95(List.of(4.0, 5.0, 6.0))).isCloseTo(4.303 / Math.sqrt(3), within(1e-3));
        assertThat(Series.ci95(List.of(1.0, 2.0, 3.0, 4.0, 5.0))).isCloseTo(2.776 / Math.sqrt(2), within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({
        "10.49, 0.4, WITHIN_NOISE, 4.9",
        "10.51, 0.4, SLOWER, 5.1",
        "9.51, 0.4, WITHIN_NOISE, -4.9",
        "9.49, 0.4, FASTER, -5.1",
        "20, null, NOISE_UNKNOWN, 100"
    })
    void aChangeCountsBeyondBothIntervals(String mean, String ci95, Result.Verdict verdict, double percent)
            throws IOException {
        List<Result> old = edited("nanosPerSample: 10, ci95: 0.3, kernel: scalar, seconds: 9");
        Result.Change change = edited("nanosPerSample: " + mean + ", ci95: " + ci95)
                .get(0)
                .comparedWith(old)
                .against();
        assertThat(change.verdict()).isEqualTo(verdict);
        assertThat(change.percent()).isCloseTo(percent, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bank: default",
                "effects: []",
                "mix: 0.5",
                "input: a",
                "side: a",
                "sampleRateHz: 8000",
                "channels: 3",
                "threads: 2",
                "streams: 2",
                "block: 65",
                "paced: true"
            })
    void otherWorkIsNotCompared(String field) throws IOException {
        assertThat(edited(field).get(0).comparedWith(Results.read(SAMPLE)).against())
                .isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        [{"block":32,"nanosPerSample":5.7,"timesRealTime":1827}] | from Polyband 0.2.0
        [{"version":2,"nanosPerSample":5.7}]                     | use a newer Polyband
        [{"version":1,"nanosPerSample":5.7}]                     | not the output of `polyband bench --json`
        [{"version":1,"nanosPerSample":                          | not the output of
        {"format":"polyband-bank"}                               | not the output of
        [1]                                                      | not the output of
        ''                                                       | not the output of
        """)
    void otherFilesAreRefusedWithTheCause(String text, String cause) throws IOException {
        Path file = Files.writeString(folder.resolve("old.json"), text);
        assertThatIOException().isThrownBy(() -> Results.read(file)).withMessageContainingAll("old.json", cause);
    }
}
