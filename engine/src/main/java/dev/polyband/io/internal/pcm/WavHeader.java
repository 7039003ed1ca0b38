package dev.polyband.io.internal.pcm;

import dev.polyband.io.AudioInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Writes the header of a WAV file, and names the constants that reading shares. */
final class WavHeader {
    static final int PCM = 1;
    static final int FLOAT = 3;
    static final int EXTENSIBLE = 0xfffe;

    /** Leaves room for the header within a 32-bit size. */
    static final long MAX_DATA_BYTES = 0xffff_ffffL - 256;

    private static final int LARGE_SIZES_BYTES = 28;

    private WavHeader() {}

    /**
     * Returns the header for a number of frames, or for -1, that of a stream. Past 4 GB it is RF64. Plain integer files have
     * the shortest header, which the most programs open; the others keep room for RF64's.
     */
    static ByteBuffer of(AudioInfo info, long frames, byte[] leading, int trailingBytes) {
        int bits = info.encoding().bits();
        int frameBytes = info.channels() * bits / 8;
        long dataBytes = frames * frameBytes;
        int tag = info.encoding().isFloat() ? FLOAT : PCM;
        boolean extensible = info.channels() > 2 || info.channelMask() != 0;
        boolean plainPcm = !extensible && tag == PCM;
        boolean large = dataBytes + leading.length + trailingBytes > MAX_DATA_BYTES;
        ByteBuffer header = ByteBuffer.allocate(128 + leading.length).order(ByteOrder.LITTLE_ENDIAN);
        header.put(ascii(large ? "RF64" : "RIFF")).putInt(-1).put(ascii("WAVE"));
        if (large || (!plainPcm && frames >= 0)) {
            header.put(ascii(large ? "ds64" : "JUNK")).putInt(LARGE_SIZES_BYTES).put(new byte[LARGE_SIZES_BYTES]);
        }
        header.put(ascii("fmt ")).putInt(extensible ? 40 : plainPcm ? 16 : 18);
        header.putShort((short) (extensible ? EXTENSIBLE : tag)).putShort((short) info.channels());
        header.putInt(info.sampleRateHz()).putInt(info.sampleRateHz() * frameBytes);
        header.putShort((short) frameBytes).putShort((short) bits);
        if (extensible) {
            header.putShort((short) 22).putShort((short) bits).putInt(info.channelMask());
            header.putInt(tag).putInt(0x0010_0000).putLong(0x719b_3800_aa00_0080L); // The subformat's GUID.
        } else if (!plainPcm) {
            header.putShort((short) 0);
        }
        if (!plainPcm && frames >= 0) {
            header.put(ascii("fact")).putInt(4).putInt(large ? -1 : (int) frames);
        }
        header.put(leading).put(ascii("data")).putInt(large || frames < 0 ? -1 : (int) dataBytes);
        long riffSize = header.position() - 8 + dataBytes + dataBytes % 2 + trailingBytes;
        if (large) {
            header.putLong(20, riffSize).putLong(28, dataBytes).putLong(36, frames);
        } else if (frames >= 0) {
            header.putInt(4, (int) riffSize);
        }
        return header.flip();
    }

    static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
