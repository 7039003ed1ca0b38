package dev.polyband.internal;

import com.sun.management.ThreadMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.function.LongSupplier;

/** Counts garbage. */
public final class Allocations {
    /** Enough calls for a small method to be handed to C2. */
    public static final int HOT_CALLS = 200_000;

    private static final LongSupplier COUNTER = counter();

    private Allocations() {}

    /** Returns the calling thread's total so far, without allocating; always 0 where the JVM cannot count. */
    public static long ofThisThread() {
        return COUNTER.getAsLong();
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
        return () -> 0;
    }
}
