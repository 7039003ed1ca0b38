package dev.polyband.io;

import dev.polyband.internal.FileErrors;
import dev.polyband.io.internal.AudioFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs many files, or folders of them, into a folder, on all cores. A file that fails does not stop the others.
 * However many links lead to a file, it is replaced once, and only after the last job that reads it.
 *
 * <pre>{@code
 * FolderJob folder = new FolderJob(List.of(Path.of("takes")), Path.of("done"), "flac");
 * folder.run(job -> job.add(EffectChain.of("compress")), outcome -> {
 *     if (outcome.failure() != null) System.err.println(outcome.failure().getMessage());
 * });
 * }</pre>
 */
public final class FolderJob {
    /** What became of one file: a result, or else why it failed. */
    public record Outcome(
            Path input,
            Path output,
            FileJob.@Nullable Result result,
            @Nullable Exception failure) {}

    /** Sets up the job of one file. It is called anew for each job, so that no processor serves two. */
    @FunctionalInterface
    public interface Setup {
        void apply(FileJob job) throws IOException;
    }

    private final Map<Path, Path> inputs = new LinkedHashMap<>();
    private final List<Path> passedOver;
    private boolean alone;

    /**
     * Finds the files. Each keeps its name and its place below its folder.
     *
     * @param extension that of every output; null keeps {@code wav}, {@code aiff} and {@code flac}, and makes the rest {@code wav}
     * @throws IllegalArgumentException if two files would have the same output, or one would replace another
     */
    public FolderJob(List<Path> filesAndFolders, Path outputFolder, @Nullable String extension) throws IOException {
        List<AudioFiles.Found> found = AudioFiles.find(filesAndFolders, outputFolder);
        passedOver = List.copyOf(AudioFiles.passedOver(filesAndFolders, outputFolder));
        Map<Object, Path> sources = new HashMap<>();
        found.forEach(file -> sources.putIfAbsent(AudioFiles.identity(file.file()), file.file()));
        Map<Object, Path> writers = new HashMap<>();
        for (AudioFiles.Found file : found) {
            String own = AudioFiles.extension(file.name());
            String name = file.name().toString();
            boolean keeps = extension == null ? own.matches("wav|aifc|aiff?|flac") : own.equals(extension);
            Path output = outputFolder.resolve(
                    keeps
                            ? name
                            : name.substring(0, name.length() - (own.isEmpty() ? 0 : own.length() + 1)) + "."
                                    + Objects.requireNonNullElse(extension, "wav"));
            Object source = AudioFiles.identity(file.file());
            Object target = AudioFiles.identity(output);
            Path earlier = writers.putIfAbsent(target, file.file());
            for (Path rival : Arrays.asList(earlier, sources.get(target))) {
                if (rival != null && !AudioFiles.identity(rival).equals(source)) {
                    throw new IllegalArgumentException(
                            file.file() + " and " + rival + " would both end up as " + output + "; rename one");
                }
            }
            if (earlier == null) {
                inputs.put(output, file.file());
            }
        }
    }

    public int fileCount() {
        return inputs.size();
    }

    /** Returns the folders' files that hold audio but are left out, since their extension is a video's or unknown. */
    public List<Path> passedOver() {
        return passedOver;
    }

    /** Returns the outputs that are there already, and would be replaced. */
    public List<Path> existingOutputs() {
        return inputs.keySet().stream().filter(Files::exists).toList();
    }

    /** Leaves out the files whose output is there already. */
    public FolderJob skipExisting() {
        existingOutputs().forEach(inputs::remove);
        return this;
    }

    /** Says that this JVM runs no other job. If the files are short even together, each then counts as {@link FileJob#alone}. */
    public FolderJob alone() {
        alone = true;
        return this;
    }

    /**
     * Runs every file. The listener hears of each as it ends, from one thread at a time.
     *
     * @throws IOException before anything is written, if an output is a file that its job must leave alone, or if files that are
     *     replaced are read by each other's jobs
     */
    public List<Outcome> run(Setup setup, Consumer<Outcome> listener) throws IOException {
        boolean brief = alone
                && inputs.values().stream().mapToLong(FolderJob::guessSamples).sum() < FileJob.COLD_SAMPLES;
        List<Task> tasks = inputs.entrySet().stream()
                .map(entry ->
                        new Task(entry.getValue(), entry.getKey(), brief ? job -> setup.apply(job.alone()) : setup))
                .toList();
        Set<Task> last = readByOthers(tasks);
        Map<Task, Outcome> outcomes = new ConcurrentHashMap<>();
        BiConsumer<Task, Outcome> report = (task, outcome) -> {
            synchronized (outcomes) {
                outcomes.put(task, outcome);
                listener.accept(outcome);
            }
        };
        // One file's need of memory may fail those beside it, so whichever runs out tries again with nothing beside it.
        tasks.parallelStream().filter(task -> !last.contains(task)).forEach(task -> {
            Outcome outcome = task.run();
            if (outcome.failure() == null || !(outcome.failure().getCause() instanceof OutOfMemoryError)) {
                report.accept(task, outcome);
            }
        });
        tasks.stream()
                .filter(task -> !outcomes.containsKey(task) && !last.contains(task))
                .forEachOrdered(task -> report.accept(task, task.run()));
        tasks.stream().filter(last::contains).forEachOrdered(task -> report.accept(task, task.run()));
        return tasks.stream()
                .map(task -> Objects.requireNonNull(outcomes.get(task)))
                .toList();
    }

    /** Returns the tasks whose output other tasks read. Only a file that is there can be read, so most runs need not look. */
    private static Set<Task> readByOthers(List<Task> tasks) throws IOException {
        Map<Object, Task> replacing = tasks.stream()
                .filter(task -> Files.exists(task.output))
                .collect(Collectors.toMap(task -> AudioFiles.identity(task.output), task -> task, (a, b) -> a));
        Map<Task, Task> reading = new HashMap<>();
        Set<Task> read = new HashSet<>();
        for (Task task : replacing.isEmpty() ? List.<Task>of() : tasks) {
            for (Path file : task.plan()) {
                Task writer = replacing.get(AudioFiles.identity(file));
                if (writer != null && writer != task) {
                    read.add(writer);
                    reading.put(task, writer);
                }
            }
        }
        for (Map.Entry<Task, Task> pair : reading.entrySet()) {
            if (read.contains(pair.getKey())) {
                throw new IOException(pair.getKey().output + " and " + pair.getValue().output
                        + " are both read and replaced by this run; copy one of them elsewhere, and name the copy");
            }
        }
        return read;
    }

    /** Goes by the size, since opening a file may take long. Only the speed depends on it. */
    private static long guessSamples(Path file) {
        long bytes = file.toFile().length();
        String extension = AudioFiles.extension(file);
        return extension.matches("wav|aifc|aiff?") ? bytes / 2 : extension.equals("flac") ? bytes : 5 * bytes;
    }

    /** One file's way from its setup to its outcome. */
    private static final class Task {
        private final Path input;
        private final Path output;
        private final Setup setup;

        /** The job that was set up early, to learn which files it reads. */
        private @Nullable FileJob planned;

        Task(Path input, Path output, Setup setup) {
            this.input = input;
            this.output = output;
            this.setup = setup;
        }

        private FileJob newJob() throws IOException {
            FileJob job = new FileJob(input, output);
            setup.apply(job);
            return job;
        }

        /** Checks the output, and returns the files that the job reads beside its input. */
        List<Path> plan() throws IOException {
            try {
                planned = newJob();
            } catch (IOException | RuntimeException toldWhenItRuns) {
                return List.of();
            }
            planned.checkOutput();
            return planned.otherInputs();
        }

        Outcome run() {
            try {
                FileJob job = planned == null ? newJob() : planned;
                planned = null;
                try {
                    Files.createDirectories(
                            Objects.requireNonNull(output.toAbsolutePath().getParent()));
                } catch (IOException e) {
                    throw FileErrors.cannotWrite(output, e);
                }
                return new Outcome(input, output, job.run(), null);
            } catch (IOException | RuntimeException e) {
                return new Outcome(input, output, null, e);
            } catch (OutOfMemoryError | StackOverflowError | LinkageError | AssertionError e) {
                String cause = e instanceof OutOfMemoryError ? "out of memory; give Java more with -Xmx" : e.toString();
                return new Outcome(input, output, null, new IOException("cannot process " + input + ": " + cause, e));
            }
        }
    }
}
