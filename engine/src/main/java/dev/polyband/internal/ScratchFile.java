package dev.polyband.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A temporary file that another program can open by name. It goes when it is closed, or when the JVM exits. */
public final class ScratchFile implements Closeable {
    private final Path path;

    public ScratchFile() throws IOException {
        try {
            path = Files.createTempFile("polyband-", ".tmp");
        } catch (IOException e) {
            throw new IOException("no temporary file can be made in " + System.getProperty("java.io.tmpdir"), e);
        }
        Leftovers.add(path);
    }

    public Path path() {
        return path;
    }

    @Override
    public void close() throws IOException {
        Files.deleteIfExists(path);
        Leftovers.forget(path);
    }
}
