package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Encoding;
import dev.polyband.Signals;
import dev.polyband.io.internal.Formats;
import dev.polyband.io.internal.Input;
import dev.polyband.spi.Decoder;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import javax.sound.sampled.AudioFormat;
import javax.sound.sampled.AudioInputStream;
import javax.sound.sampled.AudioSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class WavFilesTest {
    @TempDir
    Path folder;

    /** Builds a little-endian WAV by hand. A chunk is its id, a size (null for the true one) and its body. */
    private Path wav(String magic, int riffSize, Object... chunks) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(magic.getBytes(StandardCharsets.US_ASCII))
                .putInt(riffSize)
                .put("WAVE".getBytes(StandardCharsets.US_ASCII));
        for (int i = 0; i < chunks.length; i += 3) {
            byte[] body = (byte[]) chunks[i + 2];
            bytes.put(((String) chunks[i]).getBytes(StandardCharsets.US_ASCII));
            bytes.putInt(chunks[i + 1] == null ? body.length : (int) chunks[i + 1])
                    .put(body)
                    .put(new byte[body.length % 2]);
        }
        return Files.write(folder.resolve("made.wav"), Arrays.copyOf(bytes.array(), bytes.position()));
    }

    private static byte[] format(int tag, int channels, int frameBytes, int bits) {
        return ByteBuffer.allocate(16)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putShort((short) tag)
                .putShort((short) channels)
                .putInt(8000)
                .putInt(8000 * frameBytes)
                .putShort((short) frameBytes)
                .putShort((short) bits)
                .array();
    }

    private static final byte[] MONO_16 = format(1, 1, 2, 16);
    private static final byte[] HALF_THEN_MINUS_ONE = {0, 0x40, 0, (byte) 0x80};

    private static void assertHoldsHalfThenMinusOne(Path file) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            assertThat(reader.readAll()[0]).containsExactly(0.5f, -1);
            assertThat(reader.warnings()).isEmpty();
        }
    }

    @Test
    void readsChunksInAnyOrderAndSizesThatStreamsLeave() throws IOException {
        byte[] data = HALF_THEN_MINUS_ONE;
        assertHoldsHalfThenMinusOne(wav(
                "RIFF",
                0,
                "bext",
                null,
                new byte[20_001],
                "fmt ",
                null,
                MONO_16,
                "data",
                null,
                data,
                "LIST",
                null,
                new byte[8]));
        assertHoldsHalfThenMinusOne(wav("RIFF", 40, "data", null, data, "fmt ", null, MONO_16));
        assertHoldsHalfThenMinusOne(wav("RIFF", -1, "fmt ", null, MONO_16, "data", -1, data));
        assertHoldsHalfThenMinusOne(wav("RIFF", 36, "fmt ", null, MONO_16, "data", 0, data));
        assertHoldsHalfThenMinusOne(wav("RIFF", 0x7fff_f024, "fmt ", null, MONO_16, "data", 0x7fff_f000, data));
        byte[] sizes = ByteBuffer.allocate(28)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(8, 4)
                .array();
        assertHoldsHalfThenMinusOne(wav(
                "RF64", -1, "ds64", null, sizes, "fmt ", null, MONO_16, "data", -1, data, "LIST", null, new byte[8]));
        assertHoldsHalfThenMinusOne(wav("RIFF", 44, "fmt ", null, format(1, 1, 4, 24), "data", null, new byte[] {
            0, 0, 0x40, 0, 0, 0, (byte) 0x80, -1
        }));
    }

    @Test
    void readsBigEndianFiles() throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(50)
                .put("RIFX".getBytes(StandardCharsets.US_ASCII))
                .putInt(42);
        bytes.put("WAVEfmt ".getBytes(StandardCharsets.US_ASCII))
                .putInt(16)
                .putShort((short) 1)
                .putShort((short) 1);
        bytes.putInt(8000).putInt(24_000).putShort((short) 3).putShort((short) 24);
        bytes.put("data".getBytes(StandardCharsets.US_ASCII)).putInt(6).put(new byte[] {0x40, 0, 0, (byte) 0x80, 0, 0});
        assertHoldsHalfThenMinusOne(Files.write(folder.resolve("rifx.wav"), bytes.array()));
    }

    @Test
    void anEmptyFilesTagsAreNotAudio() throws IOException {
        try (AudioReader reader = AudioReader.open(
                wav("RIFF", 52, "fmt ", null, MONO_16, "data", 0, new byte[0], "LIST", null, new byte[8]))) {
            assertThat(reader.readAll()[0]).isEmpty();
        }
    }

    @Test
    void aTruncatedFileGivesWhatItHoldsWithAWarning() throws IOException {
        try (AudioReader reader =
                AudioReader.open(wav("RIFF", 136, "fmt ", null, MONO_16, "data", 100, HALF_THEN_MINUS_ONE))) {
            assertThat(reader.readAll()[0]).hasSize(2);
            assertThat(reader.warnings()).singleElement().asString().contains("2 of its 50 frames");
        }
    }

    @Test
    void audioPastTheStatedEndIsReadOrToldOf() throws IOException {
        assertHoldsHalfThenMinusOne(wav("RIFF", 40, "fmt ", null, MONO_16, "data", 0, HALF_THEN_MINUS_ONE));
        try (AudioReader reader =
                AudioReader.open(wav("RIFF", 38, "fmt ", null, MONO_16, "data", 2, HALF_THEN_MINUS_ONE))) {
            assertThat(reader.readAll()[0]).containsExactly(0.5f);
            assertThat(reader.warnings()).singleElement().asString().contains("2 bytes past the end");
        }
    }

    @Test
    void refusalsNameTheCause() throws IOException {
        byte[] data = HALF_THEN_MINUS_ONE;
        assertRefused(wav("RIFF", 40, "fmt ", null, format(999, 1, 1, 8), "data", null, data), "codec 999");
        assertRefused(wav("RIFF", 40, "fmt ", null, format(1, 0, 0, 16), "data", null, data), "channels must be");
        assertRefused(wav("RIFF", 40, "fmt ", null, format(1, 2, 3, 16), "data", null, data), "inconsistent");
        assertRefused(wav("RIFF", 40, "fmt ", null, MONO_16), "cut short");
        assertRefused(wav("fLaC", 0), "FLAC");
        assertRefused(Files.write(folder.resolve("empty.wav"), new byte[0]), "empty");
        assertRefused(folder.resolve("absent.wav"), "no such file");
    }

    private static void assertRefused(Path file, String cause) {
        assertThatThrownBy(() -> AudioReader.open(file))
                .isInstanceOf(IOException.class)
                .hasMessageContainingAll(file.toString(), cause);
    }

    @Test
    void aDamagedHeaderIsReadOrRefusedButNeverCrashes() throws IOException {
        byte[] good = Files.readAllBytes(write(new AudioInfo(8000, 3, Encoding.S24, 7), Signals.noise(3, 20, 1)));
        Random random = new Random(2);
        int refused = 0;
        for (int i = 0; i < 1000; i++) {
            byte[] bad = Arrays.copyOf(good, i % 4 == 0 ? random.nextInt(good.length) + 1 : good.length);
            bad[random.nextInt(Math.min(80, bad.length))] = (byte) random.nextInt();
            try (Decoder decoder = Formats.openWithoutFfmpeg(Input.of(new ByteArrayInputStream(bad)))) {
                assertThat(decoder.read(new float[decoder.info().channels()][200], 0, 200))
                        .isLessThan(good.length);
            } catch (IOException expected) {
                refused++;
            }
        }
        assertThat(refused).isBetween(100, 900);
    }

    private Path write(AudioInfo info, float[][] audio) throws IOException {
        Path file = folder.resolve("written.wav");
        try (AudioWriter writer = AudioWriter.create(file, info)) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
        }
        return file;
    }

    @ParameterizedTest
    @EnumSource(Encoding.class)
    void theJdkAndWeReadWhatWasWritten(Encoding encoding) throws Exception {
        for (int channels : new int[] {1, 2, 6}) {
            float[][] audio = Signals.noise(channels, 20_001, channels);
            AudioInfo info = new AudioInfo(44_100, channels, encoding, channels == 6 ? 0x3f : 0);
            Path file = write(info, audio);
            float step = encoding.isFloat() ? 0 : Math.scalb(1f, 1 - encoding.bits());
            try (AudioReader reader = AudioReader.open(file)) {
                assertThat(reader.info()).isEqualTo(info);
                assertThat(Signals.worstDifference(audio[channels - 1], reader.readAll()[channels - 1]))
                        .isLessThanOrEqualTo(step / 2);
            }
            AudioFormat floats =
                    new AudioFormat(AudioFormat.Encoding.PCM_FLOAT, 44_100, 32, channels, 4 * channels, 44_100, true);
            try (AudioInputStream in =
                    AudioSystem.getAudioInputStream(floats, AudioSystem.getAudioInputStream(file.toFile()))) {
                ByteBuffer theirs = ByteBuffer.wrap(in.readAllBytes());
                assertThat(theirs.limit()).isEqualTo(4 * channels * 20_001);
                // The JDK scales positive integers by one step less.
                assertThat(theirs.getFloat(theirs.limit() - 4))
                        .isCloseTo(audio[channels - 1][20_000], within(1.5f * step + 1e-7f));
            }
            assertThat(Files.size(file)).isEven();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"U8", "S16", "S24", "S32"})
    void integersSaturateAndAreCounted(Encoding encoding) throws IOException {
        Path file = folder.resolve("loud.wav");
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(8000, 1, encoding))) {
            writer.write(new float[][] {{1.1f, -1.1f, -1, 1e30f, Float.NaN}}, 0, 5);
            writer.commit();
            assertThat(writer.clippedSamples()).isEqualTo(3);
            assertThat(writer.nonFiniteSamples()).isEqualTo(1);
        }
        try (AudioReader reader = AudioReader.open(file)) {
            assertThat(Signals.worstDifference(new float[] {1, -1, -1, 1, 0}, reader.readAll()[0]))
                    .isLessThanOrEqualTo(1f / 128);
        }
    }
}
