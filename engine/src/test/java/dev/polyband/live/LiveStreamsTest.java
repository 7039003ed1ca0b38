package dev.polyband.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.BandSamples;
import dev.polyband.Encoding;
import dev.polyband.Kernel;
import dev.polyband.Late;
import dev.polyband.Signals;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Await;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Side inputs, fewer outputs and a hook's latency, judged by the recording, on a backend without a clock. */
@Timeout(60)
class LiveStreamsTest {
    private static final int DELAY = 239;

    /** Adds the side input's last channel to the first. */
    private static final SubbandProcessor ADD_SIDE = block -> {
        for (int band = 0; band < block.bandCount(); band++) {
            BandSamples main = block.samples(0, band);
            BandSamples side = block.side().samples(block.side().channels() - 1, band);
            for (int i = 0; i < main.length(); i++) {
                main.set(i, main.real(i) + side.real(i), main.imag(i) + side.imag(i));
            }
        }
    };

    @TempDir
    Path folder;

    private final Treadmill backend = new Treadmill();
    private final LiveJob job = new LiveJob().kernel(Kernel.SCALAR).backend(backend);

    private Path file(String name, int rateHz, float[]... audio) throws IOException {
        Path file = folder.resolve(name);
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(rateHz, audio.length, Encoding.F32))) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
        }
        return file;
    }

    private LiveSession start() throws IOException {
        return job.record(folder.resolve("out.wav")).start();
    }

    private float[][] recorded() throws IOException {
        try (AudioReader reader = AudioReader.open(folder.resolve("out.wav"))) {
            return reader.readAll();
        }
    }

    @Test
    void aShortSideFileOfAnotherRateStartsWithTheInputAndGoesOnAsSilence() throws Exception {
        job.play(file("in.wav", Treadmill.RATE, new float[8000])).add(ADD_SIDE);
        job.side(file("side.wav", 2 * Treadmill.RATE, new float[8000], Signals.sine(0.05, 8000)));
        try (LiveSession session = start()) {
            backend.turn(60, 160);
            session.await();
            assertThat(session.warnings()).isEmpty();
        }

        float[] out = recorded()[0];
        assertThat(out).hasSize(8000 + DELAY);
        assertThat(Signals.snrDb(Signals.sine(0.1, 3000), Arrays.copyOfRange(out, DELAY + 500, DELAY + 3500)))
                .isGreaterThan(80);
        assertThat(Arrays.copyOfRange(out, 5000, 8000)).containsOnly(new float[] {0}, within(1e-6f));
    }

    @Test
    void theOutputComesBackAsTheSideInputAtOneDelayWhateverTheBlocks() throws Exception {
        float[] click = new float[2000];
        click[10] = 0.5f;
        job.play(file("in.wav", Treadmill.RATE, click)).sideFromOutput().add(ADD_SIDE);
        try (LiveSession session = start()) {
            backend.turn(10, 160, 7, 100);
            session.await();
        }

        float[] echoes = new float[2000 + DELAY];
        for (int n = 10 + DELAY; n < echoes.length; n += 64 + DELAY) {
            echoes[n] = 0.5f;
        }
        assertThat(recorded()[0]).containsExactly(echoes, within(2e-3f));
    }

    @Test
    void aSideDeviceHasItsOwnChannelsAndALoneOutputGoesToBothSpeakers() throws Exception {
        job.sideDevice("far").sideChannels(3).outputChannels(1).add(ADD_SIDE);
        try (LiveSession session = start()) {
            float[][] played = backend.turn(10, 160);
            assertThat(played[0][0]).isCloseTo(0.1f + 0.5f, within(1e-3f)).isEqualTo(played[1][0]);
            assertThat(session.stats().frames()).isEqualTo(1600);
        }
        assertThat(recorded()).hasDimensions(1, 1600);
    }

    @Test
    void aChangeOfLatencyIsDeclaredAndThePlayedFileStillComesOutWhole() throws Exception {
        float[] tone = Signals.sine(0.1, 16_000);
        EffectChain chain = EffectChain.of();
        job.play(file("in.wav", Treadmill.RATE, tone)).add(chain);
        int latency;
        try (LiveSession session = start()) {
            backend.turn(20, 160);
            chain.add("late", new Late(20));
            latency = DELAY + chain.latencySamples();
            Await.until("the new delay is declared", () -> backend.delays.size() >= 2);
            backend.turn(100, 160);
            session.await();
            assertThat(session.stats().latencyFrames()).isEqualTo(latency).isGreaterThan(DELAY + 160);
        }

        assertThat(backend.delays).containsExactly(DELAY, latency);
        float[] out = recorded()[0];
        assertThat(out).hasSize(tone.length + latency);
        assertThat(Signals.snrDb(
                        Arrays.copyOfRange(tone, 8000, tone.length),
                        Arrays.copyOfRange(out, 8000 + latency, out.length)))
                .isGreaterThan(60);
    }

    @Test
    void freewheelingNeitherPadsNorLosesAFileThatIsLongerThanTheRings() throws Exception {
        float[] tone = Signals.sine(0.1, 20 * Treadmill.RATE);
        job.play(file("in.wav", Treadmill.RATE, tone));
        try (LiveSession session = start()) {
            backend.turn(2010, 160);
            session.await();
            assertThat(session.stats().underruns()).isZero();
        }
        assertThat(Signals.snrDb(tone, Arrays.copyOfRange(recorded()[0], DELAY, DELAY + tone.length)))
                .isGreaterThan(60);
    }

    @Test
    void aSideInputIsToldOfForAsLongAsNothingHearsIt() throws Exception {
        EffectChain chain = EffectChain.of();
        List<String> notes = new CopyOnWriteArrayList<>();
        try (LiveSession session =
                job.sideFromOutput().add(chain).onNote(notes::add).start()) {
            assertThat(session.warnings()).singleElement().asString().startsWith("no effect listens");
            chain.add("listener", ADD_SIDE);
            while (!session.warnings().isEmpty()) {
                backend.turn(10, 160);
            }
            chain.clear();
            while (session.warnings().isEmpty()) {
                backend.turn(10, 160);
            }
        }
        assertThat(notes).contains("resolved: no effect listens to the side input");
    }

    @Test
    void aFileThatAProcessorReadsIsNotRecordedOver() throws IOException {
        Path sample = file("sample.wav", Treadmill.RATE, new float[10]);
        job.add(new SubbandProcessor() {
            @Override
            public void process(Subbands block) {}

            @Override
            public List<Path> files() {
                return List.of(sample);
            }
        });
        assertThatThrownBy(job.record(sample)::start).hasMessageContaining("would replace");
    }

    @Test
    void whatCannotBeDoneIsRefused() throws IOException {
        assertThatThrownBy(job.sideDevice("far")::start).hasMessageContaining("cannot capture 'far'");
        assertThatThrownBy(job.side(folder.resolve("absent.wav"))::start).hasMessageContaining("absent.wav");
        Path side = file("side.wav", Treadmill.RATE, new float[10]);
        assertThatThrownBy(job.side(side).record(side)::start).hasMessageContaining("would replace");
        assertThatThrownBy(job.outputChannels(3)::start).hasMessageContaining("output's channels");
        assertThatThrownBy(new LiveJob().sideChannels(1)::start).hasMessageContaining("no side input");
    }
}
