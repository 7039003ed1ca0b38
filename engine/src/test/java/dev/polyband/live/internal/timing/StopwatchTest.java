package dev.polyband.live.internal.timing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.AudioStage;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.io.Banks;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The assertions on time are lower bounds that the hooks enforce, so a busy machine cannot break them. */
class StopwatchTest {
    private static final int BLOCK = 96;
    private static final long PERIOD_NANOS = 2_000_000;
    private static final StreamSettings MONO =
            StreamSettings.of(48_000, 1).withMaxBlock(BLOCK).withKernel(Kernel.SCALAR);
    private static final Signal NOISE = Signal.noise(48_000, 1);

    private final AtomicInteger calls = new AtomicInteger();

    private Engine taking(long nanos) {
        AudioStage slow = block -> {
            calls.incrementAndGet();
            long end = System.nanoTime() + nanos;
            while (System.nanoTime() - end < 0) {
                Thread.onSpinWait();
            }
        };
        return new Engine(Banks.preset("live"), MONO, slow);
    }

    private static Stopwatch of(Engine... engines) {
        return new Stopwatch(List.of(engines), NOISE, NOISE, BLOCK);
    }

    @Test
    void aBlockIsOneOfEachStream() {
        Tally tally = of(taking(50_000), taking(50_000), taking(50_000)).flatOut(1);
        assertThat((long) calls.get()).isEqualTo(3 * tally.timedBlocks());
        assertThat(tally.blockMicros().p50()).isGreaterThanOrEqualTo(150);
        assertThat(tally.nanosPerSample()).isGreaterThan(45_000.0 / BLOCK);
    }

    @Test
    void workThatOutlastsItsPeriodMissesEveryDeadlineAndIsNotCaughtUpOn() {
        Tally tally = of(taking(3 * PERIOD_NANOS)).paced(30 * PERIOD_NANOS);
        assertThat(tally.deadlines()).isEqualTo(30);
        assertThat(tally.missed()).isEqualTo(30);
        assertThat(calls.get()).isBetween(1, 10);
    }

    @Test
    void pacedBlocksWaitForTheirTimesAndTheControlDoesNoWork() {
        Stopwatch stopwatch = of(taking(0));
        long start = System.nanoTime();
        Tally control = stopwatch.control(50 * PERIOD_NANOS);
        assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(49 * PERIOD_NANOS);
        assertThat(control.deadlines()).isEqualTo(50);
        assertThat(calls).hasValue(0);

        Tally tally = stopwatch.paced(50 * PERIOD_NANOS);
        assertThat((long) calls.get()).isEqualTo(tally.timedBlocks()).isBetween(50 - tally.missed(), 50L);
    }

    @Test
    void garbageIsCounted() {
        List<byte[]> kept = new ArrayList<>();
        AudioStage litter = block -> kept.add(new byte[1000]);
        Tally tally = of(new Engine(Banks.preset("live"), MONO, litter)).flatOut(1);
        assertThat(tally.allocatedBytes()).isGreaterThan(1000L * kept.size());
    }

    @Test
    void channelsAreTakenInTurnAndASideInputStartsAgainWithTheInput() {
        float[][] three = new float[3][7];
        new Signal(new float[][] {{1, 2, 3}, {4, 5, 6}}).copy(2, 3, three);
        assertThat(three[1]).containsExactly(6, 4, 5, 6, 4, 5, 6);
        assertThat(three[2]).containsExactly(3, 1, 2, 3, 1, 2, 3);

        new Signal(new float[][] {{1, 2}}).copy(0, 5, three);
        assertThat(three[0]).containsExactly(1, 2, 1, 2, 1, 1, 2);
    }
}
