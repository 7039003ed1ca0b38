package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the samples of today's docs and of the last release's, each page's in order, in a folder that looks like a clone. */
class DocsIT {
    private static final Pattern SAMPLE = Pattern.compile("(?ms)^```(java|sh|python)\n(.*?)^```");

    @TempDir
    Path folder;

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
        runSamples(text);
    }

    static Stream<String> releasedPages() throws Exception {
        return Release.isAtHand()
                ? Release.files("README.md", "docs").stream().filter(name -> name.endsWith(".md"))
                : Stream.of("README.md");
    }

    @ParameterizedTest
    @MethodSource("releasedPages")
    void theLastReleasesSamplesStillRun(String page) throws Exception {
        String text = new String(Release.read(page), StandardCharsets.UTF_8);
        Path today = Run.ROOT.resolve(page);
        // The other test runs a page whose samples have not changed.
        if (!Files.exists(today) || !samples(Files.readString(today)).equals(samples(text))) {
            runSamples(text);
        }
    }

    private static List<String> samples(String text) {
        return SAMPLE.matcher(text).results().map(MatchResult::group).toList();
    }

    private void runSamples(String text) throws Exception {
        Run.shell(folder, "cp -R \"$ROOT/testdata\" .; mkdir target; ln -s \"$JAR\" target/polyband.jar")
                .succeeded();
        Matcher sample = SAMPLE.matcher(text);
        while (sample.find()) {
            String code = sample.group(2);
            String script =
                    switch (sample.group(1)) {
                        case "java" -> java(code);
                        case "python" -> python(code);
                        // Lines that build, test or benchmark would start this run again.
                        default ->
                            code.lines()
                                    .filter(line -> !line.matches("(mvn|bench/|scripts/|\\.ci/).*"))
                                    .collect(Collectors.joining("\n"));
                    };
            run(code, script).succeeded();
        }
    }

    private Run run(String code, String script) throws IOException, InterruptedException {
        if (code.contains("--backend jack")) {
            return Run.onJack(folder, script);
        }
        return code.contains("LiveJob") || code.contains("./polyband live")
                ? Run.onVirtualCard(folder, script)
                : Run.shell(folder, script);
    }

    /** A sample is a public class, for later samples to use, or else its imports and then the body of a main method. */
    private String java(String code) throws IOException {
        Matcher type = Pattern.compile("(?m)^public (?:final )?class (\\w+)").matcher(code);
        if (type.find()) {
            Files.writeString(folder.resolve(type.group(1) + ".java"), code);
            return "true";
        }
        Map<Boolean, String> parts = code.lines()
                .collect(Collectors.partitioningBy(line -> line.startsWith("import "), Collectors.joining("\n")));
        Files.writeString(
                folder.resolve("Sample.java"),
                parts.get(true) + "\nclass Sample { public static void main(String[] args) throws Exception {\n"
                        + parts.get(false) + "\n}}");
        return "\"$JAVA\" --add-modules jdk.incubator.vector -cp \"$JAR:$TARSOS\" Sample.java";
    }

    private String python(String code) throws IOException, InterruptedException {
        Run.require(folder, "SciPy", "/usr/bin/python3 -c 'import scipy'");
        Files.writeString(folder.resolve("sample.py"), code);
        if (code.contains("import polyband")) {
            Needs.python("jpype");
        }
        return "POLYBAND_JAR=\"$JAR\" PYTHONPATH=\"$ROOT/plugins/python\" /usr/bin/python3 sample.py";
    }
}
