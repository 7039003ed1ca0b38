package dev.polyband.plugin;

import dev.polyband.Engine;
import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.internal.Allocations;
import dev.polyband.io.Banks;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks what every plugin owes its host, on a complex, a real and an octave bank. It needs no test framework: a broken rule is an
 * {@link AssertionError} that names it.
 *
 * <ul>
 *   <li>The output does not depend on the block size.
 *   <li>After {@code reset}, the output is that of a new processor.
 *   <li>Silence gives silence.
 *   <li>Nothing is thrown, and no value is NaN or infinite.
 *   <li>Once warmed up, it allocates nothing.
 * </ul>
 */
public final class PluginContract {
    private static final int RATE = 48_000;
    private static final int LENGTH = RATE;
    private static final int BLOCK = 1000;

    private final Plugin plugin;
    private final String effect;
    private final String preset;

    private PluginContract(Plugin plugin, String effect, String preset) {
        this.plugin = plugin;
        this.effect = effect;
        this.preset = preset;
    }

    /** Checks the plugin with its {@link Plugin#example}, and with any more effects written in the same way. */
    public static void check(Plugin plugin, String... moreEffects) {
        for (String effect : Stream.concat(Stream.of(plugin.example()), Stream.of(moreEffects))
                .toList()) {
            for (String preset : List.of("live", "cosine-32", "octave")) {
                new PluginContract(plugin, effect, preset).run();
            }
        }
    }

    private void run() {
        Engine engine = engine();
        float[][] expected = play(engine, bursts(), () -> BLOCK);
        SplittableRandom random = new SplittableRandom(1);
        for (IntSupplier sizes : List.<IntSupplier>of(() -> 7, () -> 1 + random.nextInt(3 * BLOCK))) {
            require(
                    Arrays.deepEquals(expected, play(engine(), bursts(), sizes)),
                    "its output depends on the block size; advance state by frame, never by call");
        }
        engine.reset();
        require(
                Arrays.deepEquals(expected, play(engine, bursts(), () -> BLOCK)),
                "after reset it differs from a new one");
        for (float[] channel : play(engine(), new float[2][LENGTH], () -> BLOCK)) {
            require(IntStream.range(0, LENGTH).allMatch(n -> channel[n] == 0), "it makes sound from silence");
        }
        require(Allocations.onCountingThread(() -> settlesWithoutGarbage(engine)), "it allocates while processing");
    }

    /** The JIT compiler's own work can allocate on this thread for a while, so one clean pass is enough. */
    private static boolean settlesWithoutGarbage(Engine engine) {
        if (!Allocations.areCounted()) {
            throw new IllegalStateException(
                    "this JVM counts no allocation, so the contract cannot be checked; it needs the module jdk.management, with that count turned on");
        }
        float[][] input = bursts();
        float[][] output = new float[2][LENGTH];
        long start = System.nanoTime();
        do {
            engine.reset();
            long before = Allocations.ofThisThread();
            engine.process(input, output, 0, LENGTH);
            if (Allocations.ofThisThread() == before) {
                return true;
            }
        } while (System.nanoTime() - start < TimeUnit.SECONDS.toNanos(3));
        return false;
    }

    /** On the scalar kernel, which allocates nothing even before it is compiled. */
    private Engine engine() {
        Plugins only = Plugins.none().with(plugin);
        StreamSettings settings = StreamSettings.of(RATE, 2).withKernel(Kernel.SCALAR);
        return new Engine(Banks.preset(preset), settings, new EffectChain(only).add(effect));
    }

    private float[][] play(Engine engine, float[][] audio, IntSupplier sizes) {
        int done = 0;
        while (done < LENGTH) {
            int count = Math.min(sizes.getAsInt(), LENGTH - done);
            engine.process(audio, audio, done, count);
            done += count;
        }
        Faults faults = engine.faults();
        require(faults.exceptions() == 0, "it throws " + faults.firstException());
        require(faults.badBlocks() == 0, "it gives NaN or infinity");
        return audio;
    }

    /** Noise and a tone, whose level jumps between full scale and silence. */
    private static float[][] bursts() {
        SplittableRandom random = new SplittableRandom(2);
        double[] levels = {0.1, 0.5, 0.001, 0, 0.02, 1e-5, 0.3, 0.05};
        float[][] audio = new float[2][LENGTH];
        for (int n = 0; n < LENGTH; n++) {
            double level = levels[n * levels.length / LENGTH];
            audio[0][n] = (float) (level * (Math.sin(0.06 * n) + random.nextDouble(-1, 1)));
            audio[1][n] = (float) (level * random.nextDouble(-0.3, 0.3));
        }
        return audio;
    }

    private void require(boolean kept, String breach) {
        if (!kept) {
            throw new AssertionError(effect + ", on the bank " + preset + ": " + breach);
        }
    }
}
