package dev.polyband.formats.internal.mpeg;

import dev.polyband.formats.internal.Ascii;
import dev.polyband.spi.ByteSource;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * Finds the frames of MPEG audio among tags and junk. Many bytes look like a header by chance, so one that does not follow
 * a frame counts only if two more follow it, or the end does.
 */
final class MpegFrames {
    /** A free-format frame of 640 kbit/s at 8 kHz, with its padding. */
    private static final int LONGEST = 5764;

    private static final int MOST_FILLING = 4096;
    private static final int SHORTEST = 16;
    private static final int AHEAD = 3 * LONGEST + MpegHeader.BYTES;

    private final ByteSource source;
    private MpegHeader last = new MpegHeader(0);
    private int freeBytes;

    /** Zeros may pad a tag or the end of a file. Between frames, they stand where audio was lost. */
    private boolean started;

    /** The runs of bytes that were neither frames, tags nor padding. */
    long junkRuns;

    boolean cut;

    MpegFrames(ByteSource source) {
        this.source = source;
    }

    /** Returns the next frame whole, or null at the end. */
    byte @Nullable [] next() throws IOException {
        boolean follows = last.isValid();
        boolean junk = false;
        long zeros = 0;
        for (byte[] head = source.peek(MpegHeader.BYTES); head.length > 0; head = source.peek(MpegHeader.BYTES)) {
            MpegHeader header = MpegHeader.at(head, 0);
            int size = 0;
            if (follows && header.continues(last)) {
                size = size(header, freeBytes);
            } else if (header.isValid()) {
                byte[] ahead = source.peek(AHEAD);
                size = confirmedSize(ahead, 0, ahead.length < AHEAD && !junk);
                freeBytes = size > 0 ? size - header.paddingBytes() : freeBytes;
            }
            if (size > 0) {
                byte[] frame = source.readNBytes(size);
                last = header;
                junkRuns += junk || (started && zeros >= SHORTEST) ? 1 : 0;
                started = true;
                cut = frame.length < size;
                return cut ? null : frame;
            }
            follows = false;
            if (head[0] >= 'A' && source.skipTag()) {
                started = false;
            } else {
                junk |= source.read() != 0;
                zeros++;
            }
        }
        junkRuns += junk || zeros > MOST_FILLING ? 1 : 0;
        return null;
    }

    private static int size(MpegHeader header, int freeBytes) {
        return (header.isFreeFormat() ? freeBytes : header.unpaddedBytes()) + header.paddingBytes();
    }

    /**
     * Returns the size of the frame at a place, or 0 unless it is one.
     *
     * @param mayEnd whether the end of the bytes is the file's, and so confirms a frame
     */
    static int confirmedSize(byte[] bytes, int at, boolean mayEnd) {
        MpegHeader header = MpegHeader.at(bytes, at);
        if (!header.isValid()) {
            return 0;
        }
        if (!header.isFreeFormat()) {
            return isFollowed(bytes, at, 0, mayEnd) ? size(header, 0) : 0;
        }
        for (int size = SHORTEST; size <= LONGEST; size++) {
            if (MpegHeader.at(bytes, at + size).continues(header)
                    && isFollowed(bytes, at, size - header.paddingBytes(), mayEnd)) {
                return size;
            }
        }
        return 0;
    }

    private static boolean isFollowed(byte[] bytes, int at, int freeBytes, boolean mayEnd) {
        MpegHeader first = MpegHeader.at(bytes, at);
        int next = at + size(first, freeBytes);
        for (int count = 0; count < 2; count++) {
            if ((mayEnd && (next == bytes.length || (count > 0 && next > bytes.length))) || startsTag(bytes, next)) {
                return true;
            }
            MpegHeader header = MpegHeader.at(bytes, next);
            if (!header.continues(first)) {
                return false;
            }
            next += size(header, freeBytes);
        }
        return true;
    }

    private static boolean startsTag(byte[] bytes, int at) {
        String name = Ascii.at(bytes, at, 3);
        return name.equals("TAG") || name.equals("ID3") || name.equals("APE") || name.equals("LYR");
    }
}
