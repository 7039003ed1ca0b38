package dev.polyband.live.internal;

import java.io.IOException;
import java.util.function.Consumer;

/** Starts and joins the threads of a live run. */
public final class Threads {
    static final long PATIENCE_MILLIS = 3000;

    /** The pause between two looks of a thread that waits for another's work. */
    static final long GLANCE_NANOS = 500_000;

    /** A thread's work. */
    @FunctionalInterface
    public interface Work {
        void run() throws IOException;
    }

    private Threads() {}

    public static Thread start(String role, Work work, Consumer<IOException> failure) {
        Thread thread = new Thread(
                () -> {
                    try {
                        work.run();
                    } catch (IOException e) {
                        failure.accept(e);
                    }
                },
                "polyband-" + role);
        thread.setUncaughtExceptionHandler((failed, e) -> failure.accept(new IOException(role + " failed: " + e, e)));
        thread.setDaemon(true);
        thread.start();
        return thread;
    }

    /** Waits a few seconds at most, since a thread may hang in a dead device's driver. */
    public static void join(Thread thread) {
        try {
            thread.join(PATIENCE_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
