package dev.polyband.io.internal.pcm;

import dev.polyband.internal.stream.PcmCodec;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.Tags;
import dev.polyband.spi.ByteSource;
import dev.polyband.spi.Decoder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The uncompressed audio that follows a header. */
final class PcmDecoder implements Decoder {
    /** The size of audio that runs to the end of the file. */
    static final long UNKNOWN = Long.MAX_VALUE;

    private static final int BUFFER_BYTES = 1 << 17;

    /** Zeros up to this many only fill a disk's sector. */
    private static final int MOST_FILLING = 4096;

    /** The file around the audio. */
    interface Container {
        /** Reads what follows the audio, unless that is done. */
        void readRest() throws IOException;

        Tags tags();

        List<String> damage();

        default List<String> remarks() {
            return List.of();
        }
    }

    private final ByteSource input;
    private final Container container;
    private final AudioInfo info;
    private final PcmCodec codec;
    private final byte[] buffer = new byte[BUFFER_BYTES];
    private final ByteBuffer view;
    private final float @Nullable [] table;
    private final long statedFrames;
    private long framesLeft;
    private boolean endsInAFrame;

    PcmDecoder(ByteSource input, Container container, AudioInfo info, Packing packing, long dataBytes) {
        this.input = input;
        this.container = container;
        this.info = info;
        codec = new PcmCodec(info.encoding(), info.channels(), packing.bytes());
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
    static long trueSize(long stated, ByteSource input) {
        long remaining = input.size().orElse(input.position() - 1) - input.position();
        boolean placeholder = stated >= 0x7f00_0000L - 4096
                && stated <= (1L << 31) + (1 << 16)
                && (stated > 0x7fff_0000L || stated <= 0x7f00_0000L);
        boolean fits = remaining >= stated && remaining - stated < 1 << 20;
        return (placeholder && !fits) || remaining - stated >= 1L << 32 ? UNKNOWN : stated;
    }

    /** Reads to the end, and describes what was there unless it was mere filling. */
    static Optional<String> strayBytes(ByteSource source) throws IOException {
        long from = source.position();
        boolean filling = Arrays.equals(source.peek(MOST_FILLING), new byte[source.peek(MOST_FILLING).length]);
        source.seek(Long.MAX_VALUE);
        long count = source.position() - from;
        return count <= 1 || (filling && count <= MOST_FILLING)
                ? Optional.empty()
                : Optional.of("has " + count + " bytes past the end that its header states, which were not read");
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
        int bytes = input.readNBytes(buffer, 0, wanted * codec.frameBytes());
        int frames = bytes / codec.frameBytes();
        framesLeft -= frames;
        endsInAFrame |= statedFrames < 0 && bytes % codec.frameBytes() > 1; // One byte may be a chunk's padding.
        if (wanted == 0) {
            container.readRest();
        }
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
    public Tags tags() {
        return container.tags();
    }

    @Override
    public List<String> damage() {
        List<String> damage = new ArrayList<>(container.damage());
        if (endsInAFrame) {
            damage.add("is cut short: it ends within a frame");
        }
        return damage;
    }

    @Override
    public List<String> remarks() {
        List<String> remarks = new ArrayList<>(container.remarks());
        if (codec.nonFinite() > 0) {
            remarks.add("has " + codec.nonFinite() + " samples that are NaN or infinite, and were read as silence");
        }
        return remarks;
    }
}
