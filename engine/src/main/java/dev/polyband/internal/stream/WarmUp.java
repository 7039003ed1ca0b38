package dev.polyband.internal.stream;

import dev.polyband.Band;
import dev.polyband.internal.Allocations;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;

/**
 * Drives a stream until it stops allocating. Vector API code boxes every value until C2 has compiled it, and does so
 * again if a branch that it never saw sends it back to the interpreter; so the noise comes in blocks of every kind.
 *
 * <p>A stream of a shape that is already warm gets one round of noise, to prove that the compiled code is still there.
 */
public final class WarmUp {
    /** What is warmed up. */
    @FunctionalInterface
    public interface Work {
        /** Works on any number of samples, from the start of the arrays. */
        void process(float[][] input, float[][] output, int length);
    }

    private static final long LEAST_NANOS = TimeUnit.MILLISECONDS.toNanos(400);
    private static final long SETTLED_NANOS = TimeUnit.MILLISECONDS.toNanos(150);
    private static final long LONGEST_REST_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

    /** Garbage that stops shrinking for this long is a hook's own. */
    private static final long STALLED_NANOS = TimeUnit.SECONDS.toNanos(8);

    private static final long LIMIT_NANOS = TimeUnit.SECONDS.toNanos(60);
    private static final int MOST_FRAMES = 20;

    /** Kernels may take shorter frames than this in groups. */
    private static final int SHORTEST_FRAME = 16;

    /** Counts of frames that, between them, take every kernel through its code for eight frames, four and one. */
    private static final int[] SHORT_BLOCKS = {6, 13};

    private static final int TAPS = 256;
    private static final int MOST_REPEATS = 8;

    /** The rounds in which a stream may prove itself warm. The JVM now and then allocates a few bytes of its own. */
    private static final int PROOFS = 3;

    private final Layout layout;
    private final Runnable reset;
    private final Work work;
    private final int[] decimations;
    private final int few;
    private final int many;
    private final SplittableRandom random = new SplittableRandom(1);
    private final float[][] input;
    private final float[][] output;

    private WarmUp(Layout layout, Runnable reset, Work work) {
        this.layout = layout;
        this.reset = reset;
        this.work = work;
        decimations = layout.bands().stream()
                .mapToInt(Band::decimation)
                .distinct()
                .sorted()
                .toArray();
        int longest = decimations[decimations.length - 1];
        few = MOST_FRAMES * longest * ((SHORTEST_FRAME + longest - 1) / longest);
        many = Math.max(few, Math.min(layout.maxBlock(), 1 << 14));
        float[] noise = new float[many];
        for (int n = 0; n < many; n++) {
            noise[n] = (float) (random.nextDouble() - 0.5);
        }
        input = new float[layout.channels()][];
        Arrays.fill(input, noise);
        output = new float[layout.channels()][many];
    }

    /**
     * Warms a stream up, and leaves it reset.
     *
     * @param role tells apart work that runs other code on the same layout
     */
    public static void run(String role, Layout layout, Runnable reset, Work work) {
        layout.markRealTime();
        WarmUp warmUp = new WarmUp(layout, reset, work);
        WarmShape.named(role + layout.shape() + layout.hooks())
                .update(known ->
                        Allocations.onCountingThread(() -> warmUp.isStillWarm(known) ? known : warmUp.settle()));
        reset.run();
    }

    private boolean isStillWarm(OptionalLong known) {
        for (int i = 0; known.isPresent() && i < PROOFS; i++) {
            // What a hook allocates varies a little; cold vector code allocates far more.
            if (steadyRound() <= 2 * known.getAsLong()) {
                return true;
            }
        }
        return false;
    }

    /** Returns the least garbage of a round, or nothing if that does not show the stream to be warm. */
    private OptionalLong settle() {
        // All streams share the small kernels, so these must have met rows with and without whole vectors and a rest.
        float[][] rows =
                IntStream.of(1, 4, 8, 16, 37, 64, 200).mapToObj(float[]::new).toArray(float[][]::new);
        float[][] spoiled = new float[input.length][];
        Arrays.fill(spoiled, input[0].clone());
        spoiled[0][0] = Float.NaN;
        Block brief = EmptyBlocks.of(layout);
        brief.advance(Math.min(layout.maxBlock(), 2 * decimations[0]));
        BandFilter[] filters = IntStream.of(2, 8, 16, 32, 80, TAPS)
                .mapToObj(count -> {
                    double[] taps = new double[count];
                    taps[0] = 1;
                    return new BandFilter(layout, 0, taps, taps);
                })
                .toArray(BandFilter[]::new);
        float[] past = new float[2 * TAPS];
        // Where the JVM counts nothing, a round's time stands in for its garbage: cold vector code is 100 times slower.
        boolean blind = layout.kernels.isVector() && !Allocations.areCounted();
        long start = System.nanoTime();
        long lastGarbage = start;
        long lastProgress = start;
        long least = Long.MAX_VALUE;
        long now = start;
        while ((now - lastGarbage < SETTLED_NANOS || now - start < LEAST_NANOS)
                && now - lastProgress < STALLED_NANOS
                && now - start < LIMIT_NANOS) {
            long began = System.nanoTime();
            long garbage = steadyRound();
            long cost = blind ? System.nanoTime() - began : garbage;
            long before = Allocations.ofThisThread();
            work.process(input, output, 1 + random.nextInt(few / MOST_FRAMES));
            work.process(spoiled, output, 1 + random.nextInt(few));
            for (int i = 0; i < MOST_FRAMES; i++) { // For hooks that join later.
                float[] row = rows[i % rows.length];
                layout.drill();
                layout.kernels.power(past, 0, TAPS, 1, row);
                layout.kernels.scale(row, past, 0, i % 3 * TAPS, TAPS);
                layout.kernels.blend(row, past, 0, i % 3 * TAPS, TAPS, past, 0);
                layout.kernels.rotate(row, row, past, 0, TAPS);
                layout.kernels.add(past, 0, past, TAPS, row.length);
                layout.kernels.isSound(row, 0, row.length);
                BandFilter filter = filters[i % filters.length];
                filter.inherit(filters[0]);
                filter.run(brief.samples(0, 0), 0);
                filter.deliver(brief.samples(0, 0));
            }
            boolean clean = !blind && garbage == 0 && Allocations.ofThisThread() == before;
            now = System.nanoTime();
            if (cost < (blind ? least / 4 * 3 : least)) {
                least = cost;
                lastProgress = now;
            }
            // A hook that throws allocates for ever.
            if (!clean && !hookThrows()) {
                // Cold code waits for the compiler, which needs the processor more, and would spend it on the boxes.
                LockSupport.parkNanos(Math.min(now - began, LONGEST_REST_NANOS));
                now = System.nanoTime();
                lastGarbage = now;
            }
        }
        return hookThrows() || now - start >= LIMIT_NANOS ? OptionalLong.empty() : OptionalLong.of(blind ? 0 : least);
    }

    /** Runs the same blocks each time, and returns the bytes that they allocated. */
    private long steadyRound() {
        reset.run();
        long before = Allocations.ofThisThread();
        work.process(input, output, few); // Whole frames, which have a path of their own.
        for (int step : decimations) {
            // Short frames make short loops, which need more calls to become hot.
            for (int i = 0; i < Math.min(MOST_REPEATS, few / MOST_FRAMES / step); i++) {
                for (int frames : SHORT_BLOCKS) {
                    work.process(input, output, frames * step);
                }
            }
        }
        work.process(input, output, many);
        return Allocations.ofThisThread() - before;
    }

    private boolean hookThrows() {
        return layout.faults.hasException();
    }
}
