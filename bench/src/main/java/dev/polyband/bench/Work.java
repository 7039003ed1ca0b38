package dev.polyband.bench;

import dev.polyband.Analyzer;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.Synthesizer;
import dev.polyband.io.Banks;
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

/** The JMH benchmarks of the kernels. Each call takes one block of mono noise through the public API, with bounds checks on. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Fork(1)
@Warmup(iterations = 1, time = 500, timeUnit = TimeUnit.MILLISECONDS)
// Many short slices, so that their median tells the code's cost from the neighbours'.
@Measurement(iterations = 40, time = 20, timeUnit = TimeUnit.MILLISECONDS)
@SuppressWarnings("NullAway.Init") // JMH fills the fields in.
public class Work {
    /** The audio, and the bank's file. */
    @State(Scope.Thread)
    public static class Signal {
        @Param("cosine-32")
        public String bank;

        @Param("VECTOR")
        public Kernel kernel;

        @Param("256")
        public int block;

        float[][] input;
        float[][] output;

        @Setup
        public void prepare() {
            input = new float[1][block];
            output = new float[1][block];
            Random random = new Random(1);
            for (int n = 0; n < block; n++) {
                input[0][n] = random.nextFloat() - 0.5f;
            }
        }

        StreamSettings settings() {
            return StreamSettings.of(48_000, 1).withMaxBlock(block).withKernel(kernel);
        }
    }

    /** An engine with no effect. */
    @State(Scope.Thread)
    public static class Whole {
        Engine engine;

        @Setup
        public void prepare(Signal signal) throws IOException {
            engine = new Engine(Banks.load(signal.bank), signal.settings());
            engine.warmUp();
        }
    }

    /** A synthesizer alone. */
    @State(Scope.Thread)
    public static class Half {
        Synthesizer synthesizer;
        Subbands bands;

        @Setup
        public void prepare(Signal signal) throws IOException {
            Bank bank = Banks.load(signal.bank);
            new Engine(bank, signal.settings()).warmUp();
            Analyzer analyzer = bank.analyzer(signal.settings());
            for (int n = 0; n <= bank.delaySamples(); n += signal.block) {
                bands = analyzer.analyze(signal.input, 0, signal.block);
            }
            synthesizer = bank.synthesizer(signal.settings());
        }
    }

    /** The peers that are in Java. */
    @State(Scope.Thread)
    public static class Peers {
        DirectForm direct;
        final OverlapAdd overlapAdd = new OverlapAdd();

        @Setup
        public void prepare(Signal signal) throws IOException {
            direct = new DirectForm(Banks.load(signal.bank), signal.block);
        }
    }

    @Benchmark
    public void roundTrip(Signal signal, Whole whole) {
        whole.engine.process(signal.input, signal.output, 0, signal.block);
    }

    @Benchmark
    public void synthesis(Signal signal, Half half) {
        half.synthesizer.synthesize(half.bands, signal.output, 0);
    }

    @Benchmark
    public void directForm(Signal signal, Peers peers) {
        peers.direct.process(signal.input[0], signal.output[0]);
    }

    @Benchmark
    public void tarsos(Signal signal, Peers peers) {
        peers.overlapAdd.process(signal.input[0], signal.output[0]);
    }
}
