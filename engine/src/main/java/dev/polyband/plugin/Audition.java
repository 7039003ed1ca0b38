package dev.polyband.plugin;

import dev.polyband.Engine;
import dev.polyband.Faults;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.internal.stream.Layout;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.io.Serializable;
import java.lang.management.ManagementFactory;
import java.util.Optional;
import java.util.SplittableRandom;

/** Plays silence and noise through a chain, on a stream like one that runs elsewhere. */
record Audition(String bankJson, double rateHz, int channels, int channelMask, int sideChannels, int maxBlock)
        implements Serializable {
    private static final double SECONDS = 2;
    private static final double[] LEVELS = {0, 0.1, 1, 1e-5, 0, 0.01};
    private static final double LEVEL_SECONDS = 0.04;

    /** A costly effect is heard for less long. */
    private static final double MOST_CPU_SECONDS = 0.5;

    /** How many times slower than real time is hopeless, although this JVM is the slower one. */
    private static final double HOPELESS_LOAD = 5;

    static Audition like(Optional<Layout> running) {
        return running.filter(stream -> !stream.isAudio())
                .map(stream -> new Audition(
                        Banks.toJson(stream.bank()),
                        stream.sampleRateHz(),
                        stream.channels(),
                        stream.channelMask(),
                        stream.sideChannels(),
                        stream.maxBlock()))
                .orElseGet(() -> new Audition(Banks.toJson(Banks.preset("live")), 48_000, 2, 0, 1, 128));
    }

    /** Stops at the first fault. */
    Faults play(EffectChain chain) throws IOException {
        StreamSettings settings = StreamSettings.of(rateHz, channels)
                .withChannelMask(channelMask)
                .withSideChannels(sideChannels)
                .withMaxBlock(maxBlock)
                .withKernel(Kernel.SCALAR);
        Engine engine = new Engine(Banks.fromJson(bankJson), settings, chain);
        float[][] audio = new float[channels][maxBlock];
        float[][] side = new float[sideChannels][maxBlock];
        SplittableRandom random = new SplittableRandom(1);
        double start = cpuSeconds();
        double used = 0;
        long done = 0;
        while (done < SECONDS * rateHz
                && used < MOST_CPU_SECONDS
                && engine.faults().total() == 0) {
            int length = random.nextBoolean() ? maxBlock : 1 + random.nextInt(maxBlock);
            double level = LEVELS[(int) (done / rateHz / LEVEL_SECONDS) % LEVELS.length];
            fill(audio, level, random);
            fill(side, level, random);
            if (sideChannels > 0) {
                engine.process(audio, side, audio, 0, length);
            } else {
                engine.process(audio, audio, 0, length);
            }
            done += length;
            used = cpuSeconds() - start;
        }
        if (used >= MOST_CPU_SECONDS && used > HOPELESS_LOAD * done / rateHz) {
            throw new IOException(chain.effects().get(0) + " is far too slow to keep up with the sound");
        }
        return engine.faults();
    }

    private static double cpuSeconds() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
    }

    private static void fill(float[][] audio, double level, SplittableRandom random) {
        for (float[] channel : audio) {
            for (int n = 0; n < channel.length; n++) {
                channel[n] = (float) (level * random.nextDouble(-1, 1));
            }
        }
    }
}
