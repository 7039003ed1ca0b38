package dev.polyband.panel;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/**
 * The threads that serve requests. The JDK's server waits for a client without end, so a thread that has made no progress
 * for five seconds is interrupted, which closes its connection.
 */
final class Workers implements Executor, AutoCloseable {
    private static final int THREADS = 2 * Feed.MOST_VIEWERS;
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(5);

    private final Map<Thread, Long> deadlines = new ConcurrentHashMap<>();
    private final ThreadPoolExecutor pool = new ThreadPoolExecutor(
            THREADS, THREADS, 1, TimeUnit.MINUTES, new LinkedBlockingQueue<>(), work -> Daemons.named("http", work));
    private final Thread watchdog = Daemons.named("http-watch", this::watch);

    Workers() {
        pool.allowCoreThreadTimeOut(true);
        watchdog.start();
    }

    @Override
    public void execute(Runnable request) {
        pool.execute(() -> {
            progress();
            try {
                request.run();
            } finally {
                deadlines.remove(Thread.currentThread());
            }
        });
    }

    /** Gives the calling thread its full time again. */
    void progress() {
        deadlines.put(Thread.currentThread(), System.nanoTime() + PATIENCE_NANOS);
    }

    private void watch() {
        try {
            while (!pool.isShutdown()) {
                Thread.sleep(500);
                deadlines.forEach((thread, deadline) -> {
                    if (System.nanoTime() - deadline > 0) {
                        thread.interrupt();
                    }
                });
            }
        } catch (InterruptedException closed) {
            // Nothing is left to watch.
        }
    }

    @Override
    public void close() {
        pool.shutdownNow();
        watchdog.interrupt();
    }
}
