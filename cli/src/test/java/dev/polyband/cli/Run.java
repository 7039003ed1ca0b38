package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The outcome of running a program, and ways to run Polyband. */
record Run(int code, String out, String err) {
    static final Path ROOT = Needs.ROOT;
    static final String JAVA =
            Path.of(System.getProperty("java.home"), "bin", "java").toString();

    /** A script's line that waits until the run that logs to live.log has started. */
    static final String UNTIL_RUNNING = "await 'grep -qs running live.log'\n";

    static final String HAS_VIRTUAL_CARD = "command -v pulseaudio && command -v parec";

    /** Gives a script {@code await 'CONDITION'}, which returns once the condition holds, and fails after a minute or so. */
    private static final String AWAIT = """
            await() (
              for _ in $(seq 1200); do eval "$1" && exit 0; sleep 0.05; done
              echo "it never came true: $1" >&2
              exit 1
            )
            """;

    /** Drops the lines of progress, which come or not with the machine's speed. */
    Run {
        err = err.replaceAll("(?m)^polyband: \\d+ s of audio done\\R", "");
    }

    /** Runs the command line in this JVM, which is the way to test a command. Paths must be absolute. */
    static Run inProcess(Object... args) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int code = Main.commandLine(args.length == 0 ? "" : args[0].toString())
                .setOut(new PrintWriter(out))
                .setErr(new PrintWriter(err))
                .execute(Arrays.stream(args).map(String::valueOf).toArray(String[]::new));
        return new Run(code, out.toString(), err.toString());
    }

    /**
     * Runs a shell script in a folder, where {@code ./polyband} is the packaged jar. Each call of that costs a second, so this is
     * for tests of the process itself: its pipes, signals, environment and limits.
     */
    static Run shell(Path folder, String script) throws IOException, InterruptedException {
        Path launcher = Files.writeString(
                folder.resolve("polyband"), "#!/bin/sh\nexec \"$JAVA\" $POLYBAND_OPTS -jar \"$JAR\" \"$@\"\n");
        assertThat(launcher.toFile().setExecutable(true)).isTrue();
        Path out = Files.createTempFile(folder, "out", ".log");
        Path err = Files.createTempFile(folder, "err", ".log");
        ProcessBuilder builder = new ProcessBuilder("sh", "-ec", AWAIT + script)
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile());
        builder.environment()
                .putAll(Map.of(
                        "JAVA",
                        JAVA,
                        "JAR",
                        System.getProperty("polyband.jar"),
                        "XDG_STATE_HOME",
                        folder.resolve("state").toString(),
                        "ROOT",
                        ROOT.toString(),
                        "TARSOS",
                        System.getProperty("polyband.tarsos")));
        Process process = builder.start();
        if (!process.waitFor(3, TimeUnit.MINUTES)) {
            process.descendants().forEach(ProcessHandle::destroyForcibly);
            process.destroyForcibly();
        }
        return new Run(process.waitFor(), Files.readString(out), Files.readString(err));
    }

    /** Runs a script with the virtual sound card as its default device. */
    static Run onVirtualCard(Path folder, String script) throws IOException, InterruptedException {
        require(folder, "PulseAudio", HAS_VIRTUAL_CARD);
        return beside("virtual-card", folder, script);
    }

    /** Runs a script beside a JACK server of its own. */
    static Run onJack(Path folder, String script) throws IOException, InterruptedException {
        require(folder, "JACK", "command -v jackd && command -v jack_lsp");
        return beside("virtual-jack", folder, script);
    }

    /** Runs a script beside a sound server, given as the name of what starts it and any options. */
    static Run beside(String server, Path folder, String script) throws IOException, InterruptedException {
        Files.writeString(folder.resolve("beside.sh"), AWAIT + script);
        return shell(folder, "\"$ROOT\"/scripts/" + server + " sh -e beside.sh");
    }

    /** Skips a test whose tool is missing, except in CI, where that is a failure. */
    static void require(Path folder, String tool, String probe) throws IOException, InterruptedException {
        Needs.that(shell(folder, probe).code() == 0, tool);
    }

    Run succeeded() {
        assertThat(code).as("exit code, after: %s%s", out, err).isZero();
        return this;
    }

    JsonObject json() {
        return JsonParser.parseString(succeeded().out).getAsJsonObject();
    }
}
