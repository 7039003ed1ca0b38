package dev.polyband.formats.internal.ogg;

import dev.polyband.formats.internal.Ascii;
import dev.polyband.formats.internal.Crc;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * One page of RFC 3533.
 *
 * @param granule the codec's position after the last packet that ends here, or -1 if none does
 * @param lacing the sizes of its segments; one of under 255 bytes ends a packet
 */
@SuppressWarnings("ArrayRecordComponent")
record OggPage(int flags, long granule, int serial, int sequence, byte[] lacing, byte[] body) {
    static final String MAGIC = "OggS\0";
    static final String SKELETON = "fishead\0";
    static final int HEADER = 27;
    static final int FULL = 255;
    static final int CONTINUED = 1;
    static final int FIRST = 2;
    static final int LAST = 4;

    private static final int CRC_AT = 22;

    /** Tells whether a file's first packet starts with a codec's mark. An index of its streams may come before it. */
    static boolean opensWith(byte[] head, String mark) {
        int at = Ascii.has(head, HEADER + 1, SKELETON) ? HEADER + 1 + (head[HEADER] & 0xff) : 0;
        return Ascii.has(head, at, MAGIC) && Ascii.has(head, at + HEADER + 1, mark);
    }

    /** Reads a page that is known to start here, without checking it. */
    static OggPage read(InputStream in) throws IOException {
        ByteBuffer header =
                ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(HEADER), HEADER)).order(ByteOrder.LITTLE_ENDIAN);
        byte[] lacing = in.readNBytes(header.get(HEADER - 1) & 0xff);
        return new OggPage(
                header.get(5),
                header.getLong(6),
                header.getInt(14),
                header.getInt(18),
                lacing,
                in.readNBytes(sum(lacing, 0)));
    }

    static int sum(byte[] lacing, int from) {
        int sum = 0;
        for (int i = from; i < lacing.length; i++) {
            sum += lacing[i] & 0xff;
        }
        return sum;
    }

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Returns it as it is stored, with its checksum. */
    byte[] bytes() {
        ByteBuffer page = ByteBuffer.allocate(HEADER + lacing.length + body.length)
                .order(ByteOrder.LITTLE_ENDIAN)
                .put(Ascii.bytes(MAGIC))
                .put((byte) flags)
                .putLong(granule)
                .putInt(serial)
                .putInt(sequence)
                .putInt(0)
                .put((byte) lacing.length)
                .put(lacing)
                .put(body);
        return page.putInt(CRC_AT, Crc.THIRTY_TWO.update(0, page.array(), 0, page.limit()))
                .array();
    }
}
