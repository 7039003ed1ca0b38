package dev.polyband.formats.internal;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.internal.ForeignFormatException;
import dev.polyband.io.internal.Input;
import java.io.ByteArrayInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jflac.FLACDecoder;
import org.jflac.FrameListener;
import org.jflac.frame.Frame;
import org.jflac.metadata.Metadata;
import org.jspecify.annotations.Nullable;

/** FLAC, by jFLAC. The metadata is read here, since the library would trust its sizes. */
final class FlacDecoder extends PacketDecoder {
    static final String MASK_COMMENT = "WAVEFORMATEXTENSIBLE_CHANNEL_MASK=0x";

    private static final int[] USUAL_MASKS = {0, 0, 0, 0x7, 0x33, 0x607, 0x60f, 0x70f, 0x63f};
    private static final int COMMENTS = 4;

    /**
     * The input, which tells its own failures from the library's. It fails at its end too, since the library swallows an
     * ordinary end of file, and may then search for a frame for ever.
     */
    private static final class Source extends FilterInputStream {
        boolean ended;
        boolean reading;

        Source(InputStream input) {
            super(input);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            reading = true;
            int count = in.read(bytes, offset, length);
            reading = false;
            ended = count <= 0;
            if (ended) {
                throw new IOException("it is cut short");
            }
            return count;
        }
    }

    /** Counts the frames that fail their checksum, which the library turns into silence. */
    private final class Checksums implements FrameListener {
        @Override
        public void processMetadata(Metadata metadata) {}

        @Override
        public void processFrame(Frame frame) {}

        @Override
        public void processError(String message) {
            bad += message.startsWith("CRC Error") ? 1 : 0;
        }
    }

    private final Source source;
    private final FLACDecoder decoder;
    private final AudioInfo info;
    private final int bits;
    private final long total;
    private long decoded;
    private long bad;

    FlacDecoder(Input input) throws IOException {
        ByteBuffer start = ByteBuffer.wrap(input.readNBytes(42));
        long packed = start.getLong(18);
        int channels = (int) (packed >> 41 & 7) + 1;
        bits = (int) (packed >> 36 & 31) + 1;
        total = packed & (1L << 36) - 1;
        if (bits > 24) {
            throw new ForeignFormatException("FLAC of " + bits + " bits");
        }
        int mask = USUAL_MASKS[channels];
        for (int header = start.getInt(4); header >= 0; ) {
            header = ByteBuffer.wrap(input.readNBytes(4)).getInt();
            String text = new String(input.readNBytes(header & 0xff_ffff), StandardCharsets.ISO_8859_1);
            Matcher stated = Pattern.compile("(?i)" + MASK_COMMENT + "(\\p{XDigit}{1,8})")
                    .matcher((header >> 24 & 127) == COMMENTS ? text : "");
            mask = stated.find() ? Integer.parseUnsignedInt(stated.group(1), 16) : mask;
        }
        info = new AudioInfo(
                (int) (packed >>> 44),
                channels,
                bits <= 8 ? Encoding.U8 : bits <= 16 ? Encoding.S16 : Encoding.S24,
                mask);
        // One block of metadata, which allows frames of any size.
        start.putInt(4, 0x8000_0022).putShort(10, (short) -1).putLong(18, packed - total);
        source = new Source(new SequenceInputStream(new ByteArrayInputStream(start.array()), input));
        decoder = new FLACDecoder(source);
        decoder.addFrameListener(new Checksums());
        decoder.readMetadata();
        samples = new float[channels][1 << 16];
    }

    @Override
    public AudioInfo info() {
        return info;
    }

    @Override
    public long statedFrames() {
        return total == 0 ? -1 : total;
    }

    @Override
    boolean next() throws IOException {
        Frame frame = total > 0 && decoded >= total ? null : nextFrame();
        badPackets = decoder.getBadFrames() + bad;
        if (frame == null) {
            return false;
        }
        if (frame.header.channels != info.channels() || frame.header.bitsPerSample != bits) {
            return stop("changes its format");
        }
        float scale = Math.scalb(1f, 1 - bits);
        start = 0;
        end = frame.header.blockSize;
        decoded += end;
        for (int channel = 0; channel < samples.length; channel++) {
            int[] values = decoder.getChannelData()[channel].getOutput();
            for (int n = 0; n < end; n++) {
                samples[channel][n] = scale * (float) values[n];
            }
        }
        return true;
    }

    private @Nullable Frame nextFrame() throws IOException {
        while (!source.ended) {
            try {
                return decoder.readNextFrame();
            } catch (IOException e) {
                if (source.reading) {
                    throw e;
                }
                bad += source.ended ? 0 : 1;
            }
        }
        return null;
    }
}
