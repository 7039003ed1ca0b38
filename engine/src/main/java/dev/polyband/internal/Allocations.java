package dev.polyband.internal;

import com.sun.management.ThreadMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Counts garbage. */
public final class Allocations {
    /** Enough calls for a small method to be handed to C2. */
    public static final int HOT_CALLS = 200_000;

    private static final LongSupplier COUNTER = counter();

    private Allocations() {}

    /** Returns the calling thread's total so far, without allocating; -1 where it is not {@linkplain #areCounted counted}. */
    public static long ofThisThread() {
        return COUNTER.getAsLong();
    }

    /** Tells whether the JVM counts for the calling thread. It does not for a virtual one, or if counting is turned off. */
    public static boolean areCounted() {
        return ofThisThread() >= 0;
    }

    /** Does some work on the calling thread, or, if that is not counted, on a new platform thread while this one waits. */
    public static <T> T onCountingThread(Supplier<T> work) {
        if (areCounted()) {
            return work.get();
        }
        try {
            return CompletableFuture.supplyAsync(work, task -> new Thread(task, "polyband-counting").start())
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException thrown ? thrown : e;
        }
    }

    /** Makes the counter hot. When a class first is, the JVM allocates its string literals, which would be counted. */
    public static void warmUp() {
        for (int i = 0; i < HOT_CALLS; i++) {
            ofThisThread();
        }
    }

    /** Returns the JVM's garbage collections so far; always 0 where it cannot count. */
    public static long collections() {
        return ModuleLayer.boot().findModule("java.management").isEmpty()
                ? 0
                : ManagementFactory.getGarbageCollectorMXBeans().stream()
                        .mapToLong(GarbageCollectorMXBean::getCollectionCount)
                        .sum();
    }

    private static LongSupplier counter() {
        if (ModuleLayer.boot().findModule("jdk.management").isPresent()
                && ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
                && threads.isThreadAllocatedMemorySupported()) {
            return threads::getCurrentThreadAllocatedBytes;
        }
        return () -> -1;
    }
}
