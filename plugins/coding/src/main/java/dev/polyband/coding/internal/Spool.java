package dev.polyband.coding.internal;

import dev.polyband.Band;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;

/** Values on disk, between the order of time and that of bands. A <em>chunk</em> holds a stretch of each band of each channel. */
final class Spool implements Closeable {
    private static final int CHUNK_SAMPLES = 1 << 19;

    /** A granule is a chunk. */
    final Grid grid;

    private final int channels;
    private final long[] starts;
    private final FileChannel file;

    Spool(List<Band> bands, int channels) throws IOException {
        this.channels = channels;
        int period = Band.commonPeriod(bands);
        grid = new Grid(
                bands,
                period * Math.max(1, Math.min(CHUNK_SAMPLES / 8, CHUNK_SAMPLES / channels) / period),
                new int[] {0, bands.size()});
        starts = new long[bands.size() + 1];
        for (int k = 0; k < bands.size(); k++) {
            starts[k + 1] = starts[k] + 4L * grid.sizes[k];
        }
        if (starts[bands.size()] * channels > 1 << 26) {
            throw new IllegalArgumentException("this bank's period is too long for " + channels + " channels");
        }
        file = FileChannel.open(
                Files.createTempFile("polyband", ".tmp"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
    }

    private long place(long chunk, int channel, int band) {
        return (chunk * channels + channel) * starts[starts.length - 1] + starts[band];
    }

    void put(long chunk, int channel, int band, float[] values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        bytes.asFloatBuffer().put(values);
        while (bytes.hasRemaining()) {
            file.write(bytes, place(chunk, channel, band) + bytes.position());
        }
    }

    /** Returns the first values as little-endian floats, with the buffer's position at their end. */
    ByteBuffer get(long chunk, int channel, int band, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(4 * count).order(ByteOrder.LITTLE_ENDIAN);
        while (bytes.hasRemaining()) {
            if (file.read(bytes, place(chunk, channel, band) + bytes.position()) < 0) {
                throw new IOException("a temporary file was cut short");
            }
        }
        return bytes;
    }

    /** Returns a band's samples for some audio samples. */
    long samples(int band, long length) {
        return (length + grid.bands.get(band).decimation() - 1)
                / grid.bands.get(band).decimation();
    }

    /** Returns how many of a band's values lie in a chunk. */
    int values(int band, long length, long chunk) {
        return (int) Math.max(
                0,
                Math.min(
                        grid.sizes[band],
                        samples(band, length) * Grid.parts(grid.bands.get(band)) - chunk * grid.sizes[band]));
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
