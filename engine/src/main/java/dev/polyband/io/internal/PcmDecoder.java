package dev.polyband.io.internal;

import dev.polyband.internal.stream.PcmCodec;
import dev.polyband.io.AudioInfo;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The uncompressed audio that follows a header. */
final class PcmDecoder implements Decoder {
    /** The size of audio that runs to the end of the file. */
    static final long UNKNOWN = Long.MAX_VALUE;

    private static final int BUFFER_BYTES = 1 << 17;

    private final Input input;
    private final AudioInfo info;
    private final PcmCodec codec;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private final ByteBuffer view;
    private final float @Nullable [] table;
    private final long statedFrames;
    private long framesLeft;

    PcmDecoder(Input input, int rate, int channels, int channelMask, Packing packing, long dataBytes) {
        this.input = input;
        info = new AudioInfo(rate, channels, packing.encoding(), channelMask);
        codec = new PcmCodec(info.encoding(), channels, packing.bytes());
        // Of a sample wider than 32 bits, only the top is read.
        int skipped = packing.kind() == Packing.Kind.SIGNED && packing.order() == ByteOrder.LITTLE_ENDIAN
                ? Math.max(0, packing.bytes() - 4)
                : 0;
        view = ByteBuffer.wrap(buffer).position(skipped).slice().order(packing.order());
        table = packing.bytes() == 1 ? packing.table() : null;
        framesLeft = dataBytes / codec.frameBytes();
        statedFrames = dataBytes == UNKNOWN ? -1 : framesLeft;
    }

    /** Tells apart a true size from one that a streaming writer put near 2^31, or that wrapped around at 2^32. */
    static long trueSize(long stated, Input input) throws IOException {
        long remaining = input.remaining();
        boolean placeholder = stated >= 0x7f00_0000L - 4096
                && stated <= (1L << 31) + (1 << 16)
                && (stated > 0x7fff_0000L || stated <= 0x7f00_0000L);
        boolean fits = remaining >= stated && remaining - stated < 1 << 20;
        return (placeholder && !fits) || remaining - stated >= 1L << 32 ? UNKNOWN : stated;
    }

    @Override
    public AudioInfo info() {
        return info;
    }

    @Override
    public long statedFrames() {
        return statedFrames;
    }

    @Override
    public int read(float[][] audio, int offset, int length) throws IOException {
        int wanted = (int) Math.min(framesLeft, Math.min(length, BUFFER_BYTES / codec.frameBytes()));
        int frames = input.readNBytes(buffer, 0, wanted * codec.frameBytes()) / codec.frameBytes();
        framesLeft -= frames;
        if (table == null) {
            codec.decode(view, audio, offset, frames);
        } else {
            for (int i = 0; i < frames * audio.length; i++) {
                audio[i % audio.length][offset + i / audio.length] = table[buffer[i] & 0xff];
            }
        }
        return frames;
    }

    @Override
    public List<String> damage() {
        return codec.nonFinite() == 0
                ? List.of()
                : List.of("has " + codec.nonFinite() + " samples that are NaN or infinite, and were read as silence");
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
