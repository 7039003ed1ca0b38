package dev.polyband.io;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Writes the header of a WAV file, and names the constants that reading shares. */
final class WavHeader {
    static final int PCM = 1;
    static final int FLOAT = 3;
    static final int EXTENSIBLE = 0xfffe;
    /** Leaves room for the header within RIFF's 32-bit size. */
    static final long MAX_DATA_BYTES = 0xffff_ffffL - 128;

    private WavHeader() {}

    /** Returns the header, ready to write. Its size does not depend on {@code frames}. */
    static ByteBuffer of(AudioInfo info, long frames) {
        int bits = info.encoding().bits();
        int frameBytes = info.channels() * bits / 8;
        long dataBytes = frames * frameBytes;
        int tag = info.encoding().isFloat() ? FLOAT : PCM;
        // The plain header opens in more programs, so the extensible one is kept for what only it can say.
        boolean extensible = info.channels() > 2 || info.channelMask() != 0;
        boolean plainPcm = !extensible && tag == PCM;

        ByteBuffer header = ByteBuffer.allocate(80).order(ByteOrder.LITTLE_ENDIAN);
        header.put(ascii("RIFF")).putInt(0).put(ascii("WAVEfmt "));
        header.putInt(extensible ? 40 : plainPcm ? 16 : 18);
        header.putShort((short) (extensible ? EXTENSIBLE : tag)).putShort((short) info.channels());
        header.putInt(info.sampleRateHz()).putInt(info.sampleRateHz() * frameBytes);
        header.putShort((short) frameBytes).putShort((short) bits);
        if (extensible) {
            header.putShort((short) 22).putShort((short) bits).putInt(info.channelMask());
            header.putInt(tag).putInt(0x0010_0000).putLong(0x719b_3800_aa00_0080L); // The subformat's GUID.
        } else if (!plainPcm) {
            header.putShort((short) 0);
        }
        if (!plainPcm) {
            header.put(ascii("fact")).putInt(4).putInt((int) frames);
        }
        header.put(ascii("data")).putInt((int) dataBytes);
        header.putInt(4, (int) (header.position() - 8 + dataBytes + dataBytes % 2));
        return header.flip();
    }

    private static byte[] ascii(String text) {
        return text.getBytes(StandardCharsets.US_ASCII);
    }
}
