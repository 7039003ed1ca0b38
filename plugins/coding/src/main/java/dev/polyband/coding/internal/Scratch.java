package dev.polyband.coding.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary file whose name ends as its format needs. */
public final class Scratch implements Closeable {
    public final Path path;

    public Scratch(String suffix) throws IOException {
        path = Files.createTempFile("polyband", suffix);
        path.toFile().deleteOnExit();
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(path);
    }
}
