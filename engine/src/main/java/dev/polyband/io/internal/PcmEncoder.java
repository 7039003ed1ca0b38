package dev.polyband.io.internal;

import dev.polyband.Encoding;
import dev.polyband.internal.stream.PcmCodec;
import dev.polyband.io.AudioInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Writes a WAV or an AIFF file. */
public final class PcmEncoder implements Encoder {
    private static final int BUFFER_BYTES = 1 << 17;

    private final Output output;
    private final AudioInfo info;
    private final boolean aiff;
    private final PcmCodec codec;
    private final ByteBuffer pending;
    private int headerBytes;
    private long frames;

    public PcmEncoder(Output output, AudioInfo info, boolean aiff) throws IOException {
        this.output = output;
        this.info = info;
        this.aiff = aiff;
        codec = new PcmCodec(info.encoding(), info.channels());
        pending = ByteBuffer.allocate(BUFFER_BYTES);
        ByteBuffer header = header(output.isSeekable() ? 0 : -1);
        headerBytes = header.remaining();
        output.append(header);
    }

    private ByteBuffer header(long count) {
        return aiff ? AiffHeader.of(info, count) : WavHeader.of(info, count);
    }

    @Override
    public void write(float[][] audio, int offset, int length) throws IOException {
        frames += length;
        if (aiff && frames * codec.frameBytes() > WavHeader.MAX_DATA_BYTES) {
            throw new IOException("an AIFF file holds at most 4 GB; write WAV or FLAC instead");
        }
        for (int done = 0, count; done < length; done += count) {
            if (pending.remaining() < codec.frameBytes()) {
                drain();
            }
            count = Math.min(length - done, pending.remaining() / codec.frameBytes());
            ByteBuffer room = pending.slice().order(aiff ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
            codec.encode(audio, offset + done, count, room);
            for (int i = 0; aiff && info.encoding() == Encoding.U8 && i < count * info.channels(); i++) {
                room.put(i, (byte) (room.get(i) + 128)); // AIFF's bytes are signed.
            }
            pending.position(pending.position() + count * codec.frameBytes());
        }
    }

    private void drain() throws IOException {
        output.append(pending.flip());
        pending.clear();
    }

    @Override
    public void finish(boolean last) throws IOException {
        drain();
        if (!output.isSeekable()) {
            return;
        }
        if (last && frames * codec.frameBytes() % 2 != 0) {
            output.append(ByteBuffer.allocate(1));
        }
        ByteBuffer header = header(frames);
        if (header.remaining() > headerBytes) {
            output.shift(header.remaining() - headerBytes);
            headerBytes = header.remaining();
        }
        output.replaceStart(header);
    }

    @Override
    public PcmCodec codec() {
        return codec;
    }
}
