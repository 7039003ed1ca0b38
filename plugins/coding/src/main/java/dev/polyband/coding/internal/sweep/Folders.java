package dev.polyband.coding.internal.sweep;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.TextFiles;
import dev.polyband.io.AudioReader;
import dev.polyband.io.internal.Output;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads and writes the files of a folder of results, each whole or not at all, with errors that name it. */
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

    public static String read(Path file) throws IOException {
        return TextFiles.parse(file, text -> text);
    }

    public static void write(Path file, String text) throws IOException {
        write(file, null, text);
    }

    /** A new file that holds a recording's sound is no more open than that source. */
    public static void write(Path file, @Nullable Path source, String text) throws IOException {
        requireNoRecordings(List.of(file));
        create(file.toAbsolutePath().resolveSibling(""));
        Output.write(file, source, out -> {
            out.write(text.getBytes(StandardCharsets.UTF_8));
            return file;
        });
    }

    static void copy(Path from, Path to, Path source) throws IOException {
        create(to.resolveSibling(""));
        Output.write(to, source, out -> Files.copy(from, out));
    }
}
