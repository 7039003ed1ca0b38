package dev.polyband.effects;

import dev.polyband.Engine;
import dev.polyband.Fft;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Plays test signals through effects, and measures what comes out. */
public final class Rig {
    static final int RATE = 48_000;

    /** A sine's level in dBFS, and that of all else. */
    record Heard(double db, double restDb) {}

    private Rig() {}

    static float[] tone(double hz, double db, double seconds) {
        return tone(hz, seconds, RATE, t -> db);
    }

    static float[] tone(double hz, double seconds, int rate, DoubleUnaryOperator dbByTime) {
        float[] tone = new float[(int) (seconds * rate)];
        for (int n = 0; n < tone.length; n++) {
            tone[n] = (float) (Math.pow(10, dbByTime.applyAsDouble((double) n / rate) / 20)
                    * Math.sin(2 * Math.PI * hz * n / rate));
        }
        return tone;
    }

    static float[] noise(double db, double seconds, long seed) {
        Random random = new Random(seed);
        float[] noise = new float[(int) (seconds * RATE)];
        for (int n = 0; n < noise.length; n++) {
            noise[n] = (float) (Math.pow(10, db / 20) * Math.sqrt(0.5) * random.nextGaussian());
        }
        return noise;
    }

    static Engine engine(String preset, int channels, EffectChain chain) {
        return new Engine(Banks.preset(preset), StreamSettings.of(RATE, channels), chain);
    }

    static float[] render(String preset, String effect, float[] input) {
        return engine(preset, 1, EffectChain.of(effect)).render(input)[0];
    }

    /** Fits a sine of any phase between two times. */
    static Heard hear(float[] x, int rate, double hz, double from, double to) {
        double cc = 0, cs = 0, ss = 0, xc = 0, xs = 0, xx = 0;
        for (int n = (int) (from * rate); n < (int) (to * rate); n++) {
            double c = Math.cos(2 * Math.PI * hz * n / rate);
            double s = Math.sin(2 * Math.PI * hz * n / rate);
            cc += c * c;
            cs += c * s;
            ss += s * s;
            xc += x[n] * c;
            xs += x[n] * s;
            xx += (double) x[n] * x[n];
        }
        double a = (xc * ss - xs * cs) / (cc * ss - cs * cs);
        double b = (xs * cc - xc * cs) / (cc * ss - cs * cs);
        return new Heard(
                10 * Math.log10(a * a + b * b),
                10 * Math.log10(2 * Math.abs(xx - a * xc - b * xs) / ((to - from) * rate)));
    }

    static double toneDb(float[] x, double hz, double from, double to) {
        return hear(x, RATE, hz, from, to).db();
    }

    /** Returns the level between two times, where a full-scale sine has 0. */
    static double levelDb(float[] x, double from, double to) {
        return 10
                * Math.log10(2
                        * IntStream.range((int) (from * RATE), (int) (to * RATE))
                                .mapToDouble(n -> Math.pow(x[n], 2))
                                .average()
                                .orElseThrow());
    }

    public static List<String> warnings(String preset, String effect) {
        List<String> warnings = new ArrayList<>();
        engine(preset, 1, EffectChain.of(effect).onWarning(warnings::add));
        return warnings;
    }

    static float[] sum(float[]... signals) {
        float[] sum = new float[signals[0].length];
        for (float[] signal : signals) {
            for (int n = 0; n < sum.length; n++) {
                sum[n] += signal[n];
            }
        }
        return sum;
    }

    /** Returns a mono engine with a mono side input, and fails on any warning. */
    public static Engine sideEngine(String preset, boolean offline, String effect) {
        return new Engine(
                Banks.preset(preset),
                StreamSettings.of(RATE, 1).withSideChannels(1).withOffline(offline),
                EffectChain.of(effect).onWarning(warning -> {
                    throw new AssertionError(preset + " " + effect + ": " + warning);
                }));
    }

    /**
     * Returns the gain in dB by frequency of one channel of a linear engine. It averages the responses to two impulses half a
     * frame apart, in which the nearest aliases cancel, since those are not a tone's gain.
     */
    public static DoubleUnaryOperator response(Engine engine, String preset, int channel) {
        int size = 1 << 17;
        double[] sum = new double[size];
        for (int shift : new int[] {0, Banks.preset(preset).bands(RATE).get(0).decimation() / 2}) {
            float[][] audio = new float[engine.settings().channels()][size + shift];
            audio[channel][shift] = 1;
            engine.reset();
            engine.process(audio);
            Arrays.setAll(sum, n -> sum[n] + audio[channel][n + shift] / 2.0);
        }
        double[] spectrum = IntStream.range(0, 2 * size)
                .mapToDouble(i -> i % 2 == 0 ? sum[i / 2] : 0)
                .toArray();
        Fft.forward(spectrum);
        return hz -> {
            int bin = 2 * (int) Math.round(hz * size / engine.settings().sampleRateHz());
            return 20 * Math.log10(Math.hypot(spectrum[bin], spectrum[bin + 1]));
        };
    }

    /** Returns frequencies from 20 Hz up that lie on the bins of {@link #response}. */
    public static DoubleStream frequencies(double rate) {
        double binHz = rate / (1 << 17);
        return IntStream.iterate((int) Math.ceil(20 / binHz), bin -> bin < 1 << 16, bin -> bin + 1 + bin / 2000)
                .mapToDouble(bin -> bin * binHz);
    }
}
