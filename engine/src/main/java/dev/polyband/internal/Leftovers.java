package dev.polyband.internal;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/**
 * Deletes unfinished files when the JVM exits, as after Ctrl-C. An application's own shutdown hook may still be finishing
 * one, so they go to {@code deleteOnExit}, which runs after every hook. They go there only at exit, since it never forgets.
 */
final class Leftovers {
    @FunctionalInterface
    interface Step {
        void run() throws IOException;
    }

    private static final AtomicInteger STEPS = new AtomicInteger();
    private static final long POLL_NANOS = 1_000_000;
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

    static void add(Path file) throws IOException {
        FILES.add(file);
        checkExit(file);
    }

    /** During an exit, nothing new is begun by a thread in the background, or by any once the hooks are over. */
    private static void checkExit(Path file) throws IOException {
        if (exiting && (!deleteLast(file) || Thread.currentThread().isDaemon())) {
            throw new IOException("the program is exiting");
        }
    }

    static void forget(Path file) {
        FILES.remove(file);
    }

    /** Runs a step on an unfinished file that must not be left half done. An exit waits for it. */
    static void beforeExit(Path file, Step step) throws IOException {
        STEPS.incrementAndGet();
        try {
            checkExit(file);
            step.run();
        } finally {
            STEPS.decrementAndGet();
        }
    }

    private static void exit() {
        exiting = true;
        FILES.forEach(Leftovers::deleteLast);
        while (STEPS.get() > 0) {
            LockSupport.parkNanos(POLL_NANOS);
        }
    }

    private static boolean deleteLast(Path file) {
        try {
            if (file.getFileSystem().equals(FileSystems.getDefault())) {
                file.toFile().deleteOnExit();
            }
            return true;
        } catch (IllegalStateException | LinkageError tooLate) {
            return false; // The hooks are over, and the JVM is about to halt.
        }
    }
}
