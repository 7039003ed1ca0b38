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
import org.openjdk.jmh.infra.BenchmarkParams;

/** The voice effects with their bank, at 16 kHz, on the kind of signal that bench/peers/speex.c takes. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 3)
@Measurement(iterations = 40, time = 20, timeUnit = TimeUnit.MILLISECONDS)
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init") // JMH fills the fields in.
public class VoiceWork {
    private static final int RATE_HZ = 16_000;
    private static final int LENGTH = 4 * RATE_HZ;
    private static final int ECHO_DELAY = 160;

    @Param("oversampled-256")
    public String bank;

    @Param("256")
    public int block;

    private final float[][] far = new float[1][LENGTH];
    private final float[][] microphone = new float[1][LENGTH];
    private final float[][] output = new float[1][LENGTH];
    private Engine engine;
    private int position;

    @Setup
    public void prepare(BenchmarkParams run) throws IOException {
        Random random = new Random(1);
        for (int n = 0; n < LENGTH; n++) {
            far[0][n] = (random.nextFloat() - 0.5f) * (n % (RATE_HZ / 4) < RATE_HZ / 6 ? 0.25f : 0.0125f);
            microphone[0][(n + ECHO_DELAY) % LENGTH] = far[0][n] / 2 + (random.nextFloat() - 0.5f) / 1000;
        }
        boolean echo = run.getBenchmark().endsWith("aec");
        StreamSettings settings =
                StreamSettings.of(RATE_HZ, 1).withMaxBlock(block).withSideChannels(echo ? 1 : 0);
        engine = new Engine(Banks.load(bank), settings, EffectChain.of(echo ? "aec" : "denoise"));
        engine.warmUp();
    }

    @Benchmark
    public void denoise() {
        engine.process(microphone, output, advance(), block);
    }

    @Benchmark
    public void aec() {
        engine.process(microphone, far, output, advance(), block);
    }

    private int advance() {
        position = position + 2 * block > LENGTH ? 0 : position + block;
        return position;
    }
}
