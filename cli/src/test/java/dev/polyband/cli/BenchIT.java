package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code bench} with its fresh JVMs. They run the scalar kernel, which is soonest warm. */
class BenchIT {
    private static final String QUICK = " bench --kernel scalar --duration 0.02 ";

    /** A stage that tells, as its JVM ends, what that JVM was given and what it heard last. */
    private static final String SPY = """
            import dev.polyband.*;
            import dev.polyband.plugin.*;
            import java.util.*;
            public class Spy implements StagePlugin {
                static volatile float heard, side;
                static { Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.printf(Locale.ROOT,
                        "spy %d: %s %.2f %.2f%n", ProcessHandle.current().pid(), System.getProperty("word"), heard, side))); }
                public String name() { return "spy"; }
                public String summary() { return "Listens."; }
                public List<Parameter> parameters() { return List.of(Parameter.toggle("fail", false, "Throws.")); }
                public AudioStage create(Settings settings, SubbandLayout layout, java.util.function.Consumer<String> warn) {
                    boolean fails = settings.isOn("fail");
                    return block -> {
                        if (fails) throw new IllegalStateException("as asked");
                        heard = AudioStage.samples(block, 0)[0];
                        side = AudioStage.samples(block.side(), 0)[0];
                    };
                }
            }
            """;

    @TempDir
    Path folder;

    private void compileSpy() throws IOException {
        Path services = Files.createDirectories(folder.resolve("spy/META-INF/services"));
        Files.writeString(services.resolve("dev.polyband.plugin.Plugin"), "Spy");
        String source = Files.writeString(folder.resolve("spy/Spy.java"), SPY).toString();
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-cp", System.getProperty("java.class.path"), source))
                .isZero();
    }

    private void writeLevel(String name, int rate, float level) throws IOException {
        float[] audio = new float[rate];
        Arrays.fill(audio, level);
        Wavs.write(folder.resolve(name), rate, new float[][] {audio});
    }

    private static JsonObject[] rows(Run run) {
        return new Gson().fromJson(run.succeeded().out(), JsonObject[].class);
    }

    private static List<String> column(JsonObject[] rows, String field) {
        return Arrays.stream(rows).map(row -> row.get(field).getAsString()).toList();
    }

    @Test
    void freshJvmsGetThePluginsTheOptionsAndTheAudio() throws Exception {
        compileSpy();
        writeLevel("in.wav", 16_000, 0.25f);
        writeLevel("side.wav", 16_000, -0.5f);
        Run run = Run.shell(
                folder,
                "cat in.wav | POLYBAND_OPTS='-Dword=secret -Xmx300m' ./polyband" + QUICK
                        + "--plugin spy --fx spy --input - --side side.wav --block 64 --forks 2 --json");

        JsonObject row = rows(run)[0];
        assertThat(run.err().lines().filter(line -> line.matches(".*spy \\d+: secret 0.25 -0.50")))
                .hasSize(2)
                .doesNotHaveDuplicates();
        assertThat(run.out()).contains("-Xmx300m").doesNotContain("secret");
        assertThat(row.get("sampleRateHz").getAsInt()).isEqualTo(16_000);
        assertThat(row.get("channels").getAsInt()).isEqualTo(1);
        double[] runs = row.getAsJsonArray("runs").asList().stream()
                .mapToDouble(JsonElement::getAsDouble)
                .toArray();
        assertThat(row.get("nanosPerSample").getAsDouble()).isCloseTo((runs[0] + runs[1]) / 2, within(1e-6));
        assertThat(row.get("ci95").getAsDouble() / Math.abs(runs[0] - runs[1])).isCloseTo(12.706 / 2, within(1e-3));
    }

    @Test
    void listsMakeAGridThatIsComparedAndDrawn() throws Exception {
        Run run = Run.shell(
                folder,
                "./polyband" + QUICK + "--bank live,live-3ms --block 256,64 --fx compress --forks 1 --json"
                        + " --against \"$ROOT/testdata/bench-v1.json\" --report page.html");

        JsonObject[] rows = rows(run);
        assertThat(column(rows, "bank")).containsExactly("live", "live", "live-3ms", "live-3ms");
        assertThat(column(rows, "block")).containsExactly("256", "64", "256", "64");
        assertThat(column(rows, "latencySamples")).containsExactly("239", "239", "143", "143");
        assertThat(column(rows, "kernel")).containsOnly("scalar");
        assertThat(rows).extracting(row -> row.get("against").isJsonNull()).containsExactly(false, false, true, true);
        assertThat(run.err()).contains("no row of the same work for 2 of these 4", "--forks 2 or more");
        assertThat(Files.readString(folder.resolve("page.html")))
                .contains("Cost against latency", "Tails of the block times: live-3ms", "noise-unknown");
    }

    @Test
    void anEchoCancellerIsPacedWithoutAFileForItsFarEnd() throws Exception {
        Run run = Run.shell(
                folder,
                "./polyband" + QUICK + "--fx aec --rate 16000 --block 160 --threads 2 --streams 2 --paced --forks 1");
        assertThat(run.succeeded().out())
                .containsPattern("Side input +noise")
                .containsPattern("Threads +2")
                .containsPattern("Later streams .* [1-9]\\d* kB")
                .containsPattern("Deadlines +Missed +Control missed.*\n +160 +[\\d.]+ +2 +[012] +[012] ");
    }

    @Test
    void anEffectThatThrowsIsNotTimed() throws Exception {
        compileSpy();
        Run run = Run.shell(folder, "./polyband" + QUICK + "--plugin spy --fx spy:fail=on --block 64");
        assertThat(run.code()).isEqualTo(1);
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).contains("an effect failed", "as asked");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2 | --bank live,nope                  | is neither
        2 | --bank live,cosine-32 --fx aec    | must be oversampled
        2 | --bank oversampled-1024,live --fx pitch | on the bank live, in the effect
        2 | --channels 2,0                    | channels must be
        2 | --threads 1,0                     | threads
        2 | --streams 0                       | streams must be
        2 | --forks 0                         | forks must be
        2 | --duration NaN                    | duration must be
        2 | --input @in.wav --report @in.wav  | would replace an input
        2 | --report @in.wav                  | is an audio file
        1 | --input @none.wav                 | no such file
        1 | --against @none.json              | no such file
        1 | --report @none/page.html          | its folder does not exist
        """)
    void aWrongCallIsRefusedBeforeAnythingIsTimed(int code, String options, String cause) throws IOException {
        writeLevel("in.wav", 8000, 0.5f);
        Run run = Run.inProcess(Arrays.stream(("bench --kernel scalar " + options).split(" ", -1))
                .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                .toArray());
        assertThat(run.code()).isEqualTo(code);
        assertThat(run.err().lines()).singleElement().asString().contains(cause);
    }
}
