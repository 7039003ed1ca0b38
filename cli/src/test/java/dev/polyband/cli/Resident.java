package dev.polyband.cli;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import javax.tools.ToolProvider;

/**
 * One JVM that runs many commands and Java samples on the packaged jar, so that they share its start and its compiled code. It is
 * apart from the tests' own JVM because a JVM cannot change its working folder, from which the samples name their files.
 */
final class Resident {
    /** Hands its words to the JVM whose pipes are beside it, and passes on what came of them. */
    private static final String CLIENT = """
            #!/bin/sh
            desk=${0%/*}
            printf '%s\\0' "$@" >"$desk/request"
            read -r code <"$desk/reply"
            cat "$desk/out"
            cat "$desk/err" >&2
            exit "$code"
            """;

    private final Path client;
    private final Process process;

    /**
     * Starts a JVM that works in {@code folder}, and keeps its own files in the empty folder {@code desk}. It has a virtual sound
     * card, if the tools for one are there.
     */
    Resident(Path folder, Path desk) throws Exception {
        client = Files.writeString(desk.resolve("client"), CLIENT);
        Run.shell(desk, "chmod +x client; mkfifo request reply").succeeded();
        Path tests = Path.of(Resident.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        List<String> command = new ArrayList<>();
        if (Run.shell(desk, Run.HAS_VIRTUAL_CARD).code() == 0) {
            command.add(Run.ROOT.resolve("scripts/virtual-card").toString());
        }
        Collections.addAll(
                command,
                Run.JAVA,
                "-XX:+UseSerialGC",
                "--add-modules=jdk.incubator.vector",
                "-cp",
                System.getProperty("polyband.jar") + ":" + tests,
                Resident.class.getName(),
                desk.toString(),
                System.getProperty("polyband.tarsos"));
        ProcessBuilder builder = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("XDG_STATE_HOME", folder.resolve("state").toString());
        process = builder.start();
    }

    /**
     * Returns, as a word for the shell, a program that takes the command's words, or {@code --compile CLASS} or {@code --run CLASS} for a source in the
     * working folder. It serves one caller at a time, and has no standard input.
     */
    String client() {
        return "'" + client + "'";
    }

    void stop() throws IOException, InterruptedException {
        process.getOutputStream().close();
        process.waitFor();
    }

    public static void main(String[] args) throws IOException {
        Path desk = Path.of(args[0]);
        endWithTheInput();
        while (true) {
            String[] words = Files.readString(desk.resolve("request")).split("\0", 0);
            int code;
            try (PrintStream out = stream(desk.resolve("out"));
                    PrintStream err = stream(desk.resolve("err"))) {
                System.setOut(out);
                System.setErr(err);
                code = serve(words, Path.of(args[1]));
            }
            Files.writeString(desk.resolve("reply"), code + "\n");
        }
    }

    /** The input ends at {@link #stop}, or if the tests die. The commands get an empty one. */
    private static void endWithTheInput() {
        InputStream lifeline = System.in;
        System.setIn(InputStream.nullInputStream());
        new Thread(() -> {
                    try {
                        lifeline.readAllBytes();
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    } finally {
                        Runtime.getRuntime().halt(0);
                    }
                })
                .start();
    }

    private static PrintStream stream(Path file) throws IOException {
        return new PrintStream(Files.newOutputStream(file), true, StandardCharsets.UTF_8);
    }

    private static int serve(String[] words, Path tarsos) {
        try {
            return switch (words[0]) {
                case "--compile" -> compile(words[1], tarsos);
                case "--run" -> run(words[1], tarsos);
                default ->
                    Main.commandLine(words[0])
                            .setOut(new PrintWriter(System.out, true, StandardCharsets.UTF_8))
                            .setErr(new PrintWriter(System.err, true, StandardCharsets.UTF_8))
                            .execute(words);
            };
        } catch (Exception | Error e) {
            e.printStackTrace(System.err);
            return 1;
        }
    }

    private static int compile(String name, Path tarsos) {
        String path = System.getProperty("java.class.path") + ":" + tarsos;
        return ToolProvider.getSystemJavaCompiler()
                .run(null, null, null, "-proc:none", "-cp", path, "-d", name, name + ".java");
    }

    private static int run(String name, Path tarsos) throws Exception {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        URL[] path = {Path.of(name).toUri().toURL(), tarsos.toUri().toURL()};
        try (URLClassLoader loader = new URLClassLoader(path)) {
            Thread.currentThread().setContextClassLoader(loader);
            loader.loadClass(name).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
            // A program ends only with the last of its threads.
            for (Thread thread : Thread.getAllStackTraces().keySet()) {
                if (!thread.isDaemon() && !before.contains(thread)) {
                    thread.join();
                }
            }
            return 0;
        } finally {
            Thread.currentThread().setContextClassLoader(ClassLoader.getSystemClassLoader());
        }
    }
}
