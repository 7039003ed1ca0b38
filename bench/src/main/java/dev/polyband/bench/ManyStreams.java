package dev.polyband.bench;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.io.PcmEngine;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Plugins;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Locale;
import java.util.Random;

/** What a server pays for each of 500 streams of 48 kHz, in packets of 20 ms. It prints one row of a table. */
public final class ManyStreams {
    private static final int STREAMS = 500;
    private static final int PACKET_FRAMES = 960;
    private static final double PACKET_NANOS = 20e6;
    private static final int ROUNDS = 50;

    private ManyStreams() {}

    /** Takes a bank, the channels and any effects. It needs a JVM that has run no stream yet. */
    public static void main(String[] args) throws IOException {
        Bank bank = Banks.load(args[0]);
        StreamSettings settings =
                StreamSettings.of(48_000, Integer.parseInt(args[1])).withMaxBlock(PACKET_FRAMES);
        String[] effects = Arrays.copyOfRange(args, 2, args.length);
        Plugins plugins = Plugins.installed();
        PcmEngine[] streams = new PcmEngine[STREAMS];
        long[] startNanos = new long[STREAMS];
        long heapWithOne = 0;
        for (int i = 0; i < STREAMS; i++) {
            long start = System.nanoTime();
            EffectChain chain = new EffectChain(plugins);
            for (String effect : effects) {
                chain.add(effect);
            }
            streams[i] = new PcmEngine(new Engine(bank, settings, chain), Encoding.S16, ByteOrder.LITTLE_ENDIAN);
            streams[i].warmUp();
            startNanos[i] = System.nanoTime() - start;
            heapWithOne = i == 0 ? liveHeap() : heapWithOne;
        }
        double bytes = (liveHeap() - heapWithOne) / (STREAMS - 1.0);
        Arrays.sort(startNanos, 2, STREAMS);
        System.out.printf(
                Locale.ROOT,
                "| `%s` | %d | %s | %.0f | %.1f | %.1f | %.0f | %.0f%% |%n",
                args[0],
                settings.channels(),
                effects.length == 0 ? "None" : "`" + String.join("`, `", effects) + "`",
                startNanos[0] / 1e6,
                startNanos[1] / 1e6,
                startNanos[STREAMS / 2] / 1e6,
                bytes / 1e3,
                100 * bestRoundNanos(streams) / PACKET_NANOS);
    }

    private static long liveHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }

    /** Returns the least processor time in which one thread gives every stream a packet. */
    private static long bestRoundNanos(PcmEngine[] streams) {
        byte[] input = new byte[PACKET_FRAMES * streams[0].frameBytes()];
        new Random(1).nextBytes(input);
        for (int high = 1; high < input.length; high += 2) {
            input[high] = (byte) (input[high] >> 3);
        }
        byte[] output = new byte[input.length];
        long best = Long.MAX_VALUE;
        for (int round = 0; round < ROUNDS; round++) {
            long start = ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
            for (PcmEngine stream : streams) {
                stream.process(input, 0, output, 0, input.length);
            }
            best = Math.min(best, ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() - start);
        }
        return best;
    }
}
