package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Engine;
import dev.polyband.Signals;
import dev.polyband.StreamSettings;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.InputStream;
import java.nio.file.Path;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoundStreamsTest {
    private static final File CHORD = Needs.ROOT.resolve("testdata/chord.wav").toFile();

    private static float[][] read(AudioReader opened) throws Exception {
        try (AudioReader reader = opened) {
            float[][] audio = reader.readAll();
            assertThat(reader.warnings()).isEmpty();
            return audio;
        }
    }

    @ParameterizedTest
    @CsvSource({
        "PCM_SIGNED, 16, true, 0", "PCM_SIGNED, 24, false, 4e-5", "PCM_SIGNED, 32, true, 4e-5",
                "PCM_FLOAT, 32, true, 4e-5",
        "PCM_UNSIGNED, 8, false, 0.01", "PCM_SIGNED, 8, false, 0.01", "ULAW, 8, false, 0.02", "ALAW, 8, false, 0.02"
    })
    void readsWhatTheJdkConverts(String encoding, int bits, boolean bigEndian, float tolerance) throws Exception {
        AudioFormat format =
                new AudioFormat(new AudioFormat.Encoding(encoding), 48_000, bits, 2, bits / 4, 48_000, bigEndian);
        float[][] audio = read(
                SoundStreams.reader(AudioSystem.getAudioInputStream(format, AudioSystem.getAudioInputStream(CHORD))));
        assertThat(audio).hasDimensions(2, 48_000);
        assertThat(Signals.worstDifference(read(AudioReader.open(CHORD.toPath()))[1], audio[1]))
                .isLessThanOrEqualTo(tolerance);
    }

    @Test
    void givesTheBytesThatTheJdkReads() throws Exception {
        try (AudioInputStream ours = SoundStreams.stream(AudioReader.open(CHORD.toPath()));
                AudioInputStream theirs = AudioSystem.getAudioInputStream(CHORD)) {
            assertThat(ours.getFormat().matches(theirs.getFormat())).isTrue();
            assertThat(ours.readAllBytes()).isEqualTo(theirs.readAllBytes());
        }
    }

    @Test
    void anEngineBetweenStreamsGivesWhatAFileJobDoes(@TempDir Path folder) throws Exception {
        Engine engine = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 2), block -> block.scale(1, 0.5f));
        try (AudioInputStream stream =
                SoundStreams.stream(SoundStreams.reader(AudioSystem.getAudioInputStream(CHORD)), engine)) {
            AudioSystem.write(
                    stream, AudioFileFormat.Type.WAVE, folder.resolve("a.wav").toFile());
        }
        new FileJob(CHORD.toPath(), folder.resolve("b.wav"))
                .bank(Banks.preset("live"))
                .kernel(engine.kernel())
                .add(block -> block.scale(1, 0.5f))
                .run();
        assertThat(read(AudioReader.open(folder.resolve("a.wav"))))
                .isDeepEqualTo(read(AudioReader.open(folder.resolve("b.wav"))));
    }

    @Test
    void aStreamStatesWhatIsLeftAndFreesItsChain() throws Exception {
        EffectChain chain = EffectChain.of();
        for (int track = 0; track < 2; track++) {
            AudioReader reader = AudioReader.open(CHORD.toPath());
            reader.read(new float[2][1000], 0, 1000);
            try (AudioInputStream stream = SoundStreams.stream(
                    reader, new Engine(Banks.preset("live"), StreamSettings.of(48_000, 2), chain))) {
                assertThat(stream.getFrameLength()).isEqualTo(47_000);
                assertThat(stream.readAllBytes()).hasSize(4 * 47_000);
            }
        }
    }

    @Test
    void aStreamThatHasFailedKeepsFailing() throws Exception {
        Engine engine = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 2), block -> {
            throw new IllegalStateException("broken");
        });
        try (AudioInputStream stream = SoundStreams.stream(AudioReader.open(CHORD.toPath()), engine)) {
            for (int attempt = 0; attempt < 2; attempt++) {
                assertThatThrownBy(() -> stream.readNBytes(400)).hasMessageContaining("broken");
            }
        }
    }

    @Test
    void aCompressedStreamIsRefusedByName() {
        AudioFormat format = new AudioFormat(new AudioFormat.Encoding("MPEG1L3"), 44_100, -1, 2, -1, -1, false);
        InputStream bytes = new ByteArrayInputStream(new byte[9]);
        assertThatThrownBy(() -> SoundStreams.reader(new AudioInputStream(bytes, format, -1)))
                .hasMessageContaining("MPEG1L3");
    }
}
