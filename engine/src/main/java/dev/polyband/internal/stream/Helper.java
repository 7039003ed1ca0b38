package dev.polyband.internal.stream;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * A thread that all streams share, and that runs the latest work that it was asked for. Waking a thread takes a lock, so nobody
 * wakes it: it spins while work keeps coming, and otherwise looks for some between naps.
 */
final class Helper {
    /** Longer than the time between the blocks of live audio. */
    private static final long SPIN_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    private static final long NAP_NANOS = TimeUnit.MILLISECONDS.toNanos(20);
    private static final List<Helper> STARTED = new ArrayList<>();

    private final AtomicReference<@Nullable Runnable> asked = new AtomicReference<>();

    private Helper() {}

    /** Returns so many helpers, and starts those that are missing. */
    static synchronized Helper[] first(int count) {
        while (STARTED.size() < count) {
            Helper helper = new Helper();
            Thread thread = new Thread(helper::serve, "polyband-channels-" + (STARTED.size() + 1));
            thread.setDaemon(true);
            thread.start();
            STARTED.add(helper);
        }
        return STARTED.subList(0, count).toArray(Helper[]::new);
    }

    /** The work may run late, or never. */
    void ask(Runnable work) {
        asked.set(work);
    }

    private void serve() {
        long lastWork = System.nanoTime() - SPIN_NANOS;
        while (true) {
            if (work()) {
                lastWork = System.nanoTime();
            } else if (System.nanoTime() - lastWork < SPIN_NANOS) {
                Thread.onSpinWait();
            } else {
                LockSupport.parkNanos(NAP_NANOS);
            }
        }
    }

    private boolean work() {
        Runnable work = asked.get() == null ? null : asked.getAndSet(null);
        if (work != null) {
            work.run();
        }
        return work != null;
    }
}
