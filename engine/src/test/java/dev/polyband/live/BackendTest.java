package dev.polyband.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Kernel;
import dev.polyband.io.AudioReader;
import dev.polyband.spi.Backend;
import dev.polyband.spi.Duplex;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A backend that knows only the public interfaces, and implements only what it must. */
@Timeout(60)
class BackendTest {
    private static class Wire implements Backend, Duplex {
        Request request;
        volatile boolean closed;
        volatile float played;

        @Override
        public String name() {
            return "wire";
        }

        @Override
        public List<Device> devices() {
            return List.of();
        }

        @Override
        public Duplex open(Request request) {
            this.request = request;
            request.warn("only a wire");
            return this;
        }

        @Override
        public int sampleRateHz() {
            return 16_000;
        }

        @Override
        public int block() {
            return 160;
        }

        @Override
        public void start(Callback callback, int delaySamples, Consumer<IOException> failure) {
            new Thread(() -> {
                        float[][] audio = new float[request.channels()][block()];
                        while (!closed) {
                            Arrays.fill(audio[0], 0.25f);
                            callback.process(audio, block());
                            played = Math.max(played, audio[0][0]);
                            LockSupport.parkNanos(1_000_000); // The device's pace.
                        }
                    })
                    .start();
        }

        @Override
        public void close() {
            closed = true;
        }
    }

    private final LiveJob job = new LiveJob().kernel(Kernel.SCALAR).channels(1).duration(Duration.ofMillis(200));

    @Test
    void itGetsTheRequestAndSetsTheFormat() throws Exception {
        Wire wire = new Wire();
        List<String> warnings = new CopyOnWriteArrayList<>();
        try (LiveSession session = job.backend(wire)
                .output("left")
                .block(64)
                .onWarning(warnings::add)
                .start()) {
            assertThat(warnings).containsExactly("only a wire");
            session.await();
            assertThat(session.format()).isEqualTo("16000 Hz");
            assertThat(session.stats().frames()).isEqualTo(3200);
        }
        assertThat(wire.request.input()).isEmpty();
        assertThat(wire.request.output()).hasValue("left");
        assertThat(wire.request.block()).hasValue(64);
        assertThat(wire.request.rateIsFixed()).isFalse();
        assertThat(wire.played).isBetween(0.249f, 0.26f);
        assertThat(wire.closed).isTrue();
    }

    @Test
    void oneThatFailsToCloseIsNamedAndTheRecordingIsWhole(@TempDir Path folder) throws Exception {
        job.record(folder.resolve("out.wav")).backend(new Wire() {
            @Override
            public void close() {
                super.close();
                throw new IllegalStateException("stuck");
            }
        });
        try (LiveSession session = job.start()) {
            assertThatThrownBy(session::await).hasMessageContaining("stuck");
        }
        try (AudioReader reader = AudioReader.open(folder.resolve("out.wav"))) {
            assertThat(reader.readAll()[0]).hasSize(3200);
        }
    }

    @Test
    void anUnknownNameListsTheKnownOnes() {
        assertThatThrownBy(() -> job.backend("wire")).hasMessageEndingWith("the class path has javasound");
    }
}
