package dev.polyband.io.internal.pcm;

import dev.polyband.io.AudioInfo;
import java.nio.ByteBuffer;

/** Writes the header of an AIFF file, or for floats, of an AIFC file. */
final class AiffHeader {
    private static final int AIFC_VERSION = 0xa280_5140;

    private AiffHeader() {}

    /** Returns the header for a number of frames, or for -1, that of a stream. It holds the leading chunks. */
    static ByteBuffer of(AudioInfo info, long frames, byte[] leading, int trailingBytes) {
        int bits = info.encoding().bits();
        boolean isFloat = info.encoding().isFloat();
        long dataBytes = frames * info.channels() * bits / 8;
        ByteBuffer header = ByteBuffer.allocate(128 + leading.length)
                .put(WavHeader.ascii("FORM"))
                .putInt(0)
                .put(WavHeader.ascii(isFloat ? "AIFC" : "AIFF"));
        if (isFloat) {
            header.put(WavHeader.ascii("FVER")).putInt(4).putInt(AIFC_VERSION);
        }
        header.put(WavHeader.ascii("COMM"))
                .putInt(isFloat ? 24 : 18)
                .putShort((short) info.channels())
                .putInt((int) Math.max(0, frames))
                .putShort((short) bits);
        int zeros = Long.numberOfLeadingZeros(info.sampleRateHz());
        header.putShort((short) (16_383 + 63 - zeros)).putLong((long) info.sampleRateHz() << zeros);
        if (isFloat) {
            header.put(WavHeader.ascii("fl" + bits)).putShort((short) 0);
        }
        header.put(leading)
                .put(WavHeader.ascii("SSND"))
                .putInt(frames < 0 ? 0 : (int) (dataBytes + 8))
                .putLong(0);
        return header.putInt(
                        4, frames < 0 ? 0 : (int) (header.position() - 8 + dataBytes + dataBytes % 2 + trailingBytes))
                .flip();
    }
}
