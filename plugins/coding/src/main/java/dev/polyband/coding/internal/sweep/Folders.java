package dev.polyband.coding.internal.sweep;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.StagedFile;
import dev.polyband.io.AudioReader;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Writes the files of a folder of results, each whole or not at all, with errors that name it. */
public final class Folders {
    private Folders() {}

    public static void create(Path folder) throws IOException {
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw FileErrors.cannotWrite(folder, e);
        }
    }

    /** Refuses files that are to hold text, if one of them holds a recording or is a link to one. */
    public static void requireNoRecordings(List<Path> files) throws IOException {
        for (Path file : files) {
            if (AudioReader.isAudioFile(file)) {
                throw new IOException(file + " is an audio file, and would be lost; move it, or name another folder");
            }
        }
    }

    public static void write(Path file, String text) throws IOException {
        requireNoRecordings(List.of(file));
        create(file.toAbsolutePath().resolveSibling(""));
        StagedFile.writeText(file, text);
    }

    static void copy(Path from, Path to) throws IOException {
        create(to.resolveSibling(""));
        try (InputStream in = Files.newInputStream(from)) {
            StagedFile.write(to, in::transferTo);
        }
    }
}
