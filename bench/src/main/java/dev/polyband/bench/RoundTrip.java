package dev.polyband.bench;

import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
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

/** Analysis and synthesis of one block of one channel of noise, through the public API, with bounds checks on. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
@Warmup(iterations = 2, time = 500, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = RoundTrip.SLICES, time = RoundTrip.SLICE_MS, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH fills the fields in.
public class RoundTrip {
    /** Many short slices, so that their best and their median tell the code's cost from the neighbours'. */
    static final int SLICES = 50;

    static final int SLICE_MS = 20;

    @Param("cosine-32")
    public String bank;

    @Param("VECTOR")
    public Kernel kernel;

    @Param("256")
    public int block;

    private Engine engine;
    private float[][] input;
    private float[][] output;

    @Setup
    public void prepare() {
        engine = new Engine(
                Banks.preset(bank),
                StreamSettings.of(48_000, 1).withMaxBlock(block).withKernel(kernel));
        engine.warmUp();
        input = new float[1][block];
        output = new float[1][block];
        Random random = new Random(1);
        for (int n = 0; n < block; n++) {
            input[0][n] = random.nextFloat() - 0.5f;
        }
    }

    @Benchmark
    public float[][] block() {
        engine.process(input, output, 0, block);
        return output;
    }
}
