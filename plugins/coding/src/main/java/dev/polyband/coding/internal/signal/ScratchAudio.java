package dev.polyband.coding.internal.signal;

import dev.polyband.io.AudioReader;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** An audio file that was decoded into a temporary one, since pipes and compressed files can be read only once. */
public final class ScratchAudio extends Signal implements Closeable {
    /** Of all channels. A chunk holds a stretch of each channel in turn. */
    private static final int CHUNK_SAMPLES = 1 << 16;

    /** Beyond this, sums of squares overflow a float. */
    private static final float LOUDEST = 0x1p40f;

    public final List<String> warnings;

    /** Whether every sample is zero. */
    public final boolean silent;

    /** The size of the largest sample. */
    public final float peak;

    private final FileChannel file;
    private final ByteBuffer bytes;

    private ScratchAudio(AudioReader reader, long frames, float peak, FileChannel file, ByteBuffer bytes) {
        super(reader.info().sampleRateHz(), reader.info().channels(), frames);
        warnings = reader.warnings();
        this.peak = peak;
        silent = peak == 0;
        this.file = file;
        this.bytes = bytes;
    }

    public static ScratchAudio of(Path audio) throws IOException {
        try (AudioReader reader = AudioReader.open(audio)) {
            FileChannel file = FileChannel.open(
                    Files.createTempFile("polyband", ".tmp"),
                    StandardOpenOption.READ,
                    StandardOpenOption.WRITE,
                    StandardOpenOption.DELETE_ON_CLOSE);
            try {
                return copy(audio, reader, file);
            } catch (IOException | RuntimeException e) {
                file.close();
                throw e;
            }
        }
    }

    private static ScratchAudio copy(Path name, AudioReader reader, FileChannel file) throws IOException {
        int channels = reader.info().channels();
        float[][] chunk = new float[channels][CHUNK_SAMPLES / channels];
        ByteBuffer bytes =
                ByteBuffer.allocate(Float.BYTES * channels * chunk[0].length).order(ByteOrder.nativeOrder());
        long frames = 0;
        float peak = 0;
        for (int count; (count = reader.read(chunk, 0, chunk[0].length)) > 0; frames += count) {
            FloatBuffer floats = bytes.clear().asFloatBuffer();
            for (float[] channel : chunk) {
                floats.put(channel);
                for (int n = 0; n < count; n++) {
                    peak = Math.abs(channel[n]) > peak ? Math.abs(channel[n]) : peak;
                }
            }
            while (bytes.hasRemaining()) {
                file.write(bytes);
            }
        }
        if (peak > LOUDEST) {
            throw new IOException(name + " has samples above 2^40; it is damaged, or is not audio");
        }
        return new ScratchAudio(reader, frames, peak, file, bytes);
    }

    @Override
    void readInside(long start, float[][] out, int offset, int count) throws IOException {
        int length = CHUNK_SAMPLES / channels;
        for (int done = 0, now; done < count; done += now) {
            int skipped = (int) ((start + done) % length);
            now = Math.min(count - done, length - skipped);
            for (int c = 0; c < channels; c++) {
                long place = Float.BYTES * (((start + done) / length * channels + c) * length + skipped);
                bytes.clear().limit(Float.BYTES * now);
                while (bytes.hasRemaining()) {
                    if (file.read(bytes, place + bytes.position()) < 0) {
                        throw new IOException("a temporary file was cut short");
                    }
                }
                bytes.flip().asFloatBuffer().get(out[c], offset + done, now);
            }
        }
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
