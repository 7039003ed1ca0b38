package dev.polyband.lab;

import dev.polyband.Kernel;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * Runs a job in a fresh JVM that has this one's class path and options. A private file takes the job there and the answer back,
 * since the JVM and plugins may print anything.
 */
final class Fork {
    /** The JVM counts what these hold among its options, so a fork would get it twice. */
    private static final List<String> OPTION_VARIABLES =
            List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS");

    private Fork() {}

    /** Hands each line that the JVM prints to {@code output}. */
    static Job.Findings run(Job job, Consumer<String> output) throws IOException, InterruptedException {
        Path file = Files.createTempFile("polyband-bench", null);
        file.toFile().deleteOnExit();
        try {
            write(job, file);
            int code = await(command(job, file), output);
            if (code != 0) {
                throw new IOException("the JVM that timed " + job.trial().bank() + " ended with code " + code);
            }
            Object answer = read(file);
            if (answer instanceof Job.Findings findings) {
                return findings;
            }
            throw new IOException(answer instanceof String failure ? failure : "a plugin ended the JVM that timed it");
        } finally {
            Files.deleteIfExists(file);
        }
    }

    private static List<String> command(Job job, Path file) {
        List<String> words = new ArrayList<>();
        words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        words.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        if (job.kernel() != Kernel.SCALAR && Kernel.whyNoVector().isEmpty()) {
            words.add("--add-modules=jdk.incubator.vector");
        }
        if (Fork.class.getModule().isNamed()) {
            words.add("--add-modules=ALL-MODULE-PATH");
        }
        words.addAll(List.of("-cp", System.getProperty("java.class.path", ""), Fork.class.getName()));
        words.addAll(
                List.of(file.toString(), Long.toString(ProcessHandle.current().pid())));
        return words;
    }

    private static int await(List<String> command, Consumer<String> output) throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        OPTION_VARIABLES.forEach(builder.environment()::remove);
        Process process = builder.start();
        try (BufferedReader lines = process.inputReader()) {
            lines.lines()
                    .filter(line -> !line.contains("Using incubator modules"))
                    .forEach(output);
            return process.waitFor();
        } finally {
            process.destroyForcibly();
        }
    }

    /** Takes the file, and the id of the process that waits for it. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public static void main(String[] args) throws IOException {
        Path file = Path.of(args[0]);
        ProcessHandle.of(Long.parseLong(args[1]))
                .map(ProcessHandle::onExit)
                .ifPresentOrElse(exit -> exit.thenRun(() -> abandon(file)), () -> abandon(file));
        Object answer;
        try {
            answer = ((Job) read(file)).run();
        } catch (OutOfMemoryError e) {
            answer = "out of memory; time fewer streams or channels, or raise -Xmx";
        } catch (IOException e) {
            answer = String.valueOf(e.getMessage());
        } catch (RuntimeException e) {
            answer = "the timing failed: " + e;
        }
        write(answer, file);
        Runtime.getRuntime().exit(0); // A plugin may have started threads.
    }

    /** Ends a JVM whose parent was killed. */
    private static void abandon(Path file) {
        file.toFile().delete();
        Runtime.getRuntime().halt(1);
    }

    private static void write(Object message, Path file) throws IOException {
        try (ObjectOutputStream out = new ObjectOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
            out.writeObject(message);
        }
    }

    private static Object read(Path file) throws IOException {
        try (ObjectInputStream in = new ObjectInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
            return in.readObject();
        } catch (ClassNotFoundException e) {
            throw new IOException("Polyband's classes changed during the experiment", e);
        }
    }
}
