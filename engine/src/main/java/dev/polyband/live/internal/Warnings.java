package dev.polyband.live.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Passes a run's warnings and notes to the user's listeners, in order, on a thread that nothing else depends on. A listener
 * may therefore block, throw or close the run.
 */
public final class Warnings implements Consumer<String> {
    private static final int REMEMBERED = 20;

    private final Consumer<String> listener;
    private final Consumer<String> noteListener;
    private final Deque<String> latest = new ArrayDeque<>();
    private final Executor teller =
            new ThreadPoolExecutor(0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Warnings::newThread);
    private volatile CountDownLatch lastTold = new CountDownLatch(0);
    private volatile @Nullable Thread telling;

    public Warnings(Consumer<String> listener, Consumer<String> noteListener) {
        this.noteListener = noteListener;
        this.listener = listener;
    }

    private static Thread newThread(Runnable work) {
        Thread thread = new Thread(work, "polyband-warnings");
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public synchronized void accept(String warning) {
        if (latest.size() == REMEMBERED) {
            latest.removeFirst();
        }
        latest.add(warning);
        tell(listener, warning);
    }

    /** Takes back a warning, if it stands, and says so in a note. */
    public synchronized void withdraw(String warning) {
        if (latest.removeIf(warning::equals)) {
            note("resolved: " + warning.split(";", 2)[0]);
        }
    }

    public synchronized void note(String note) {
        tell(noteListener, note);
    }

    private void tell(Consumer<String> hearer, String text) {
        CountDownLatch told = new CountDownLatch(1);
        lastTold = told;
        teller.execute(() -> {
            telling = Thread.currentThread();
            try {
                hearer.accept(text);
            } finally {
                told.countDown();
            }
        });
    }

    public synchronized List<String> latest() {
        return List.copyOf(latest);
    }

    /** Waits until the listener has heard everything so far, but only a few seconds, since it may be waiting for the caller. */
    public void awaitTold() {
        try {
            if (Thread.currentThread() != telling) {
                lastTold.await(Threads.PATIENCE_MILLIS, TimeUnit.MILLISECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
