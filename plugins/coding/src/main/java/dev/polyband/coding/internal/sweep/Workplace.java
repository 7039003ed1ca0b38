package dev.polyband.coding.internal.sweep;

import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A private temporary folder, and a program that works on it. Both go when it is closed, or when the JVM exits. */
final class Workplace implements Closeable {
    /** {@code said} is the last line that the program printed, after the first if there were many. */
    record Ending(boolean timedOut, int status, String said) {}

    private static final int POLL_MILLIS = 100;
    private static final int MOST_BYTES = 4096;
    private static final int MOST_CHARACTERS = 300;

    /** More lines than this may be a cause and then a page of help. */
    private static final int FEW_LINES = 5;

    final Path folder = Files.createTempDirectory("polyband");

    private final Thread onExit = new Thread(this::clear);

    /** The program and all that it was seen to start. A child whose parent has ended could not be found any more. */
    private final Set<ProcessHandle> family = new LinkedHashSet<>();

    private volatile String head = "";
    private volatile String tail = "";

    Workplace() throws IOException {
        Runtime.getRuntime().addShutdownHook(onExit);
    }

    Ending run(List<String> words, double limitSeconds) throws IOException {
        Process process = start(words);
        process.getOutputStream().close();
        Thread listener = new Thread(() -> listen(process.getInputStream()), "polyband-program");
        listener.setDaemon(true);
        listener.start();
        try {
            long start = System.nanoTime();
            boolean ended;
            do {
                ended = process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS);
                noteChildren();
            } while (!ended && (double) (System.nanoTime() - start) < 1e9 * limitSeconds);
            stop();
            listener.join(1000);
            return new Ending(!ended, process.waitFor(), said());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException("the program was interrupted");
        }
    }

    private synchronized Process start(List<String> words) throws IOException {
        try {
            Process process =
                    new ProcessBuilder(words).redirectErrorStream(true).start();
            family.add(process.toHandle());
            return process;
        } catch (IOException e) {
            String cause = String.valueOf(e.getMessage()).replaceFirst("(?s).*(error=\\d+,|error: \\d+) ", "");
            throw new IOException("the program " + words.get(0) + " cannot be started: " + cause, e);
        }
    }

    private void listen(InputStream printed) {
        try (printed) {
            byte[] bytes = new byte[MOST_BYTES];
            String all = "";
            for (int count; (count = printed.read(bytes)) > 0; ) {
                all += new String(bytes, 0, count, StandardCharsets.UTF_8);
                head = head.length() < MOST_BYTES ? all : head;
                all = all.substring(Math.max(0, all.length() - MOST_BYTES));
                tail = all;
            }
        } catch (IOException ended) {
            // It was stopped.
        }
    }

    private String said() {
        List<String> lines = lines(tail);
        String last = lines.isEmpty() ? "" : lines.get(lines.size() - 1);
        return lines.size() > FEW_LINES ? lines(head).stream().findFirst().orElse("") + " ... " + last : last;
    }

    /** The folder's random name would make the same failure differ from run to run. */
    private List<String> lines(String printed) {
        return printed.replace(folder + File.separator, "")
                .replaceAll("\\e\\[[\\d;]*\\p{Alpha}", "")
                .lines()
                .map(line -> line.replaceAll("\\p{Cc}", " ").strip())
                .filter(line -> !line.isEmpty())
                .map(line -> line.substring(0, Math.min(line.length(), MOST_CHARACTERS)))
                .toList();
    }

    private synchronized void noteChildren() {
        family.removeIf(member -> !member.isAlive());
        for (ProcessHandle member : List.copyOf(family)) {
            if (member.parent().filter(family::contains).isEmpty()) {
                member.descendants().forEach(family::add);
            }
        }
    }

    /** Parents go first, so that they start no others. */
    private synchronized void stop() {
        noteChildren();
        family.forEach(ProcessHandle::destroyForcibly);
        family.clear();
    }

    private synchronized void clear() {
        stop();
        try (Stream<Path> files = Files.walk(folder)) {
            files.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
        } catch (IOException gone) {
            // The program has removed it.
        }
    }

    @Override
    public void close() {
        clear();
        try {
            Runtime.getRuntime().removeShutdownHook(onExit);
        } catch (IllegalStateException exiting) {
            // The hook has nothing left to do.
        }
    }
}
