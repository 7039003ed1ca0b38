package dev.polyband.bench;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * How late an audio thread's blocks are beside a thread that makes garbage. A block is timed from when it was due, since a
 * collection mostly stops the thread between two blocks. It prints the JVM's age in seconds at the first block, and part of one row of a table.
 */
public final class GarbageNeighbour {
    private static final int RATE_HZ = 48_000;
    private static final int BLOCK = 128;
    private static final long BLOCK_NANOS = 1_000_000_000L * BLOCK / RATE_HZ;

    private static final int OBJECT_BYTES = 256;
    private static final int ARRAY_HEADER_BYTES = 16;
    /** One object in so many lives on, in a table of 32 MB, as in a cache. */
    private static final int SURVIVOR_EVERY = 50;

    private static final Object[] SURVIVORS = new Object[(32 << 20) / OBJECT_BYTES];
    private static final Object[] RECENT = new Object[64];

    private GarbageNeighbour() {}

    /** Takes the seconds to run, and the megabytes of garbage a second. */
    public static void main(String[] args) throws InterruptedException {
        int blocks = (int) (Double.parseDouble(args[0]) * RATE_HZ / BLOCK);
        double bytesPerNano = Double.parseDouble(args[1]) / 1e3;
        Engine engine = new Engine(
                Banks.preset("live"),
                StreamSettings.of(RATE_HZ, 2).withMaxBlock(BLOCK),
                EffectChain.of("eq:100=-3,1k=0,8k=3", "compress", "denoise"));
        engine.warmUp();
        Arrays.setAll(SURVIVORS, i -> new byte[OBJECT_BYTES - ARRAY_HEADER_BYTES]);
        System.gc();
        LockSupport.parkNanos(100 * BLOCK_NANOS);
        System.out.println(ManagementFactory.getRuntimeMXBean().getUptime() / 1e3);
        Thread neighbour = new Thread(() -> litter(bytesPerNano));
        neighbour.setDaemon(true);
        if (bytesPerNano > 0) {
            neighbour.start();
        }

        boolean realTime = takeRealTimePriority();
        long[] nanos = play(engine, blocks);

        Arrays.sort(nanos);
        System.out.printf(
                Locale.ROOT,
                "%s | %.2f | %.2f | %.2f | %d%n",
                realTime ? "Real-time" : "Normal",
                nanos[blocks / 2] / 1e6,
                nanos[(int) (0.999 * blocks)] / 1e6,
                nanos[blocks - 1] / 1e6,
                Arrays.stream(nanos).filter(time -> time > BLOCK_NANOS).count());
    }

    /** Asks Linux for what JACK gives its callback, so that other programs make no block late. */
    private static boolean takeRealTimePriority() throws InterruptedException {
        try {
            String thread =
                    String.valueOf(Path.of("/proc/thread-self").toRealPath().getFileName());
            return new ProcessBuilder("chrt", "--fifo", "--pid", "5", thread)
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException notOnLinux) {
            return false;
        }
    }

    private static long[] play(Engine engine, int blocks) {
        SplittableRandom random = new SplittableRandom(1);
        float[][] input = new float[2][BLOCK];
        float[][] output = new float[2][BLOCK];
        long[] nanos = new long[blocks];
        long due = System.nanoTime();
        for (int i = 0; i < blocks; i++) {
            for (float[] channel : input) {
                for (int n = 0; n < BLOCK; n++) {
                    channel[n] = (float) random.nextDouble(-0.1, 0.1);
                }
            }
            due += BLOCK_NANOS;
            while (due - System.nanoTime() > 0) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            engine.process(input, output, 0, BLOCK);
            nanos[i] = System.nanoTime() - due;
        }
        return nanos;
    }

    private static void litter(double bytesPerNano) {
        SplittableRandom random = new SplittableRandom(2);
        long start = System.nanoTime();
        for (long made = 0; ; LockSupport.parkNanos(1_000_000)) {
            long wanted = (long) ((System.nanoTime() - start) * bytesPerNano / OBJECT_BYTES);
            for (; made < wanted; made++) {
                Object[] home = made % SURVIVOR_EVERY == 0 ? SURVIVORS : RECENT;
                home[random.nextInt(home.length)] = new byte[OBJECT_BYTES - ARRAY_HEADER_BYTES];
            }
        }
    }
}
