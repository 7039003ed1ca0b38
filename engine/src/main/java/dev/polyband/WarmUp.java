package dev.polyband;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/**
 * Drives an engine until it stops allocating. Vector API code boxes every value until C2 has compiled it, and does so
 * again if a branch that it never saw sends it back to the interpreter; so the noise comes in blocks of every kind.
 */
final class WarmUp {
    private static final long SETTLED_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
    private static final long LIMIT_NANOS = TimeUnit.SECONDS.toNanos(10);
    private static final int MOST_FRAMES = 20;

    private WarmUp() {}

    static void run(Engine engine, SubbandLayout layout) {
        int decimation =
                layout.bands().stream().mapToInt(Band::decimation).max().orElse(1);
        int few = MOST_FRAMES * decimation;
        int many = Math.max(few, Math.min(engine.settings().maxBlock(), 1 << 14));
        SplittableRandom random = new SplittableRandom(1);
        float[] noise = new float[many];
        for (int n = 0; n < many; n++) {
            noise[n] = (float) (random.nextDouble() - 0.5);
        }
        float[][] input = new float[layout.channels()][];
        Arrays.fill(input, noise);
        float[][] output = new float[layout.channels()][many];

        LongSupplier allocated = allocationCounter();
        long start = System.nanoTime();
        long lastGarbage = start;
        long now = start;
        while (now - lastGarbage < SETTLED_NANOS && now - start < LIMIT_NANOS) {
            long before = allocated.getAsLong();
            engine.reset();
            engine.process(input, output, 0, few); // Whole frames, which have a path of their own.
            engine.process(input, output, 0, 1 + random.nextInt(decimation));
            engine.process(input, output, 0, 1 + random.nextInt(few));
            engine.process(input, output, 0, many);
            now = System.nanoTime();
            if (allocated.getAsLong() != before) {
                lastGarbage = now;
            }
        }
    }

    /** Where the JVM cannot count, the warm-up lasts its shortest time. */
    private static LongSupplier allocationCounter() {
        if (ModuleLayer.boot().findModule("jdk.management").isPresent()
                && ManagementFactory.getThreadMXBean() instanceof ThreadMXBean threads
                && threads.isThreadAllocatedMemorySupported()) {
            return threads::getCurrentThreadAllocatedBytes;
        }
        return () -> 0;
    }
}
