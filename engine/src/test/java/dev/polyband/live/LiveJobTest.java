package dev.polyband.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.management.ThreadMXBean;
import dev.polyband.Kernel;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class LiveJobTest {
    private final FakeCard card = new FakeCard();
    private final Mixers mixers = new Mixers(List.of(card.mixer("USB Audio")));
    private final LiveJob job = new LiveJob().kernel(Kernel.SCALAR);

    @Test
    void negotiatesASixteenBitDeviceAndRunsForTheDuration() throws Exception {
        float[] halves = new float[64];
        Arrays.fill(halves, 0.5f);
        job.add(block -> block.scale(halves)).duration(Duration.ofMillis(200));
        try (LiveSession session = job.start(mixers)) {
            session.await();
            assertThat(session.stats().frames()).isEqualTo(9600);
            assertThat(session.stats().underruns()).isZero();
            assertThat(session.stats().latencyFrames()).isGreaterThanOrEqualTo(239 + 2048);
        }
        assertThat(card.lastPlayed).hasValue(FakeCard.LEVEL / 2);
        assertThat(card.openLines).hasValue(0);
    }

    @Test
    void theProcessingThreadAllocatesNothing() throws Exception {
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        AtomicLong allocated = new AtomicLong();
        job.kernel(Kernel.AUTO).add(block -> allocated.set(threads.getCurrentThreadAllocatedBytes()));
        try (LiveSession session = job.start(mixers)) {
            awaitThat(() -> session.stats().frames() > 0);
            long before = allocated.get();
            awaitThat(() -> session.stats().frames() > 48_000);
            assertThat(allocated).hasValue(before);
        }
    }

    @Test
    void countsDropouts() throws Exception {
        try (LiveSession session = job.start(mixers)) {
            awaitThat(() -> session.stats().frames() > 0);
            assertThat(session.stats().underruns() + session.stats().overruns()).isZero();
            card.reportOverrun.set(true);
            awaitThat(() -> session.stats().overruns() == 1);
            awaitThat(() -> {
                card.reportUnderrun.set(true);
                return session.stats().underruns() > 0;
            });
        }
    }

    @Test
    void aBusyOutputIsNamedAndTheInputClosed() {
        card.outputBusy = true;
        assertThatThrownBy(() -> job.start(mixers)).hasMessageContaining("output device 'USB Audio'");
        assertThat(card.openLines).hasValue(0);
    }

    @Test
    void aVanishedDeviceEndsTheRun() throws Exception {
        try (LiveSession session = job.start(mixers)) {
            card.unplugged = true;
            assertThatThrownBy(session::await).hasMessageContaining("input device 'USB Audio' stopped");
        }
    }

    @Test
    void aFailingHookEndsTheRunWithItsCause() throws Exception {
        job.add(block -> {
            if (card.openLines.get() > 0) {
                throw new ArithmeticException("my fault");
            }
        });
        try (LiveSession session = job.start(mixers)) {
            assertThatThrownBy(session::await).isInstanceOf(IOException.class).hasMessageContaining("my fault");
        }
    }

    @Test
    void withoutMixersListingWorksAndRunningSaysWhy() {
        Mixers none = new Mixers(List.of());
        assertThat(none.devices()).isEmpty();
        assertThatThrownBy(() -> job.start(none)).hasMessageStartingWith("there is no audio input device");
    }

    @Test
    void devicesAreFoundByNameOrAnUnambiguousPart() throws IOException {
        Mixers three = new Mixers(List.of(card.mixer("USB Audio 2"), card.mixer("USB Audio"), card.mixer("HDMI")));
        assertThat(Mixers.name(three.find(Direction.INPUT, "USB Audio"))).isEqualTo("USB Audio");
        assertThat(Mixers.name(three.find(Direction.INPUT, "hdmi"))).isEqualTo("HDMI");
        assertThatThrownBy(() -> three.find(Direction.OUTPUT, "usb")).hasMessageStartingWith("more than one output");
        assertThatThrownBy(() -> three.find(Direction.INPUT, "mic")).hasMessageContaining("USB Audio, HDMI");
    }

    private static void awaitThat(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(5);
        }
    }
}
