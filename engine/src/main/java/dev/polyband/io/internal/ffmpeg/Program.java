package dev.polyband.io.internal.ffmpeg;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A running {@code ffmpeg} or {@code ffprobe}, and what it complains of. */
public final class Program implements AutoCloseable {
    private static final int MOST_LINES = 100;

    private final Process process;
    private final CompletableFuture<List<String>> log = new CompletableFuture<>();

    private Program(String name, String leastLevel, List<String> arguments) throws IOException {
        ProcessBuilder builder = new ProcessBuilder(name, "-v", "level+" + leastLevel);
        builder.command().addAll(arguments);
        builder.environment().put("AV_LOG_FORCE_NOCOLOR", "1");
        process = builder.start();
        inBackground(name + "-log", this::readLog);
    }

    /** Starts {@code ffmpeg} on input that is known to be sound, so that only its errors count. */
    public static Program ffmpeg(List<String> arguments) throws IOException {
        return new Program("ffmpeg", "error", arguments);
    }

    /** Starts a program on a user's input. Other protocols than the input's are off, since a playlist could name any address. */
    static Program reading(String name, String input, List<String> before, List<String> after) throws IOException {
        List<String> arguments =
                new ArrayList<>(List.of("-protocol_whitelist", input.substring(0, input.indexOf(':'))));
        arguments.addAll(before);
        arguments.addAll(List.of("-i", input));
        arguments.addAll(after);
        return new Program(name, "warning", arguments);
    }

    public OutputStream input() {
        return process.getOutputStream();
    }

    public InputStream output() {
        return process.getInputStream();
    }

    static void inBackground(String name, Runnable work) {
        Thread thread = new Thread(work, "polyband-" + name);
        thread.setDaemon(true);
        thread.start();
    }

    private void readLog() {
        List<String> lines = new ArrayList<>();
        try (BufferedReader errors =
                new BufferedReader(new InputStreamReader(process.getErrorStream(), StandardCharsets.UTF_8))) {
            for (String line; (line = errors.readLine()) != null; ) {
                if (lines.size() < MOST_LINES || (isComplaint(line) && lines.size() < 2 * MOST_LINES)) {
                    lines.add(line);
                }
            }
        } catch (IOException ended) {
            // It was stopped, and nobody asks any more.
        }
        log.complete(lines);
    }

    /** Some damage is only a warning to FFmpeg. Most of its warnings are of no matter. */
    private static boolean isComplaint(String line) {
        return line.replaceFirst("file:.*", "")
                .matches(
                        "(?i).*\\[(error|fatal|panic)].*|.*(corrupt|crc|checksum|truncat|partial|premature|incomplete).*");
    }

    /** Waits for the end, and tells whether any line of the log holds some words. */
    boolean said(String words) {
        return log.join().stream().anyMatch(line -> line.contains(words));
    }

    /** Waits for the end, and returns the first complaint, or nothing. */
    public String complaint() {
        return log.join().stream()
                .filter(Program::isComplaint)
                .findFirst()
                .orElse("")
                .replaceFirst("^(\\[[^]]*] )+", "")
                .replaceFirst("^(file|pipe):.*: ", "");
    }

    /** Waits for the end, unless the thread is interrupted. */
    public boolean succeeded() throws InterruptedIOException {
        try {
            return process.waitFor() == 0;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("ffmpeg was interrupted");
        }
    }

    /** Waits for the end, and returns what tells why it failed. */
    public IOException failure() {
        String cause = complaint().replaceFirst("[.\\s]+$", "");
        return new IOException("ffmpeg failed: " + (cause.isEmpty() ? "it stopped early" : cause));
    }

    /** Waits for the end too, since Windows cannot replace a file that is open. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
