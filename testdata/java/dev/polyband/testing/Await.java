package dev.polyband.testing;

import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** Waits for what another thread or process does. Every module's tests are compiled with this class. */
public final class Await {
    /** Generous, since the machine may be busy. No wait lasts longer than it must. */
    private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(60);

    private static final long LONGEST_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    private Await() {}

    /** Returns once a condition holds, and fails after a minute; {@code what} completes "it never came true that". */
    public static void until(String what, Callable<Boolean> condition) {
        long start = System.nanoTime();
        while (!holds(what, condition)) {
            long waited = System.nanoTime() - start;
            if (waited > PATIENCE_NANOS || Thread.currentThread().isInterrupted()) {
                throw new AssertionError("it never came true that " + what);
            }
            // It looks often at first, so that a short wait ends promptly and a long one costs little.
            LockSupport.parkNanos(Math.min(waited / 4, LONGEST_REST_NANOS));
        }
    }

    private static boolean holds(String what, Callable<Boolean> condition) {
        try {
            return condition.call();
        } catch (Exception e) {
            throw new AssertionError("could not tell whether " + what, e);
        }
    }
}
