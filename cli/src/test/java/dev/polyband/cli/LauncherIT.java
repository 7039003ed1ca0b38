package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The archive's launcher, under the options and locales that users have. */
class LauncherIT {
    private static final Path BIN = Run.ROOT.resolve("cli/src/dist/bin");

    @TempDir
    static Path folder;

    private static Run launch(String environment, String arguments) throws Exception {
        return Run.shell(
                        folder,
                        "unset LC_ALL; env JAVA_HOME=\"${JAVA%/bin/java}\" " + environment + " bin/polyband "
                                + arguments)
                .succeeded();
    }

    @BeforeAll
    static void install() throws Exception {
        Run.shell(folder, """
            mkdir lib examples
            cp -R "$ROOT/cli/src/dist/bin" .
            cp "$JAR" lib
            cp "$ROOT/testdata/chord.wav" examples
            cp examples/chord.wav día.wav
            echo -XX:+UseParallelGC >options
            touch -- -Dstar=file
            """).succeeded();
        launch("JAVA_TOOL_OPTIONS=-XX:+UseG1GC", "--version");
    }

    @Test
    void aFirstRunWithAnotherCollectorStillLeavesTheQuickStart() throws Exception {
        assertThat(launch("POLYBAND_OPTS=-Xlog:class+load", "--version").out())
                .contains("dev.polyband.cli.Main source: shared objects file");
    }

    @ParameterizedTest
    @CsvSource({
        "POLYBAND_OPTS, -Xmx200m, Serial",
        "POLYBAND_OPTS, -XX:+UseG1GC, G1",
        "POLYBAND_OPTS, -Xmx200m -XX:+UseZGC, The Z",
        "POLYBAND_OPTS, @options, Parallel",
        "POLYBAND_OPTS, -Xshare:on -XX:-UseCompressedOops, Serial",
        "JAVA_TOOL_OPTIONS, -XX:+UseParallelGC, Parallel",
        "JAVA_TOOL_OPTIONS, -XX:VMOptionsFile=options, Parallel",
        "JDK_JAVA_OPTIONS, -XX:+UseG1GC, G1",
        "_JAVA_OPTIONS, -XX:+UseParallelGC, Parallel"
    })
    void theUsersCollectorRuns(String variable, String flags, String collector) throws Exception {
        String log = "-Xlog:gc:file=gc.log";
        String environment = variable.equals("POLYBAND_OPTS")
                ? "POLYBAND_OPTS='" + flags + " " + log + "'"
                : variable + "='" + flags + "' POLYBAND_OPTS=" + log;
        assertThat(launch(environment, "process examples/chord.wav $(mktemp -u outXXXXXX).wav")
                        .err())
                .doesNotContainIgnoringCase("warning");
        assertThat(Files.readString(folder.resolve("gc.log"))).contains("Using " + collector);
    }

    @ParameterizedTest
    @CsvSource({"-Xmx200m, The Z", "-XX:+UseSerialGC, Serial"})
    void liveAudioGetsShortPausesUnlessTheUserChooses(String flags, String collector) throws Exception {
        launch("POLYBAND_OPTS='" + flags + " -Xlog:gc:file=live.log'", "live --help");
        assertThat(Files.readString(folder.resolve("live.log"))).contains("Using " + collector);
    }

    @Test
    void theUsersFlagsWinAndAreNoPatterns() throws Exception {
        Run run = launch(
                "POLYBAND_OPTS='-Dstar=* -XX:ProfileMaturityPercentage=7 -XX:+PrintFlagsFinal"
                        + " -XshowSettings:properties'",
                "process examples/chord.wav $(mktemp -u outXXXXXX).wav");
        assertThat(run.err()).contains("star = *").containsPattern("ProfileMaturityPercentage += 7 ");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "LANG=",
                "LANG=POSIX",
                "LANG=xx_XX.UTF-8",
                "LC_ALL=xx_XX.UTF-8",
                "LANG=C.UTF-8 LC_CTYPE=UTF-8",
                "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8",
                "LANG=xx_XX LC_CTYPE=C.UTF-8"
            })
    void aNameThatIsNotAsciiOpensWhateverTheLocale(String environment) throws Exception {
        Files.deleteIfExists(folder.resolve("日本.wav"));
        assertThat(launch(environment, "process día.wav 日本.wav").err())
                .hasLineCount(1)
                .contains("日本.wav");
        assertThat(folder.resolve("日本.wav")).isNotEmptyFile();
    }

    /** The Windows launcher cannot run here, so it is only held to the other one. */
    @Test
    void bothLaunchersKnowTheSameCollectors() throws Exception {
        assertThat(collectors("polyband.cmd")).contains("UseG1GC").isEqualTo(collectors("polyband"));
    }

    private static List<String> collectors(String launcher) throws Exception {
        return Pattern.compile("Use\\w+GC|AggressiveHeap|VMOptionsFile|\\w*JAVA\\w*_OPTIONS")
                .matcher(Files.readString(BIN.resolve(launcher)))
                .results()
                .map(MatchResult::group)
                .distinct()
                .sorted()
                .toList();
    }
}
