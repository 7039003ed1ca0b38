package dev.polyband.bench;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** What refitting a curve and running effects cost, in processor time of the one thread. It prints two tables. */
public final class EffectCosts {
    private static final List<String> BANKS = List.of("default", "live", "live-3ms");
    private static final List<String> CURVES =
            List.of("40=-24,80=0", "60=6,150=0,250=-6,400=0", "900=0,1000=-18,1100=0");
    private static final List<String> EFFECTS =
            List.of("eq:40=-24,80=0", "dehum", "compress", "compress:to=150", "compress:side=on", "vocode");
    private static final int RATE = 48_000;
    private static final int BLOCK = 128;
    private static final int RANDOM_CURVES = 100;
    private static final int ROUNDS = 12;

    private EffectCosts() {}

    public static void main(String[] args) {
        heading("Refit, ms");
        List<String> random = randomCurves();
        List<double[]> times = BANKS.stream().map(bank -> refits(bank, random)).toList();
        for (String curve : CURVES) {
            row("`" + curve + "`", BANKS.stream().mapToDouble(bank -> refits(bank, List.of(curve))[0]));
        }
        row("Random curves, the median", times.stream().mapToDouble(sorted -> sorted[RANDOM_CURVES / 2]));
        row(
                "Random curves, the 95th percentile",
                times.stream().mapToDouble(sorted -> sorted[RANDOM_CURVES * 95 / 100 - 1]));
        row("Random curves, the slowest", times.stream().mapToDouble(sorted -> sorted[RANDOM_CURVES - 1]));
        System.out.println();
        heading("Cost over that of the bare bank");
        row(
                "The bare bank, in ns a sample",
                BANKS.stream().mapToDouble(bank -> nanosASample(List.of(engine(bank)))[0]));
        row("A complex gain, by `multiply`", BANKS.stream().mapToDouble(bank -> ratio(bank, new Turn())));
        for (String effect : EFFECTS) {
            row("`" + effect + "`", BANKS.stream().mapToDouble(bank -> ratio(bank, EffectChain.of(effect))));
        }
    }

    private static void heading(String title) {
        System.out.println("| " + title + " | `" + String.join("` | `", BANKS) + "` |\n|---|---|---|---|");
    }

    private static void row(String name, DoubleStream values) {
        System.out.println(values.mapToObj(value -> String.format(Locale.ROOT, "%.1f", value))
                .collect(Collectors.joining(" | ", "| " + name + " | ", " |")));
    }

    private static long now() {
        return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
    }

    /** Up to 13 points, a sixth of an octave and 30 Hz apart or more, with steps of up to 24 dB. */
    private static List<String> randomCurves() {
        Random random = new Random(1);
        List<String> curves = new ArrayList<>();
        while (curves.size() < RANDOM_CURVES) {
            List<String> points = new ArrayList<>();
            double hz = 20 * Math.pow(2, 6 * random.nextDouble());
            int db = 0;
            for (int left = 2 + random.nextInt(12); left > 0 && hz < 22_000; left--) {
                db = Math.max(-24, Math.min(24, db + random.nextInt(49) - 24));
                points.add(Math.round(hz) + "=" + db);
                hz = Math.max(hz * 1.1225, hz + 30)
                        * (random.nextBoolean() ? 1 : Math.pow(2, 1.5 * random.nextDouble()));
            }
            curves.add(String.join(",", points));
        }
        return curves;
    }

    /** Returns each curve's best of three whole changes of a running chain, in rising order. */
    private static double[] refits(String bank, List<String> curves) {
        EffectChain chain = EffectChain.of("eq:1k=0");
        Engine engine =
                new Engine(Banks.preset(bank), StreamSettings.of(RATE, 2).withMaxBlock(BLOCK), chain);
        double[] best = new double[curves.size()];
        Arrays.fill(best, Double.POSITIVE_INFINITY);
        for (int i = 0; i < 3 * best.length; i++) {
            chain.set("eq:1k=0");
            long start = now();
            chain.set("eq:" + curves.get(i % best.length));
            best[i % best.length] = Math.min(best[i % best.length], (now() - start) / 1e6);
        }
        engine.release();
        Arrays.sort(best);
        return best;
    }

    private static Engine engine(String bank, SubbandProcessor... hooks) {
        boolean side = hooks.length > 0 && hooks[0].toString().matches(".*(side=on|vocode).*");
        Engine engine = new Engine(
                Banks.preset(bank),
                StreamSettings.of(RATE, 2).withMaxBlock(BLOCK).withSideChannels(side ? 1 : 0),
                hooks);
        engine.warmUp();
        return engine;
    }

    private static double ratio(String bank, SubbandProcessor hook) {
        double[] costs = nanosASample(List.of(engine(bank, hook), engine(bank)));
        return costs[0] / costs[1];
    }

    /** Times the engines in turn on a second of noise, and returns the best round of each. */
    private static double[] nanosASample(List<Engine> engines) {
        Random random = new Random(1);
        float[] noise = new float[RATE];
        for (int n = 0; n < RATE; n++) {
            noise[n] = random.nextFloat() - 0.5f;
        }
        float[][] output = new float[2][RATE];
        double[] best = new double[engines.size()];
        Arrays.fill(best, Double.POSITIVE_INFINITY);
        for (int i = 0; i < ROUNDS * best.length; i++) {
            Engine engine = engines.get(i % best.length);
            float[][] side =
                    Collections.nCopies(engine.settings().sideChannels(), noise).toArray(new float[0][]);
            long start = now();
            engine.process(new float[][] {noise, noise}, side, output, 0, RATE);
            best[i % best.length] = Math.min(best[i % best.length], (now() - start) / (2.0 * RATE));
        }
        return best;
    }

    private static final class Turn implements SubbandProcessor {
        private float[] parts = {};

        @Override
        public void prepare(SubbandLayout layout) {
            parts = new float[layout.bands().size()];
            Arrays.fill(parts, 0.7f);
        }

        @Override
        public void process(Subbands block) {
            block.multiply(parts, parts);
        }
    }
}
