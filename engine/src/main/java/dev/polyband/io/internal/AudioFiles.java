package dev.polyband.io.internal;

import dev.polyband.internal.FileErrors;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds audio files by their names. */
public final class AudioFiles {
    /** A file, and its path below the folder that was named, or else its bare name. */
    public record Found(Path file, Path name) {}

    private AudioFiles() {}

    /** Returns it in lower case, without the dot. */
    public static String extension(Path file) {
        String name = String.valueOf(file.getFileName());
        return name.contains(".") ? name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT) : "";
    }

    /** Returns the named files, and those of the named folders and their subfolders that are not hidden or in {@code except}. */
    public static List<Found> find(List<Path> named, Path except) throws IOException {
        Predicate<String> isAudio = Formats.isAudioExtension();
        List<Found> found = search(named, except, file -> isAudio.test(extension(file)));
        if (found.isEmpty()) {
            throw new IOException("there are no audio files in " + named.get(0)
                    + passedOver(named, except).stream()
                            .findFirst()
                            .map(file -> " by their names; name " + file + " itself")
                            .orElse(""));
        }
        return found;
    }

    /** Returns what {@link #find} leaves out for its name, though it holds audio: a video, say. */
    public static List<Path> passedOver(List<Path> named, Path except) throws IOException {
        Predicate<String> isAudio = Formats.isAudioExtension();
        List<Path> folders = named.stream().filter(Files::isDirectory).toList();
        List<Path> passed = new ArrayList<>();
        for (Found other : search(folders, except, file -> !isAudio.test(extension(file)))) {
            if (Files.isReadable(other.file) && holdsAudio(other.file)) {
                passed.add(other.file);
            }
        }
        return passed;
    }

    private static List<Found> search(List<Path> named, Path except, Predicate<Path> wanted) throws IOException {
        List<Found> found = new ArrayList<>();
        Path skipped = except.toAbsolutePath().normalize();
        for (Path path : named) {
            if (!Files.isDirectory(path)) {
                found.add(new Found(path, Objects.requireNonNull(path.getFileName())));
                continue;
            }
            boolean inside = !path.toAbsolutePath().normalize().startsWith(skipped);
            try (Stream<Path> files = Files.walk(path, FileVisitOption.FOLLOW_LINKS)) {
                files.filter(file -> Files.isRegularFile(file) && wanted.test(file))
                        .filter(file ->
                                !(inside && file.toAbsolutePath().normalize().startsWith(skipped)))
                        .sorted()
                        .map(file -> new Found(file, path.relativize(file)))
                        .filter(file -> !isHidden(file.name))
                        .forEach(found::add);
            } catch (UncheckedIOException e) {
                throw FileErrors.cannotRead(path, Objects.requireNonNull(e.getCause()));
            }
        }
        return found;
    }

    /** Tells whether a file holds a recording: by its content, or else by its name, unless it is one of our other files. */
    public static boolean holdsAudio(Path file) throws IOException {
        try (Input input = Input.open(file)) {
            String head = new String(input.peek(16), StandardCharsets.ISO_8859_1);
            return !head.matches("(?s)|(PBC|PK\\x03|.PNG|\\s*[{<]).*")
                    && (Formats.isAudioExtension().test(extension(file)) || Formats.looksLikeAudio(input));
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    private static boolean isHidden(Path name) {
        return IntStream.range(0, name.getNameCount())
                .anyMatch(i -> name.getName(i).toString().startsWith("."));
    }
}
