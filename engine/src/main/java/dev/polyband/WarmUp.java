package dev.polyband;

import dev.polyband.internal.Allocations;
import dev.polyband.internal.stream.Block;
import dev.polyband.internal.stream.Layout;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/**
 * Drives an engine until it stops allocating. Vector API code boxes every value until C2 has compiled it, and does so
 * again if a branch that it never saw sends it back to the interpreter; so the noise comes in blocks of every kind.
 */
final class WarmUp {
    private static final long SETTLED_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
    /** Garbage that stops shrinking for this long is a hook's own. */
    private static final long STALLED_NANOS = TimeUnit.SECONDS.toNanos(8);

    private static final long LIMIT_NANOS = TimeUnit.SECONDS.toNanos(60);
    private static final int MOST_FRAMES = 20;

    /** Counts of frames that, between them, take every kernel through its code for eight frames, four and one. */
    private static final int[] SHORT_BLOCKS = {6, 13};

    private static final int MOST_REPEATS = 8;

    private WarmUp() {}

    static void run(Engine engine, Layout layout) {
        int[] decimations = layout.bands().stream()
                .mapToInt(Band::decimation)
                .distinct()
                .sorted()
                .toArray();
        int decimation = decimations[decimations.length - 1];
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

        Block spare = layout.newBlock();
        spare.advance(layout.maxBlock());
        float[] values = new float[layout.bands().size()];
        long start = System.nanoTime();
        long lastGarbage = start;
        long lastProgress = start;
        long least = Long.MAX_VALUE;
        long now = start;
        while (now - lastGarbage < SETTLED_NANOS && now - lastProgress < STALLED_NANOS && now - start < LIMIT_NANOS) {
            engine.reset();
            long before = Allocations.ofThisThread();
            engine.process(input, output, 0, few); // Whole frames, which have a path of their own.
            for (int step : decimations) {
                // Short frames make short loops, which need more calls to become hot.
                for (int i = 0; i < Math.min(MOST_REPEATS, decimation / step); i++) {
                    for (int frames : SHORT_BLOCKS) {
                        engine.process(input, output, 0, frames * step);
                    }
                }
            }
            engine.process(input, output, 0, many);
            long garbage = Allocations.ofThisThread() - before;
            engine.process(input, output, 0, 1 + random.nextInt(decimation));
            engine.process(input, output, 0, 1 + random.nextInt(few));
            for (int i = 0; i < MOST_FRAMES; i++) { // For hooks that join later.
                spare.powers(0, 0, values);
                spare.scale(0, 0, values);
            }
            now = System.nanoTime();
            if (garbage < least) {
                least = garbage;
                lastProgress = now;
            }
            // A hook that throws allocates for ever.
            if (Allocations.ofThisThread() != before && engine.faults().exceptions() == 0) {
                lastGarbage = now;
            }
        }
    }
}
