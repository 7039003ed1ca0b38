package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.polyband.internal.Allocations;
import dev.polyband.io.Banks;
import dev.polyband.testing.Needs;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class WarmUpTest {
    /** What the JVM may allocate of its own, as string literals. A cold stream allocates megabytes. */
    private static final long JVM_BYTES = 2000;

    /** A later engine hears at most three rounds of 59 frames, in a few blocks each. */
    private static final int FEW_BLOCKS = 20;

    private static class Counter implements SubbandProcessor {
        int blocks;

        @Override
        public void process(Subbands block) {
            blocks++;
        }
    }

    /** Warms something up in a given way, and prints what its first second of audio then allocates. */
    public static void main(String[] args) throws Exception {
        Bank bank = Banks.preset(args[1]);
        StreamSettings settings = StreamSettings.of(48_000, 1).withKernel(Kernel.VECTOR);
        Engine engine = new Engine(bank, settings);
        Analyzer analyzer = bank.analyzer(settings);
        Synthesizer synthesizer = bank.synthesizer(settings);
        float[][] audio = Signals.noise(1, 480, 1);
        Runnable block = () -> engine.process(audio);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        switch (args[0]) {
            case "analyzer" -> {
                analyzer.warmUp();
                block = () -> analyzer.analyze(audio, 0, 480);
            }
            case "synthesizer" -> {
                synthesizer.warmUp();
                block = () -> synthesizer.synthesize(synthesizer.nextBlock(480), audio, 0);
            }
            case "virtual" -> {
                Runnable warmUp = engine::warmUp;
                ((Thread) Thread.class
                                .getMethod("startVirtualThread", Runnable.class)
                                .invoke(null, warmUp))
                        .join();
            }
            case "uncounted" -> {
                threads.setThreadAllocatedMemoryEnabled(false);
                engine.warmUp();
                threads.setThreadAllocatedMemoryEnabled(true);
            }
            default -> throw new IllegalArgumentException(args[0]);
        }
        long before = Allocations.ofThisThread();
        for (int i = 0; i < 100; i++) {
            block.run();
        }
        System.out.println(Allocations.ofThisThread() - before);
    }

    private static long garbageAfter(Jvm jvm, String way, String preset) throws Exception {
        Needs.that(Kernel.whyNoVector().isEmpty(), "the vector kernel");
        return Long.parseLong(jvm.run(WarmUpTest.class, way, preset).get(0));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"live", "octave"})
    void anAnalyzerOrASynthesizerWarmsUpAlone(String preset) throws Exception {
        Jvm jvm = Jvm.with(Jvm.VECTOR_MODULE);
        assertThat(garbageAfter(jvm, "analyzer", preset)).isLessThan(JVM_BYTES);
        assertThat(garbageAfter(jvm, "synthesizer", preset)).isLessThan(JVM_BYTES);
    }

    @Tag("slow")
    @Test
    void aVirtualThreadReturnsWarm() throws Exception {
        assertThat(garbageAfter(Jvm.withVirtualThreads(Jvm.VECTOR_MODULE), "virtual", "default"))
                .isLessThan(JVM_BYTES);
    }

    @Tag("slow")
    @Test
    void soDoesAJvmThatCountsNoAllocation() throws Exception {
        assertThat(garbageAfter(Jvm.with(Jvm.VECTOR_MODULE), "uncounted", "default"))
                .isLessThan(JVM_BYTES);
    }

    private static int blocksToWarmUp(Bank bank, StreamSettings settings, Counter counter) {
        new Engine(bank, settings, counter).warmUp();
        return counter.blocks;
    }

    @ParameterizedTest
    @EnumSource(names = {"VECTOR", "SCALAR"})
    void aShapeIsWarmedUpOnce(Kernel kernel) {
        StreamSettings settings = Signals.settings(1, kernel);
        Bank bank = Signals.randomBank(36, 2, 150, 149);
        int first = blocksToWarmUp(bank, settings, new Counter());
        System.gc();
        Bank alike = Signals.randomBank(36, 2, 150, 149);

        assertThat(blocksToWarmUp(alike, settings, new Counter())).isBetween(1, FEW_BLOCKS);
        assertThat(blocksToWarmUp(bank, settings, new Counter())).isBetween(1, FEW_BLOCKS);
        assertThat(first).isGreaterThan(FEW_BLOCKS);
    }

    @Test
    void anotherBankOrHookIsAnotherShape() {
        StreamSettings settings = Signals.settings(1, Kernel.SCALAR);
        Bank bank = Signals.randomBank(6, 2, 50, 49);
        blocksToWarmUp(bank, settings, new Counter());

        assertThat(blocksToWarmUp(bank, settings, new Counter() {})).isGreaterThan(FEW_BLOCKS);
        assertThat(blocksToWarmUp(Signals.randomBank(7, 2, 50, 49), settings, new Counter()))
                .isGreaterThan(FEW_BLOCKS);
    }

    @Test
    void enginesThatStartTogetherWaitForOne() throws Exception {
        Bank bank = Signals.randomBank(9, 2, 50, 49);
        Callable<Integer> start = () -> blocksToWarmUp(bank, Signals.settings(1, Kernel.SCALAR), new Counter());
        ExecutorService pool = Executors.newFixedThreadPool(8);
        List<Future<Integer>> starts =
                pool.invokeAll(Stream.generate(() -> start).limit(8).toList());
        pool.shutdown();
        int full = 0;
        for (Future<Integer> blocks : starts) {
            full += blocks.get() > FEW_BLOCKS ? 1 : 0;
        }
        assertThat(full).isOne();
    }

    @Test
    void aWarmUpThatFailsLeavesTheShapeCold() {
        class Fragile extends Counter {
            boolean broken;

            @Override
            public void reset() {
                if (broken) {
                    throw new ArithmeticException("my fault");
                }
            }
        }
        Bank bank = Signals.randomBank(5, 2, 50, 49);
        StreamSettings settings = Signals.settings(1, Kernel.SCALAR);
        Fragile fragile = new Fragile();
        fragile.broken = true;

        assertThatThrownBy(() -> blocksToWarmUp(bank, settings, fragile)).hasMessage("my fault");
        assertThat(blocksToWarmUp(bank, settings, new Fragile())).isGreaterThan(FEW_BLOCKS);
    }
}
