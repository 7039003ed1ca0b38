package dev.polyband.formats.internal.flac;

import dev.polyband.spi.ByteSource;
import java.io.IOException;
import java.util.List;

/** The frames of a FLAC file. None states its size, so each is decoded from a guess that grows until it is enough. */
final class NativeFrames implements FrameSource {
    private static final int LEAST_GUESS = 256;
    private static final int MOST_BYTES = 1 << 24;

    private final ByteSource source;
    private int guess = LEAST_GUESS;
    private long skipped;
    private long atEnd;
    private boolean cut;

    NativeFrames(ByteSource source) {
        this.source = source;
    }

    @Override
    public boolean next(FlacFrame frame) throws IOException {
        long junk = 0;
        for (byte[] sync = source.peek(2); sync.length > 0; sync = source.peek(2)) {
            if (sync[0] == -1 && (sync.length == 1 || (sync[1] & 0xfe) == 0xf8)) {
                int size = decode(frame);
                if (size > 0) {
                    skipped += junk;
                    cut = false;
                    return true;
                }
                cut |= size == FlacFrame.INCOMPLETE && junk == 0;
            } else if (junk == 0 && source.skipTag()) {
                continue;
            }
            source.seek(source.position() + 1);
            junk++;
        }
        atEnd += junk;
        return false;
    }

    private int decode(FlacFrame frame) throws IOException {
        for (int count = guess; ; count *= 2) {
            byte[] bytes = source.peek(count);
            int size = frame.decode(bytes);
            if (size > 0) {
                source.seek(source.position() + size);
                guess = Math.max(LEAST_GUESS, Math.max(size + size / 2, guess - guess / 8));
            }
            if (size != FlacFrame.INCOMPLETE || bytes.length < count || count >= MOST_BYTES) {
                return size;
            }
        }
    }

    @Override
    public long bytesSkipped() {
        return skipped;
    }

    @Override
    public List<String> damage() {
        return atEnd == 0
                ? List.of()
                : List.of(
                        cut
                                ? "is cut short within a frame"
                                : "ends with " + atEnd + " bytes that are damaged, or no audio");
    }
}
