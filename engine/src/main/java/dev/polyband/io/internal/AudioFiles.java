package dev.polyband.io.internal;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.StagedFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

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
        for (Path path : named) {
            if (Files.isDirectory(path)) {
                try {
                    walk(path, StagedFile.realPath(except)).stream()
                            .filter(wanted)
                            .sorted()
                            .forEach(file -> found.add(new Found(file, path.relativize(file))));
                } catch (IOException e) {
                    throw FileErrors.cannotRead(path, e);
                }
            } else {
                found.add(new Found(path, Objects.requireNonNull(path.getFileName())));
            }
        }
        return found;
    }

    /** It follows links, but none that leads back up. */
    private static List<Path> walk(Path top, Path skipped) throws IOException {
        Path realTop = top.toRealPath();
        List<Path> files = new ArrayList<>();
        Files.walkFileTree(top, Set.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) throws IOException {
                Path real = folder.toRealPath();
                boolean isSkipped = real.startsWith(skipped) && !realTop.startsWith(skipped);
                return !folder.equals(top) && (isHidden(folder) || isSkipped || realTop.startsWith(real))
                        ? FileVisitResult.SKIP_SUBTREE
                        : FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (attributes.isRegularFile() && !isHidden(file)) {
                    files.add(file);
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException e) throws IOException {
                if (e instanceof FileSystemLoopException || (isHidden(file) && !file.equals(top))) {
                    return FileVisitResult.CONTINUE;
                }
                throw e;
            }
        });
        return files;
    }

    /** Returns what is equal for all names of one file, through links of either kind, whether or not it is there yet. */
    public static Object identity(Path file) {
        try {
            Object key = Files.exists(file)
                    ? Files.readAttributes(file, BasicFileAttributes.class).fileKey()
                    : null;
            return key == null ? StagedFile.realPath(file) : key;
        } catch (IOException toldWhenItIsOpened) {
            return file.toAbsolutePath();
        }
    }

    /** Tells whether a file holds a recording: by its content, or else by its name, unless it is text or one of our other files. */
    public static boolean holdsAudio(Path file) throws IOException {
        try (Input input = Input.open(file)) {
            String head = new String(input.peek(256), StandardCharsets.ISO_8859_1);
            return !head.matches("(?s)[\\p{Print}\\s]*|(PBC|PK\\x03|.PNG|\\s*[{<]).*")
                    && (Formats.isAudioExtension().test(extension(file)) || Formats.looksLikeAudio(input));
        } catch (IOException e) {
            throw FileErrors.cannotRead(file, e);
        }
    }

    /** Tells whether audio written over a file would destroy what cannot be made again: a recording, or a file of another kind. */
    public static boolean isOriginal(Path file) throws IOException {
        return Files.isRegularFile(file)
                && Files.size(file) > 0
                && (holdsAudio(file)
                        ? !Seal.isIntact(file)
                        : !Formats.isAudioExtension().test(extension(file)));
    }

    private static boolean isHidden(Path file) {
        return String.valueOf(file.getFileName()).startsWith(".");
    }
}
