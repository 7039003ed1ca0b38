package dev.polyband.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.polyband.Encoding;
import dev.polyband.Kernel;
import dev.polyband.Signals;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.Banks;
import dev.polyband.live.internal.javasound.JavaSound;
import dev.polyband.live.internal.javasound.Mixers;
import dev.polyband.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class LiveJobTest {
    @TempDir
    Path folder;

    private final FakeCard card = new FakeCard();
    private final LiveJob job = new LiveJob().kernel(Kernel.SCALAR).buffer(4096).backend(cards("USB Audio"));

    private JavaSound cards(String... names) {
        return new JavaSound(
                () -> new Mixers(Arrays.stream(names).map(card::mixer).toList()));
    }

    @Test
    void aSixteenBitMonoMicrophoneReachesBothSpeakers() throws Exception {
        float[] halves = new float[64];
        Arrays.fill(halves, 0.5f);
        try (LiveSession session = job.add(block -> block.scale(halves)).start()) {
            Await.until("half the level is played", () -> card.plays(FakeCard.LEVEL / 2));
            assertThat(session.format()).isEqualTo("44100 Hz, 1 ch 16 bit in, 2 ch 16 bit out");
        }
        assertThat(card.openLines).hasValue(0);
    }

    @Test
    void runsForTheDurationAndAllocatesNothing() throws Exception {
        try (LiveSession session = job.kernel(Kernel.AUTO)
                .add(new BandMeter())
                .duration(Duration.ofSeconds(1))
                .start()) {
            session.await();
            assertThat(session.stats().frames()).isEqualTo(44_100);
            // The JVM allocates a class's string literals when it gets hot. One object a block would be far more.
            assertThat(session.stats().allocatedBytes()).isLessThan(1000);
        }
    }

    @Test
    void afterADropoutTheBufferGrowsTheSoundGoesOnAndTheSizeIsTold() throws Exception {
        List<String> notes = new CopyOnWriteArrayList<>();
        LiveJob auto = new LiveJob().kernel(Kernel.SCALAR).backend(cards("USB Audio"));
        LiveSession session = auto.onNote(notes::add).start();
        try (session) {
            Await.until("the run has begun", () -> session.stats().frames() > 0);
            card.skippedNanos.addAndGet(1_000_000_000);
            Await.until("the buffer has grown", () -> session.bufferFrames() > 512);
            card.lastPlayed = List.of();
            Await.until("the sound is back", () -> card.plays(FakeCard.LEVEL));
        }
        session.await();

        LiveStats stats = session.stats();
        assertThat(stats.underruns() + stats.overruns()).isPositive();
        assertThat(stats.targetLatencyFrames()).isEqualTo(239 + 128 + session.bufferFrames());
        assertThat(card.bufferBytes).isEqualTo(4 * session.bufferFrames());
        assertThat(notes).last().asString().startsWith("the buffer settled at " + session.bufferFrames() + " frames");
        assertThat(card.openLines).hasValue(0);
    }

    @Test
    void aFileIsPlayedAtTheDevicesRateAndRecorded() throws Exception {
        Path file = folder.resolve("in.wav");
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(22_050, 1, Encoding.F32))) {
            writer.write(new float[][] {Signals.sine(0.1, 11_025)}, 0, 11_025);
            writer.commit();
        }
        try (LiveSession session =
                job.play(file).record(folder.resolve("out.wav")).start()) {
            session.await();
        }

        float[] played = Arrays.copyOfRange(recorded(), 239 + 1000, 239 + 21_000);
        assertThat(Signals.snrDb(Signals.sine(0.05, 20_000), played)).isGreaterThan(80);
        assertThatThrownBy(() -> job.record(file).start()).hasMessageContaining("would replace");
    }

    @ParameterizedTest
    @CsvSource({"rw-------, rw-r--r--", "rw-r--r--, rw-------"})
    void aRecordingIsAsPrivateAsWhatItHolds(String played, String side) throws Exception {
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"));
        Path recorded = folder.resolve("out.wav");
        try (LiveSession session = job.play(sound("played.wav", played))
                .side(sound("side.wav", side))
                .record(recorded)
                .start()) {
            session.await();
        }

        assertThat(Files.getPosixFilePermissions(recorded)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThatThrownBy(() -> AudioWriter.checkReplaceable(recorded)).hasMessageContaining("only copy");
    }

    private Path sound(String name, String permissions) throws IOException {
        Path file = folder.resolve(name);
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(44_100, 1, Encoding.F32))) {
            writer.write(new float[][] {Signals.sine(0.1, 1000)}, 0, 1000);
            writer.commit();
        }
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(permissions));
    }

    /** The rate is the backend's 16 kHz, at which the bands of {@code live} are 125 Hz wide. */
    @ParameterizedTest
    @CsvSource({"20, 125, live, 239", "20, 50, default, 3071", "200, 70, oversampled-128, 767"})
    void theBankIsTheQuickOneUnlessAProcessorCannotRunOnIt(double bestHz, double widestHz, String preset, int delay)
            throws Exception {
        Treadmill mill = new Treadmill();
        LiveJob choosing = new LiveJob().kernel(Kernel.SCALAR).backend(mill).add(new SubbandProcessor() {
            @Override
            public void process(Subbands block) {}

            @Override
            public double bandWidthHz() {
                return bestHz;
            }

            @Override
            public double widestBandHz() {
                return widestHz;
            }
        });
        try (LiveSession session = choosing.start()) {
            assertThat(session.preset()).contains(preset);
        }
        try (LiveSession session = choosing.bank(Banks.preset("live-3ms")).start()) {
            assertThat(session.preset()).isEmpty();
        }
        assertThat(mill.delays).containsExactly(delay, 143);
    }

    @Test
    void aBusyOutputIsNamedAndTheInputClosed() {
        card.outputBusy = true;
        assertThatThrownBy(job::start).hasMessageContaining("output device 'USB Audio'");
        assertThat(card.openLines).hasValue(0);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aVanishedDeviceEndsTheRunAndTheRecordingIsWhole(boolean silently) throws Exception {
        try (LiveSession session = job.record(folder.resolve("out.wav")).start()) {
            Await.until("there is a recording", () -> session.stats().frames() > 5000);
            card.frozen = silently;
            card.unplugged = !silently;
            assertThatThrownBy(session::await).hasMessageContaining("input device 'USB Audio' stopped");
            assertThat(recorded()).hasSize((int) session.stats().frames());
        }
    }

    @Test
    void aFailingHookIsCountedAndTheSoundGoesOn() throws Exception {
        job.add(block -> {
            if (card.openLines.get() > 0) {
                throw new ArithmeticException("my fault");
            }
        });
        try (LiveSession session = job.start()) {
            Await.until("the input is played", () -> card.plays(FakeCard.LEVEL));
            assertThat(session.faults().firstException()).hasMessage("my fault");
            assertThat(session.stats().faults()).isPositive();
        }
    }

    @Test
    void withoutMixersListingWorksAndRunningSaysWhy() {
        assertThat(cards().devices()).isEmpty();
        assertThatThrownBy(job.backend(cards())::start).hasMessageStartingWith("there is no audio input device");
    }

    @Test
    void devicesAreFoundByNameOrAnUnambiguousPart() {
        job.backend(cards("USB Audio 2", "USB Audio", "HDMI"));
        card.outputBusy = true; // So that the choice is named.
        assertThatThrownBy(job.output("USB Audio")::start).hasMessageContaining("device 'USB Audio';");
        assertThatThrownBy(job.output("hdmi")::start).hasMessageContaining("device 'HDMI'");
        assertThatThrownBy(job.output("usb")::start).hasMessageStartingWith("more than one output");
        assertThatThrownBy(job.input("mic")::start).hasMessageContaining("USB Audio, HDMI");
    }

    private float[] recorded() throws IOException {
        try (AudioReader reader = AudioReader.open(folder.resolve("out.wav"))) {
            return reader.readAll()[0];
        }
    }
}
