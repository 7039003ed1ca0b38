package dev.polyband.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Encoding;
import dev.polyband.Kernel;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import dev.polyband.live.internal.javasound.JavaSound;
import dev.polyband.live.internal.javasound.Mixers;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Await;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Whichever callback closes a session, and on whichever thread, the session ends. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ClosingTest {
    @TempDir
    Path folder;

    private final FakeCard card = new FakeCard();
    private final LiveJob job = new LiveJob()
            .kernel(Kernel.SCALAR)
            .buffer(4096)
            .backend(new JavaSound(() -> new Mixers(List.of(card.mixer("card")))));
    private final CompletableFuture<LiveSession> session = new CompletableFuture<>();
    private final CompletableFuture<String> heard = new CompletableFuture<>();

    /** Records to a folder that vanishes during the warm-up. */
    private void recordToNowhere() throws IOException {
        File doomed = Files.createDirectory(folder.resolve("doomed")).toFile();
        job.record(doomed.toPath().resolve("out.wav")).add(new SubbandProcessor() {
            @Override
            public void process(Subbands block) {}

            @Override
            public void reset() {
                if (doomed.exists()) {
                    Stream.of(doomed.listFiles()).forEach(File::delete);
                    assertThat(doomed.delete()).isTrue();
                }
            }
        });
    }

    private Path fileCutShort() throws IOException {
        Path file = folder.resolve("in.wav");
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(44_100, 1, Encoding.S16))) {
            writer.write(new float[1][8000], 0, 8000);
            writer.commit();
        }
        return Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 8000));
    }

    private void closeOnWarning(String warning) {
        session.join().close();
        heard.complete(warning);
    }

    private void assertEnded() {
        assertThat(session.join().isRunning()).isFalse();
        assertThat(card.openLines).hasValue(0);
    }

    @Test
    void theListenerClosesWhenTheRecordingFails() throws Exception {
        recordToNowhere();
        session.complete(job.onWarning(this::closeOnWarning).start());

        assertThat(heard.get()).startsWith("the recording has stopped");
        assertEnded();
        assertThatThrownBy(session.get()::await).isInstanceOf(IOException.class);
    }

    @Test
    void theListenerClosesWhenThePlayedFileIsDamaged() throws Exception {
        session.complete(
                job.loop(fileCutShort()).onWarning(this::closeOnWarning).start());

        assertThat(heard.get()).contains("in.wav");
        assertEnded();
    }

    @Test
    void theListenerWaitsForAThreadThatCloses() throws Exception {
        recordToNowhere();
        session.complete(job.onWarning(warning -> CompletableFuture.runAsync(
                                () -> closeOnWarning(warning), task -> new Thread(task).start())
                        .join())
                .start());

        assertThat(heard.get()).startsWith("the recording has stopped");
        assertEnded();
    }

    @Test
    void aListenerThatThrowsStopsNothingAndHasHeardAllWhenTheRunEnds() throws Exception {
        List<String> warnings = new CopyOnWriteArrayList<>();
        job.play(fileCutShort()).onWarning(warning -> {
            warnings.add(warning);
            throw new ArithmeticException("the listener's own fault, which this test expects to be printed");
        });
        try (LiveSession running = job.start()) {
            running.await();
            assertThat(running.stats().frames()).isGreaterThan(3900);
            assertThat(warnings).hasSize(1);
        }
    }

    @Test
    void aHookClosesWithoutWaitingForItself() throws Exception {
        CompletableFuture<Boolean> stillRunning = new CompletableFuture<>();
        job.add(block -> {
            LiveSession running = session.getNow(null);
            if (running != null && !stillRunning.isDone()) {
                assertThatThrownBy(running::await).hasMessageContaining("audio thread");
                running.close();
                stillRunning.complete(running.isRunning());
            }
        });
        session.complete(job.start());
        session.get().await();

        assertThat(stillRunning.get()).isTrue();
        assertThat(session.get().faults().total()).isZero();
        assertEnded();
    }

    @Test
    void manyThreadsReadAndCloseAtOnce() throws Exception {
        session.complete(job.record(folder.resolve("out.wav")).start());
        CountDownLatch ready = new CountDownLatch(8);
        Runnable hand = () -> {
            AtomicLong seen = new AtomicLong();
            Await.until("every thread has seen 5000 frames", () -> {
                long now = session.join().stats().frames();
                long before = seen.getAndSet(now);
                assertThat(now).isGreaterThanOrEqualTo(before);
                if (before < 5000 && now >= 5000) {
                    ready.countDown();
                }
                return ready.getCount() == 0;
            });
            session.join().close();
            assertEnded();
        };
        List<CompletableFuture<Void>> hands = Stream.generate(
                        () -> CompletableFuture.runAsync(hand, task -> new Thread(task).start()))
                .limit(8)
                .toList();
        hands.forEach(CompletableFuture::join);
        session.get().await();
    }

    @Test
    void aChainIsFreeAgainAfterARunAndAfterAFailedStart() throws Exception {
        job.add(EffectChain.of()).duration(Duration.ofMillis(10));
        assertThatThrownBy(job.record(folder.resolve("absent/out.wav"))::start).hasMessageContaining("absent");
        job.record(folder.resolve("out.wav"));
        for (int run = 0; run < 2; run++) {
            try (LiveSession running = job.start()) {
                running.await();
                assertThat(running.stats().frames()).isEqualTo(441);
            }
        }
    }
}
