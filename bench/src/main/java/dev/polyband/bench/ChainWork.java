package dev.polyband.bench;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** A low cut, a compressor and the denoiser with their bank, on bursts of noise that keep all three at work. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 2)
@Measurement(iterations = 40, time = 20, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields in.
public class ChainWork {
    private static final int RATE_HZ = 48_000;

    @Param("live")
    public String bank;

    @Param("128")
    public int block;

    @Param("2")
    public int channels;

    private float[][] input;
    private float[][] output;
    private Engine engine;
    private int position;

    @Setup
    public void prepare() throws IOException {
        Random random = new Random(1);
        input = new float[channels][RATE_HZ];
        output = new float[channels][RATE_HZ];
        for (float[] channel : input) {
            for (int n = 0; n < RATE_HZ; n++) {
                channel[n] = (random.nextFloat() - 0.5f) * (n % (RATE_HZ / 4) < RATE_HZ / 6 ? 1 : 0.02f);
            }
        }
        engine = new Engine(
                Banks.load(bank),
                StreamSettings.of(RATE_HZ, channels).withMaxBlock(block),
                EffectChain.of("eq:40=-24,80=0", "compress", "denoise"));
        engine.warmUp();
    }

    @Benchmark
    public void chain() {
        position = position + 2 * block > RATE_HZ ? 0 : position + block;
        engine.process(input, output, position, block);
    }
}
