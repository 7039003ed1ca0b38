package dev.polyband.formats.internal.mp4;

import dev.polyband.formats.internal.Ascii;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** One box of an MP4 file, in memory. */
@SuppressWarnings("ArrayRecordComponent")
record Box(String type, byte[] body) {
    static final int HEADER = 8;

    /** Returns a box around some bytes. */
    static Box of(String type, byte[]... parts) {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(body::writeBytes);
        return new Box(type, body.toByteArray());
    }

    /** Returns a box around others. */
    static Box of(String type, List<Box> children) {
        return of(type, children.stream().map(Box::bytes).toArray(byte[][]::new));
    }

    /** Returns the whole size of the box with this header, of up to 16 bytes. 0 means that it runs to the end. */
    static long size(byte[] header) {
        ByteBuffer fields = ByteBuffer.wrap(Arrays.copyOf(header, 2 * HEADER));
        return fields.getInt(0) == 1 ? fields.getLong(HEADER) : Integer.toUnsignedLong(fields.getInt(0));
    }

    /** Returns the boxes within it from a byte on, as far as they are whole. */
    List<Box> children(int from) {
        List<Box> children = new ArrayList<>();
        ByteBuffer bytes = ByteBuffer.wrap(body);
        for (int at = from, size; at + HEADER <= body.length; at += size) {
            size = bytes.getInt(at);
            if (size < HEADER || size > body.length - at) {
                break;
            }
            children.add(new Box(Ascii.at(body, at + 4, 4), Arrays.copyOfRange(body, at + HEADER, at + size)));
        }
        return children;
    }

    byte[] bytes() {
        return ByteBuffer.allocate(HEADER + body.length)
                .putInt(HEADER + body.length)
                .put(Ascii.bytes(type))
                .put(body)
                .array();
    }
}
