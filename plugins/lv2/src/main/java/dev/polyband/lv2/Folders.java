package dev.polyband.lv2;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Works on whole folders. */
final class Folders {
    private Folders() {}

    /** Returns a folder's entries in order; none if it is not there. */
    static List<Path> list(Path folder) throws IOException {
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.sorted().toList();
        }
    }

    /** Copies a file or a folder, with what its links lead to. */
    static void copy(Path from, Path to) throws IOException {
        Files.copy(from, to);
        for (Path entry : list(from)) {
            copy(entry, to.resolve(entry.getFileName()));
        }
    }

    /** Deletes a file or a folder, and follows no link. */
    static void delete(Path path) throws IOException {
        if (Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS)) {
            for (Path entry : list(path)) {
                delete(entry);
            }
        }
        Files.delete(path);
    }
}
