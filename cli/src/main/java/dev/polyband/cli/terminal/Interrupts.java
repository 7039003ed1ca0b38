package dev.polyband.cli.terminal;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Lets a command wind up after Ctrl-C or a TERM signal, and still choose the exit code. */
public final class Interrupts {
    private static final long PATIENCE_SECONDS = 10;
    private static final CompletableFuture<Integer> EXIT_CODE = new CompletableFuture<>();

    private Interrupts() {}

    /** From now on a signal interrupts the calling thread, and the JVM waits for {@link #exit}. */
    public static void interruptThisThread() {
        Thread worker = Thread.currentThread();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            worker.interrupt();
            Runtime.getRuntime()
                    .halt(EXIT_CODE
                            .completeOnTimeout(1, PATIENCE_SECONDS, TimeUnit.SECONDS)
                            .join());
        }));
    }

    public static void exit(int code) {
        EXIT_CODE.complete(code);
        System.exit(code);
    }
}
