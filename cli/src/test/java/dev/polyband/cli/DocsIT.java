package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the samples of today's docs and of the last release's, each page's in order, in a folder that looks like a clone. */
class DocsIT {
    private static final Pattern SAMPLE = Pattern.compile("(?ms)^```(java|sh|python)\n(.*?)^```");

    /** The start of a command that needs no process of its own, as it would in a pipe or the background. */
    private static final Pattern PLAIN_COMMAND = Pattern.compile("(?m)^\\./polyband(?= )(?!.*( -( |$)|[<|&]))");

    @TempDir
    static Path folder;

    @TempDir
    static Path desks;

    private static Resident resident;

    @BeforeAll
    static void startResident() throws Exception {
        resident = new Resident(folder, Files.createTempDirectory(desks, "desk"));
    }

    @AfterAll
    static void stopResident() throws Exception {
        resident.stop();
    }

    @AfterEach
    void emptyTheFolder() throws Exception {
        Run.shell(desks, "find '" + folder + "' -mindepth 1 -delete").succeeded();
    }

    static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Run.ROOT.resolve("docs"))) {
            return Stream.concat(
                            Stream.of(Run.ROOT.resolve("README.md"), Run.ROOT.resolve("CHANGELOG.md")),
                            docs.filter(Files::isRegularFile).sorted())
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void samplesRunAndLinksLeadSomewhere(Path page) throws Exception {
        String text = Files.readString(page);
        Pattern.compile("\\]\\(([^)#:]+)[)#]")
                .matcher(text)
                .results()
                .forEach(link -> assertThat(page.resolveSibling(link.group(1))).exists());
        if (!page.equals(ListenPageIT.EXPERIMENT)) {
            runSamples(samples(text));
        }
    }

    static Stream<String> releasedPages() throws Exception {
        return Release.isAtHand()
                ? Release.files("README.md", "docs").stream().filter(name -> name.endsWith(".md"))
                : Stream.of("README.md");
    }

    @ParameterizedTest
    @MethodSource("releasedPages")
    void theLastReleasesSamplesStillRun(String page) throws Exception {
        List<Sample> released = samples(new String(Release.read(page), StandardCharsets.UTF_8));
        List<List<Sample>> today = new ArrayList<>();
        for (Path file : pages()) {
            today.add(samples(Files.readString(file)));
        }
        // The other test runs what has not changed. A sample on a device takes seconds, and leaves nothing for later
        // ones.
        if (!today.contains(released)) {
            runSamples(released.stream()
                    .filter(sample -> !sample.needsDevice() || today.stream().noneMatch(all -> all.contains(sample)))
                    .toList());
        }
    }

    record Sample(String language, String code) {
        boolean needsDevice() {
            return code.contains("LiveJob") || code.contains("./polyband live") || needsJack();
        }

        boolean needsJack() {
            return code.contains("--backend jack") || code.contains("backend(\"jack\")");
        }
    }

    static List<Sample> samples(String text) {
        return SAMPLE.matcher(text)
                .results()
                .map(match -> new Sample(match.group(1), match.group(2)))
                .toList();
    }

    private void runSamples(List<Sample> samples) throws Exception {
        Run.shell(folder, "cp -R \"$ROOT/testdata\" .; mkdir target; ln -s \"$JAR\" target/polyband.jar")
                .succeeded();
        for (Sample sample : samples) {
            Run run = run(sample);
            if (run.code() != 0) {
                // It may have hung or died, which must not fail the other pages.
                stopResident();
                startResident();
            }
            run.succeeded();
        }
    }

    private Run run(Sample sample) throws IOException, InterruptedException {
        if (sample.code.contains("./polyband lv2")) {
            Lv2IT.requireTools(folder);
        }
        String script =
                switch (sample.language) {
                    case "java" -> java(sample);
                    case "python" -> python(folder, sample.code);
                    default -> shell(sample);
                };
        if (sample.needsJack()) {
            return Run.onJack(folder, script);
        }
        return sample.needsDevice() ? Run.onVirtualCard(folder, script) : Run.shell(folder, script);
    }

    /** Leaves out the lines that build, test or benchmark, which would start this run again. */
    private static String shell(Sample sample) {
        String script = sample.code
                .lines()
                .filter(line -> !line.matches("(mvn|bench/|scripts/|\\.ci/).*"))
                .collect(Collectors.joining("\n"));
        // The resident JVM would not follow a change of the folder or the environment, by which JACK's server is found
        // too.
        return sample.needsJack()
                        || Pattern.compile("(?m)(^|[;&(] *)(cd|export) ")
                                .matcher(script)
                                .find()
                ? script
                : PLAIN_COMMAND.matcher(script).replaceAll(Matcher.quoteReplacement(resident.client()));
    }

    /** A sample is a public class, for later samples to use, or else its imports and then the body of a main method. */
    private String java(Sample sample) throws IOException {
        String code = sample.code;
        Matcher type = Pattern.compile("(?m)^public (?:final )?class (\\w+)").matcher(code);
        if (type.find()) {
            Files.writeString(folder.resolve(type.group(1) + ".java"), code);
            return "true";
        }
        Map<Boolean, String> parts = code.lines()
                .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        Files.writeString(
                folder.resolve("Sample.java"),
                parts.get(true) + "\npublic class Sample { public static void main(String[] args) throws Exception {\n"
                        + parts.get(false) + "\n}}");
        return resident.client() + " --compile Sample\n"
                + (sample.needsJack()
                        ? "\"$JAVA\" --add-modules jdk.incubator.vector -cp \"$JAR:$TARSOS:Sample\" Sample"
                        : resident.client() + " --run Sample");
    }

    static String python(Path folder, String code) throws IOException, InterruptedException {
        Run.require(folder, "SciPy", "/usr/bin/python3 -c 'import scipy'");
        Files.writeString(folder.resolve("sample.py"), code);
        if (code.contains("import polyband")) {
            Needs.python("jpype");
        }
        return "POLYBAND_JAR=\"$JAR\" PYTHONPATH=\"$ROOT/plugins/python\" /usr/bin/python3 sample.py";
    }
}
