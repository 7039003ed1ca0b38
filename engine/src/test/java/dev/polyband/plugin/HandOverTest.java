package dev.polyband.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Analyzer;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.Signals;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.Banks;
import dev.polyband.io.FileJob;
import dev.polyband.testing.Await;
import dev.polyband.testing.Needs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A chain as it passes between threads, and between engines. */
@Timeout(120)
class HandOverTest {
    private static final Bank BANK = Banks.preset("live");
    private static final StreamSettings MONO = StreamSettings.of(48_000, 1).withKernel(Kernel.SCALAR);

    private final EffectChain chain = new EffectChain(Plugins.none());
    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void endThreads() {
        threads.shutdownNow();
    }

    /** Halves the sound, and counts each breach of a processor's life cycle. */
    private static final class Witness implements SubbandProcessor {
        final AtomicInteger prepared = new AtomicInteger();
        final AtomicInteger breaches = new AtomicInteger();
        final AtomicInteger inside = new AtomicInteger();
        long last = -1;
        long expected = -1;
        int blocks;

        private void alone(Runnable work) {
            breaches.addAndGet(inside.getAndIncrement());
            work.run();
            inside.decrementAndGet();
        }

        @Override
        public void prepare(SubbandLayout layout) {
            alone(prepared::incrementAndGet);
        }

        /** It must hear each block once, and be reset wherever it has missed some. */
        @Override
        public void process(Subbands block) {
            alone(() -> {
                long position = block.audioPosition();
                if (prepared.get() == 0 || position == last || (expected >= 0 && position != expected)) {
                    breaches.incrementAndGet();
                }
                last = position;
                expected = position + block.audioLength();
                blocks++;
                IntStream.range(0, block.bandCount()).forEach(band -> block.scale(band, 0.5f));
            });
        }

        @Override
        public void reset() {
            alone(() -> expected = -1);
        }
    }

    private static float[] run(Engine engine, float[] audio) {
        for (int at = 0; at < audio.length; at += 480) {
            engine.process(new float[][] {audio}, new float[][] {audio}, at, 480);
        }
        return audio;
    }

    private static float[] constant(int length) {
        float[] ones = new float[length];
        Arrays.fill(ones, 1);
        return ones;
    }

    @Test
    void aHookThatIsRemovedAndAddedAgainRunsOnceABlockAndMakesNoStep() {
        Witness hook = new Witness();
        Engine engine = new Engine(BANK, MONO, chain.add("mine", hook));
        run(engine, constant(4800));
        chain.remove("mine");
        chain.add("mine", hook);
        float[] output = run(engine, constant(9600));

        assertThat(hook.breaches).hasValue(0);
        assertThat(hook.prepared).hasValue(1);
        assertThat(output[9599]).isBetween(0.499f, 0.501f);
        for (int n = 1; n < output.length; n++) {
            assertThat(Math.abs(output[n] - output[n - 1])).isLessThan(0.002f);
        }
    }

    @Test
    void aHookThatReturnsLaterIsResetAndInAnotherStreamIsPreparedAgain() {
        Witness hook = new Witness();
        Engine engine = new Engine(BANK, MONO, chain.add("mine", hook));
        run(engine, constant(4800));
        chain.clear();
        run(engine, constant(9600));
        chain.add("again", hook);

        assertThat(run(engine, constant(9600))[9599]).isBetween(0.499f, 0.501f);
        assertThat(hook.breaches).hasValue(0);
        engine.release();
        new Engine(BANK, MONO, chain).render(constant(480));
        assertThat(hook.prepared).hasValue(2);
    }

    @Test
    void hooksKeepTheirLifeCycleWhileSeveralThreadsChangeTheChain() throws Exception {
        Engine engine = new Engine(BANK, MONO, chain);
        List<Witness> hooks = List.of(new Witness(), new Witness(), new Witness());
        AtomicLong blocks = new AtomicLong();
        List<Future<?>> hands = new ArrayList<>();
        for (int i = 0; i < hooks.size(); i++) {
            String name = "hook" + (char) ('a' + i);
            Witness hook = hooks.get(i);
            Random random = new Random(i);
            hands.add(threads.submit(() -> {
                while (blocks.get() < 5000) {
                    chain.add(name, hook);
                    chain.set(name + ":mix=0." + random.nextInt(10));
                    chain.setBypass(random.nextBoolean());
                    long last = blocks.get() + random.nextInt(3);
                    Await.until("those blocks have run", () -> blocks.get() >= last);
                    chain.remove(name);
                }
                chain.add(name, hook);
                chain.setBypass(false);
            }));
        }
        while (!hands.stream().allMatch(Future::isDone)) {
            run(engine, constant(480));
            blocks.incrementAndGet();
            LockSupport.parkNanos(1000); // The audio thread's pace, which gives the others their turns.
        }
        for (Future<?> hand : hands) {
            hand.get();
        }

        assertThat(run(engine, constant(14_400))[14_399]).isBetween(0.124f, 0.126f);
        assertThat(engine.faults().total()).isZero();
        assertThat(hooks).allSatisfy(hook -> {
            assertThat(hook.breaches).hasValue(0);
            assertThat(hook.prepared).hasValue(1);
            assertThat(hook.blocks).isGreaterThan(100);
        });
    }

    @Test
    void aSecondEngineIsRefusedAndTheFirstGoesOn() {
        Engine first = new Engine(BANK, MONO, chain.add("mine", new Witness()));
        assertThatThrownBy(() -> new Engine(BANK, MONO, chain)).hasMessageContaining("already serves another engine");
        run(first, constant(480));
        assertThatThrownBy(() -> new Engine(BANK, MONO, SubbandProcessor.chain(List.of(chain))))
                .isInstanceOf(IllegalStateException.class);

        assertThat(run(first, constant(960))[959]).isBetween(0.499f, 0.501f);
        assertThat(first.faults().total()).isZero();
    }

    @Test
    void aChainCannotStandTwiceInOneEngine() {
        assertThatThrownBy(() -> new Engine(BANK, MONO, chain, chain)).hasMessageContaining("in the engine already");
        assertThat(run(new Engine(BANK, MONO, chain), constant(960))[959]).isNotZero();
    }

    @Test
    void aJobTellsTheWarningsOfAChainThatHasNoListener(@TempDir Path folder) throws Exception {
        chain.add("mine", new Witness()).set("mine:from=30k");
        FileJob job = new FileJob(Needs.ROOT.resolve("testdata/chord.wav"), folder.resolve("a.wav"))
                .bank(BANK)
                .add(chain);
        assertThat(job.run().warnings()).singleElement().asString().startsWith("mine: ");
        chain.onWarning(heard -> {});
        assertThat(job.run().warnings()).isEmpty();
    }

    @Test
    void aChainMovesOnFromAnEngineThatHasEndedWhichThenCannotGoOn() {
        chain.add("mine", block -> block.scale(3, 0));
        float[] noise = Signals.noise(1, 1000, 1)[0];
        Engine rendered = new Engine(BANK, MONO, chain);
        float[] expected = rendered.render(noise)[0];
        Engine flushed = new Engine(BANK, MONO, chain);
        flushed.flush(new float[1][flushed.latencySamples()], 0);
        Engine released = new Engine(BANK, MONO, chain);
        released.release();

        assertThat(new Engine(BANK, MONO, chain).render(noise)[0]).isEqualTo(expected);
        for (Engine old : List.of(rendered, flushed, released)) {
            assertThatThrownBy(() -> old.process(noise)).hasMessageContaining("now serves another engine");
            assertThatThrownBy(old::reset).hasMessageContaining("now serves another engine");
        }
    }

    @Test
    void jobsAndEnginesThatFailToStartLeaveTheChainFree(@TempDir Path folder) throws Exception {
        Path input = Needs.ROOT.resolve("testdata/chord.wav");
        assertThatThrownBy(() -> new Engine(BANK, MONO, chain, new Refusing())).hasMessage("no");
        assertThatThrownBy(new FileJob(input, folder.resolve("absent/out.wav")).add(chain)::run)
                .hasMessageContaining("absent");
        FileJob job = new FileJob(input, folder.resolve("out.wav")).add(chain);
        assertThat(job.run().frames()).isEqualTo(job.run().frames());
    }

    private static final class Refusing implements SubbandProcessor {
        @Override
        public void prepare(SubbandLayout layout) {
            throw new IllegalArgumentException("no");
        }

        @Override
        public void process(Subbands block) {}
    }

    @Test
    void aChainThatIsRunByHandRefusesAnotherStreamsBlock() {
        Analyzer first = BANK.analyzer(MONO);
        chain.prepare(first.layout());
        chain.prepare(BANK.analyzer(MONO).layout());
        assertThatThrownBy(() -> chain.process(first.analyze(new float[1][480], 0, 480)))
                .hasMessageContaining("another stream");
    }

    @Test
    void ofAnEngineThatResumesAndOneThatStartsOnlyOneGetsTheChain() throws Exception {
        for (int round = 0; round < 300; round++) {
            Engine old = new Engine(BANK, MONO, chain);
            old.release();
            CyclicBarrier start = new CyclicBarrier(2);
            Future<Engine> resumed = threads.submit(unlessRefused(start, () -> {
                old.process(new float[64]);
                return old;
            }));
            Future<Engine> started = threads.submit(unlessRefused(start, () -> new Engine(BANK, MONO, chain)));

            assertThat(resumed.get() == null).isNotEqualTo(started.get() == null);
            (resumed.get() == null ? started.get() : old).release();
        }
    }

    private static Callable<Engine> unlessRefused(CyclicBarrier start, Callable<Engine> use) {
        return () -> {
            start.await();
            try {
                return use.call();
            } catch (IllegalStateException refused) {
                return null;
            }
        };
    }

    @Test
    void theEchoIsThatOfTheEffectsThatAreHeard() {
        SubbandProcessor echo = new SubbandProcessor() {
            @Override
            public void process(Subbands block) {}

            @Override
            public double holdSeconds() {
                return 2;
            }
        };
        SubbandProcessor both =
                SubbandProcessor.chain(List.of(chain.add("one", echo).add("two", echo), echo));
        both.prepare(BANK.analyzer(MONO).layout());
        assertThat(both.holdSeconds()).isEqualTo(6);
        chain.set("two:bypass=on");
        assertThat(both.holdSeconds()).isEqualTo(4);
        chain.setBypass(true);
        assertThat(both.holdSeconds()).isEqualTo(2);
    }
}
