package dev.polyband.plugin;

import dev.polyband.BandSamples;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.internal.Allocations;
import dev.polyband.internal.Blame;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.stream.AnalysisStream;
import dev.polyband.internal.stream.NoBank;
import dev.polyband.io.Banks;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
 *   <li>A latency that it declares stays the same, and is the true one wherever the output resembles the input.
 *   <li>It leaves the side input unchanged. Without one, it runs or refuses to start.
 * </ul>
 *
 * <p>The stream is stereo, with a mono side input. The plugin may refuse the real and the octave bank, by an {@link
 * IllegalArgumentException} when it is created or prepared. A stage never sees the bands, so it is checked behind one bank.
 */
public final class PluginContract {
    private static final int RATE = 48_000;
    private static final int LENGTH = RATE;
    private static final int BLOCK = 1000;
    private static final int LIKENESS_SAMPLES = 512;

    private final Plugin plugin;
    private final String effect;
    private final String preset;
    private final float[][] side = {bursts()[1]};

    private PluginContract(Plugin plugin, String effect, String preset) {
        this.plugin = plugin;
        this.effect = effect;
        this.preset = preset;
        for (int n = 0; n < LENGTH; n++) { // Loud where the main input is not.
            side[0][n] = (float) (0.3 * Math.sin(0.11 * n) * Math.max(0, Math.sin(5e-4 * n)) + side[0][n]);
        }
    }

    /** Checks the plugin with its {@link Plugin#example}, and with any more effects written in the same way. */
    public static void check(Plugin plugin, String... moreEffects) {
        for (String effect : Stream.concat(Stream.of(plugin.example()), Stream.of(moreEffects))
                .toList()) {
            for (String preset : presets(Effect.of(1, plugin, ChainText.settings(effect)))) {
                PluginContract contract = new PluginContract(plugin, effect, preset);
                if (Banks.preset(preset).isOversampled() || contract.starts(1)) {
                    contract.run();
                }
            }
        }
    }

    private static List<String> presets(Effect effect) {
        boolean runsLive = Banks.preset("live").bands(RATE).get(1).widthHz() <= effect.widestBandHz();
        String complex = runsLive ? "live" : Banks.presetNameFor(RATE, effect.bandWidthHz());
        return effect.isStage() ? List.of(complex) : List.of(complex, "cosine-32", "octave");
    }

    private void run() {
        Engine engine = engine();
        int latency = engine.latencySamples();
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
        for (float[] channel : play(engine(), new float[2][LENGTH], null, () -> BLOCK)) {
            require(IntStream.range(0, LENGTH).allMatch(n -> channel[n] == 0), "it makes sound from silence");
        }
        require(Allocations.onCountingThread(() -> settlesWithoutGarbage(engine)), "it allocates while processing");
        if (starts(0)) {
            play(engine(0), bursts(), null, () -> BLOCK);
        }
        checkWithoutHost();
        checkLatency(latency);
    }

    /** A host delays the side input and remembers the latency, which would hide these faults. */
    private void checkWithoutHost() {
        Bank bank = plugin instanceof StagePlugin ? NoBank.INSTANCE : Banks.preset(preset);
        AnalysisStream main = AnalysisStream.of(bank, settings(0));
        AnalysisStream other =
                AnalysisStream.of(bank, StreamSettings.of(RATE, 1).withKernel(Kernel.SCALAR));
        main.attachSide(other);
        SubbandProcessor processor = plugin.create(
                Effect.of(1, plugin, ChainText.settings(effect)).settings(), main.layout(), warning -> {});
        processor.prepare(main.layout());
        int latency = processor.latencySamples();
        float[][] input = bursts();
        for (int done = 0; done < LENGTH; done += BLOCK) {
            Subbands heard = other.analyze(side, done, BLOCK);
            double before = sum(heard);
            processor.process(main.analyze(input, done, BLOCK));
            require(sum(heard) == before, "it changes the side input, which later effects read too");
            require(processor.latencySamples() == latency, "its latency changes while it runs");
        }
    }

    private static double sum(Subbands block) {
        double sum = 0;
        for (int band = 0; band < block.bandCount(); band++) {
            BandSamples samples = block.samples(0, band);
            for (int i = 0; i < samples.length(); i++) {
                sum += Math.abs(samples.real(i)) + Math.abs(samples.imag(i));
            }
        }
        return sum;
    }

    /** Where the output is much like a delayed input, that delay must be the declared one. */
    private void checkLatency(int latency) {
        int declared = latency - Banks.preset(preset).delaySamples();
        if (declared == 0) {
            return; // A delay may then be the effect itself.
        }
        SplittableRandom random = new SplittableRandom(3);
        float[] noise = Floats.of(2 * latency + LENGTH, n -> random.nextDouble(-0.01, 0.01));
        float[][] audio = {noise.clone(), noise.clone()};
        engine().process(audio);
        int from = noise.length - LIKENESS_SAMPLES;
        double best = 0.9;
        int found = latency;
        for (int lag = 0; lag < 2 * latency + BLOCK; lag++) {
            double likeness = likeness(audio[0], noise, from, lag);
            if (likeness > best) {
                best = likeness;
                found = lag;
            }
        }
        require(
                found == latency,
                "it declares a latency of " + declared + " samples, but has " + (found - latency + declared));
    }

    private static double likeness(float[] output, float[] input, int from, int lag) {
        double cross = 0;
        double outputEnergy = Double.MIN_NORMAL;
        double inputEnergy = 0;
        for (int n = from; n < output.length; n++) {
            cross += output[n] * input[n - lag];
            outputEnergy += output[n] * output[n];
            inputEnergy += input[n - lag] * input[n - lag];
        }
        return Math.abs(cross) / Math.sqrt(outputEnergy * inputEnergy);
    }

    private boolean starts(int sideChannels) {
        try {
            engine(sideChannels);
            return true;
        } catch (IllegalArgumentException refusal) {
            return false;
        }
    }

    /** The JIT compiler's own work can allocate on this thread for a while, so one clean pass is enough. */
    private boolean settlesWithoutGarbage(Engine engine) {
        if (!Allocations.areCounted()) {
            throw new IllegalStateException(
                    "this JVM counts no allocation, so the contract cannot be checked; it needs the module"
                            + " jdk.management, with that count turned on");
        }
        float[][] input = bursts();
        float[][] output = new float[2][LENGTH];
        long start = System.nanoTime();
        do {
            engine.reset();
            long before = Allocations.ofThisThread();
            engine.process(input, side, output, 0, LENGTH);
            if (Allocations.ofThisThread() == before) {
                return true;
            }
        } while (System.nanoTime() - start < TimeUnit.SECONDS.toNanos(3));
        return false;
    }

    /** On the scalar kernel, which allocates nothing even before it is compiled. */
    private static StreamSettings settings(int sideChannels) {
        return StreamSettings.of(RATE, 2).withKernel(Kernel.SCALAR).withSideChannels(sideChannels);
    }

    private Engine engine() {
        return engine(1);
    }

    private Engine engine(int sideChannels) {
        return new Engine(
                Banks.preset(preset),
                settings(sideChannels),
                new EffectChain(Plugins.none().with(plugin)).add(effect));
    }

    private float[][] play(Engine engine, float[][] audio, IntSupplier sizes) {
        return play(engine, audio, side, sizes);
    }

    private float[][] play(Engine engine, float[][] audio, float @Nullable [][] sideAudio, IntSupplier sizes) {
        int done = 0;
        while (done < LENGTH) {
            int count = Math.min(sizes.getAsInt(), LENGTH - done);
            if (sideAudio == null) {
                engine.process(audio, audio, done, count);
            } else {
                engine.process(audio, sideAudio, audio, done, count);
            }
            done += count;
        }
        Faults faults = engine.faults();
        Throwable thrown = faults.firstException();
        require(thrown == null, thrown == null ? "" : "it throws " + Blame.describe(thrown));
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
