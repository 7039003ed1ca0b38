package dev.polyband.formats.internal.mpeg;

import dev.polyband.formats.internal.Ascii;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;

/**
 * The frame without audio that Xing's, LAME's and Fraunhofer's encoders put first.
 *
 * @param frames the frames that follow it, or 0 if it does not say
 * @param skip the samples ahead of the audio
 * @param padding the samples after it
 * @param checkedBytes the size of those frames, if {@code crc} covers them; otherwise 0
 */
record InfoFrame(long frames, int skip, int padding, long checkedBytes, int crc) {
    static final InfoFrame NONE = new InfoFrame(0, 0, 0, 0, 0);

    private static final int DECODER_DELAY = 529;
    private static final int VBRI_AT = 36;
    private static final int[] CRC_TABLE = new int[256];

    static {
        Arrays.setAll(CRC_TABLE, value -> {
            int crc = value;
            for (int i = 0; i < 8; i++) {
                crc = crc >> 1 ^ (crc & 1) * 0xa001;
            }
            return crc;
        });
    }

    static Optional<InfoFrame> of(byte[] frame) {
        MpegHeader header = MpegHeader.at(frame, 0);
        int at = MpegHeader.BYTES + header.sideInfoBytes(); // LAME leaves no room for the frame's CRC.
        boolean xing = Ascii.has(frame, at, "Xing") || Ascii.has(frame, at, "Info");
        if (header.layer() != 3 || !(xing || Ascii.has(frame, VBRI_AT, "VBRI"))) {
            return Optional.empty();
        }
        ByteBuffer fields = ByteBuffer.wrap(Arrays.copyOf(frame, 256));
        if (!xing) {
            return Optional.of(NONE); // Its writers differ on whether it counts itself.
        }
        int flags = fields.getInt(at + 4);
        long frames = (flags & 1) == 0 ? 0 : Integer.toUnsignedLong(fields.getInt(at + 8));
        int lame = at + 8 + 4 * Integer.bitCount(flags & 11) + ((flags & 4) == 0 ? 0 : 100);
        if (!Ascii.at(frame, lame, 4).matches("LAME|Lav[cf]")) {
            return Optional.of(new InfoFrame(frames, 0, 0, 0, 0));
        }
        int gaps = fields.getInt(lame + 20);
        int crc = fields.getChar(lame + 32);
        return Optional.of(new InfoFrame(
                frames,
                (gaps >> 12 & 0xfff) + DECODER_DELAY,
                Math.max(0, (gaps & 0xfff) - DECODER_DELAY),
                crc == 0 ? 0 : Integer.toUnsignedLong(fields.getInt(lame + 28)) - frame.length,
                crc));
    }

    /** Carries on LAME's checksum of the audio frames, which takes the lowest bit first. */
    static int update(int crc, byte[] frame) {
        int state = crc;
        for (byte b : frame) {
            state = state >> 8 ^ CRC_TABLE[(state ^ b) & 0xff];
        }
        return state;
    }
}
