package dev.polyband.internal;

import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Deletes unfinished files when the JVM exits, as after Ctrl-C. An application's own shutdown hook may still be finishing
 * one, so they go to {@code deleteOnExit}, which runs after every hook. They go there only at exit, since it never forgets.
 */
final class Leftovers {
    private static final Set<Path> FILES = ConcurrentHashMap.newKeySet();
    private static volatile boolean exiting;

    static {
        try {
            Runtime.getRuntime().addShutdownHook(new Thread(Leftovers::exit, "polyband-cleanup"));
        } catch (IllegalStateException alreadyShuttingDown) {
            exiting = true;
        }
    }

    private Leftovers() {}

    static void add(Path file) {
        FILES.add(file);
        if (exiting) {
            deleteLast(file);
        }
    }

    static void forget(Path file) {
        FILES.remove(file);
    }

    private static void exit() {
        exiting = true;
        FILES.forEach(Leftovers::deleteLast);
    }

    private static void deleteLast(Path file) {
        try {
            if (file.getFileSystem().equals(FileSystems.getDefault())) {
                file.toFile().deleteOnExit();
            }
        } catch (IllegalStateException | LinkageError tooLate) {
            // The hooks are over, and the JVM is about to halt.
        }
    }
}
