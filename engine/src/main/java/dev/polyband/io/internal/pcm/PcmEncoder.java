package dev.polyband.io.internal.pcm;

import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSink;
import dev.polyband.spi.Encoder;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/** Writes a WAV file, which is little-endian, or an AIFF file, which is big-endian. */
final class PcmEncoder implements Encoder {
    /** A larger chunk goes after the audio, where it need not be copied into the header. */
    private static final int LARGEST_LEADING = 1 << 24;

    private final ByteSink sink;
    private final AudioInfo info;
    private final ByteOrder order;
    private final byte[] leading;
    private final List<Tags.Block> trailing = new ArrayList<>();
    private final int trailingBytes;
    private final int sampleBytes;
    private final List<String> remarks;
    private int headerBytes;
    private long dataBytes;

    /** A stream has no stated length, so all its chunks go ahead of the audio. */
    PcmEncoder(ByteSink sink, AudioInfo info, ByteOrder order, List<Tags.Block> chunks, List<String> remarks)
            throws IOException {
        this.remarks = remarks;
        this.sink = sink;
        this.info = info;
        this.order = order;
        sampleBytes = info.encoding().bits() / 8;
        ByteArrayOutputStream before = new ByteArrayOutputStream();
        for (Tags.Block block : chunks) {
            if (block.place() == Tags.Place.BEFORE_FILE || block.place() == Tags.Place.AFTER_FILE) {
                continue;
            }
            if (sink.isSeekable()
                    && (block.place() == Tags.Place.AFTER_AUDIO || block.data().length > LARGEST_LEADING)) {
                trailing.add(block);
            } else {
                before.writeBytes(Chunks.of(block.name(), block.data(), order));
            }
        }
        if (!sink.mark().isEmpty()) { // As filling, which no reader carries on.
            trailing.add(new Tags.Block(
                    order == ByteOrder.BIG_ENDIAN ? "FLLR" : "JUNK",
                    Tags.Place.AFTER_AUDIO,
                    WavHeader.ascii(sink.mark() + "\0")));
        }
        leading = before.toByteArray();
        trailingBytes =
                trailing.stream().mapToInt(block -> Chunks.size(block.data())).sum();
        ByteBuffer header = header(0);
        headerBytes = header.remaining();
        sink.append(header);
    }

    private ByteBuffer header(int trailingBytes) {
        long frames = sink.isSeekable() ? dataBytes / sampleBytes / info.channels() : -1;
        return order == ByteOrder.BIG_ENDIAN
                ? AiffHeader.of(info, frames, leading, trailingBytes)
                : WavHeader.of(info, frames, leading, trailingBytes);
    }

    @Override
    public void write(byte[] samples, int length) throws IOException {
        dataBytes += length;
        if (order == ByteOrder.BIG_ENDIAN) {
            if (dataBytes + leading.length + trailingBytes > WavHeader.MAX_DATA_BYTES) {
                throw new IOException("an AIFF file holds at most 4 GB; write WAV or FLAC instead");
            }
            toAiff(samples, length);
        }
        sink.append(ByteBuffer.wrap(samples, 0, length));
    }

    private void toAiff(byte[] bytes, int length) {
        for (int at = 0; at < length; at += sampleBytes) {
            bytes[at] ^= (byte) (sampleBytes == 1 ? 128 : 0); // AIFF's single bytes are signed.
            for (int low = at, high = at + sampleBytes - 1; low < high; low++, high--) {
                byte swapped = bytes[low];
                bytes[low] = bytes[high];
                bytes[high] = swapped;
            }
        }
    }

    @Override
    public void checkpoint() throws IOException {
        rewriteHeader(0);
    }

    @Override
    public void finish() throws IOException {
        if (sink.isSeekable()) {
            sink.append(ByteBuffer.allocate((int) (dataBytes % 2)));
            for (Tags.Block block : trailing) {
                sink.append(Chunks.header(block.name(), block.data(), order));
                sink.append(ByteBuffer.wrap(block.data()));
                sink.append(ByteBuffer.allocate(block.data().length % 2));
            }
        }
        rewriteHeader(trailingBytes);
    }

    @Override
    public List<String> remarks() {
        return remarks;
    }

    private void rewriteHeader(int trailingBytes) throws IOException {
        if (sink.isSeekable()) {
            ByteBuffer header = header(trailingBytes);
            int length = header.remaining();
            sink.replaceStart(headerBytes, header);
            headerBytes = length;
        }
    }
}
