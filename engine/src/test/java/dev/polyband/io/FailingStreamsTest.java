package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Encoding;
import dev.polyband.io.internal.Formats;
import dev.polyband.io.internal.Input;
import dev.polyband.spi.Decoder;
import dev.polyband.testing.Needs;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** A stream that fails once, as a socket does at a timeout, must not leave a hole that nobody is told of. */
class FailingStreamsTest {
    private final float[][] audio = new float[2][48_000];
    private long bytes;

    private void pass(int count) throws IOException {
        bytes += count;
        if (bytes >= 100_000) {
            bytes = Long.MIN_VALUE;
            throw new IOException("timed out");
        }
    }

    @Test
    void aReaderKeepsFailing() throws IOException {
        InputStream stream = new FilterInputStream(Files.newInputStream(Needs.ROOT.resolve("testdata/chord.wav"))) {
            @Override
            public int read(byte[] into, int offset, int length) throws IOException {
                pass(1001);
                return in.read(into, offset, Math.min(length, 1001));
            }
        };
        try (AudioReader reader = AudioReader.open(stream)) {
            for (int attempt = 0; attempt < 2; attempt++) {
                assertThatThrownBy(() -> reader.read(audio, 0, 48_000)).hasMessage("cannot read the stream: timed out");
            }
        }
    }

    @Test
    void aDecoderMayEndAsAnInputStreamDoes() throws IOException {
        Decoder decoder = new Decoder() {
            @Override
            public AudioInfo info() {
                return new AudioInfo(8000, 2, Encoding.S16);
            }

            @Override
            public int read(float[][] into, int offset, int length) {
                return offset == 0 ? 100 : -1;
            }
        };
        try (AudioReader reader = new AudioReader(
                Path.of("a"), Input.of(InputStream.nullInputStream()), new Formats.Opened("", true, decoder))) {
            assertThat(reader.read(audio, 0, 1000)).isEqualTo(100);
        }
    }

    @Test
    void aWriterKeepsFailing() throws IOException {
        OutputStream stream = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                pass(1);
            }
        };
        try (AudioWriter writer =
                AudioWriter.create(stream, "wav", new AudioInfo(48_000, 2, Encoding.S16), Tags.NONE)) {
            assertThatThrownBy(() -> writer.write(audio, 0, 48_000)).hasMessage("cannot write the stream: timed out");
            assertThatThrownBy(() -> writer.write(audio, 0, 1)).hasMessageContaining("timed out");
            assertThatThrownBy(writer::commit).hasMessageContaining("timed out");
        }
    }
}
