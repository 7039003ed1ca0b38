package dev.polyband.io.internal.ffmpeg;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A running {@code ffmpeg} or {@code ffprobe}, and what it complains of. */
final class Program implements AutoCloseable {
    private static final int MOST_LINES = 100;

    final Process process;
    private final CompletableFuture<List<String>> log = new CompletableFuture<>();

    /** Other protocols than the input's are off, since a playlist could name any address. */
    Program(String name, String input, List<String> before, List<String> after) throws IOException {
        List<String> command = new ArrayList<>(List.of(name, "-v", "level+warning"));
        command.addAll(List.of("-protocol_whitelist", input.substring(0, input.indexOf(':'))));
        command.addAll(before);
        command.addAll(List.of("-i", input));
        command.addAll(after);
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().put("AV_LOG_FORCE_NOCOLOR", "1");
        process = builder.start();
        inBackground(name + "-log", this::readLog);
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
    String complaint() {
        return log.join().stream()
                .filter(Program::isComplaint)
                .findFirst()
                .orElse("")
                .replaceFirst("^(\\[[^]]*] )+", "")
                .replaceFirst("^(file|pipe):.*: ", "");
    }

    boolean succeeded() {
        return process.onExit().join().exitValue() == 0;
    }

    /** Waits for the end too, since Windows cannot replace a file that is open. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
