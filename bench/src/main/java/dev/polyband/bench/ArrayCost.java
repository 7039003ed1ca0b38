package dev.polyband.bench;

import dev.polyband.Analyzer;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.Random;

/** What bench/arrays.py does, as a Java program would do it: from arrays to new arrays, with a stream of its own for each call. */
public final class ArrayCost {
    private static final StreamSettings SETTINGS = StreamSettings.of(48_000, 2).withMaxBlock(4096);
    private static final int FRAMES = 480_000;

    private ArrayCost() {}

    public static void main(String[] args) {
        Random random = new Random(1);
        float[][] noise = new float[2][FRAMES];
        for (int n = 0; n < 2 * FRAMES; n++) {
            noise[n % 2][n / 2] = random.nextFloat() - 0.5f;
        }
        Runnable call =
                args[0].equals("analyze") ? () -> analyze(Banks.preset(args[1]), noise) : () -> process(args[1], noise);
        long warm = System.nanoTime() + 3_000_000_000L;
        for (int timed = 0; timed < 40; ) {
            long start = System.nanoTime();
            call.run();
            if (start > warm) {
                System.out.println((double) (System.nanoTime() - start) / (2 * FRAMES));
                timed++;
            }
        }
    }

    /** Returns the real and the imaginary parts by channel and frame, which is the quickest way out of a uniform bank. */
    private static float[][][][] analyze(Bank bank, float[][] audio) {
        Analyzer analyzer = bank.analyzer(SETTINGS);
        int decimation = bank.bands(1).get(0).decimation();
        int frames = (FRAMES + decimation - 1) / decimation;
        boolean complex = bank.bands(1).get(1).complex();
        float[][][][] parts = new float[complex ? 2 : 1][audio.length][frames][bank.bandCount()];
        float[] unused = new float[bank.bandCount()];
        for (int start = 0; start < FRAMES; start += SETTINGS.maxBlock()) {
            Subbands block = analyzer.analyze(audio, start, Math.min(SETTINGS.maxBlock(), FRAMES - start));
            for (int c = 0; c < audio.length; c++) {
                for (int i = 0, at = start / decimation; i < block.frames(); i++, at++) {
                    block.read(c, i, parts[0][c][at], complex ? parts[1][c][at] : unused);
                }
            }
        }
        return parts;
    }

    private static float[][] process(String effect, float[][] audio) {
        EffectChain chain = EffectChain.of(effect);
        Bank bank = Banks.preset(Banks.presetNameFor(SETTINGS.sampleRateHz(), chain.bandWidthHz()));
        return new Engine(bank, SETTINGS.withOffline(true), chain).render(audio);
    }
}
