package dev.polyband.coding.internal.sweep;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.StagedFile;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** Writes the files of a folder of results, each whole or not at all, with errors that name it. */
public final class Folders {
    private Folders() {}

    public static void create(Path folder) throws IOException {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw cannotWrite(folder, e);
        }
    }

    static IOException cannotWrite(Path file, IOException cause) {
        return FileErrors.cannotWrite(file, cause);
    }

    public static void write(Path file, String text) throws IOException {
        StagedFile.writeText(file, text);
    }

    public static void copy(Path from, Path to) throws IOException {
        create(to.resolveSibling(""));
        try (InputStream in = Files.newInputStream(from)) {
            StagedFile.write(to, in::transferTo);
        }
    }
}
