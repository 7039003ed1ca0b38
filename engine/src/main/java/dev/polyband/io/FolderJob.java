package dev.polyband.io;

import dev.polyband.internal.FileErrors;
import dev.polyband.io.internal.AudioFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs many files, or folders of them, into a folder, on all cores. A file that fails does not stop the others.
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

    /** Sets up the job of one file. It is called once for each, so that no processor serves two. */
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
        Set<Path> all = found.stream().map(file -> plain(file.file())).collect(Collectors.toSet());
        for (AudioFiles.Found file : found) {
            String own = AudioFiles.extension(file.name());
            String name = file.name().toString();
            boolean keeps = extension == null ? own.matches("wav|aifc|aiff?|flac") : own.equals(extension);
            Path output = outputFolder.resolve(
                    keeps
                            ? name
                            : name.substring(0, name.length() - (own.isEmpty() ? 0 : own.length() + 1)) + "."
                                    + Objects.requireNonNullElse(extension, "wav"));
            Path rival = inputs.put(output, file.file());
            if (rival != null || (all.contains(plain(output)) && !plain(output).equals(plain(file.file())))) {
                throw new IllegalArgumentException(file.file() + " and " + Objects.requireNonNullElse(rival, output)
                        + " would both end up as " + output + "; rename one");
            }
        }
    }

    private static Path plain(Path file) {
        try {
            return file.toRealPath();
        } catch (IOException missing) {
            return file.toAbsolutePath().normalize();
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

    /** Runs every file. The listener hears of each as it ends, from one thread at a time. */
    public List<Outcome> run(Setup setup, Consumer<Outcome> listener) {
        Object turn = new Object();
        boolean brief = alone
                && inputs.values().stream().mapToLong(FolderJob::guessSamples).sum() < FileJob.COLD_SAMPLES;
        return List.copyOf(inputs.entrySet()).parallelStream()
                .map(entry -> {
                    Outcome outcome =
                            runOne(entry.getValue(), entry.getKey(), brief ? job -> setup.apply(job.alone()) : setup);
                    synchronized (turn) {
                        listener.accept(outcome);
                    }
                    return outcome;
                })
                .toList();
    }

    /** Goes by the size, since opening a file may take long. Only the speed depends on it. */
    private static long guessSamples(Path file) {
        long bytes = file.toFile().length();
        String extension = AudioFiles.extension(file);
        return extension.matches("wav|aifc|aiff?") ? bytes / 2 : extension.equals("flac") ? bytes : 5 * bytes;
    }

    private static Outcome runOne(Path input, Path output, Setup setup) {
        try {
            try {
                Files.createDirectories(
                        Objects.requireNonNull(output.toAbsolutePath().getParent()));
            } catch (IOException e) {
                throw FileErrors.cannotWrite(output, e);
            }
            FileJob job = new FileJob(input, output);
            setup.apply(job);
            return new Outcome(input, output, job.run(), null);
        } catch (IOException | IllegalArgumentException | IllegalStateException e) {
            return new Outcome(input, output, null, e);
        }
    }
}
