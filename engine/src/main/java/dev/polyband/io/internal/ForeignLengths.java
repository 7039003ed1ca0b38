package dev.polyband.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The checks of a regular file's length that FFmpeg leaves out. */
final class ForeignLengths {
    /** Of these, it reads the first of two joined files, and says nothing. */
    private static final Set<String> READ_ONCE = Set.of("CAF", "Wave64", "Monkey's Audio", "TTA", "WMA", "DSD");

    private static final int MARK_BYTES = 8;
    private static final int STRETCH = 1 << 15;
    private static final int CAF_CHUNK_HEADER = 12;
    private static final int MOST_CHUNKS = 10_000;

    /** A writer that cannot go back states a size beyond this, or a negative one. */
    private static final long LARGEST_TRUE_SIZE = 1L << 48;

    private ForeignLengths() {}

    /** Reads on from the file's start, and describes what is wrong with its length. */
    static List<String> damage(Input file) throws IOException {
        long start = file.position();
        String format = Signature.of(file.peek(MARK_BYTES)).orElse("");
        long end = format.equals("CAF")
                ? cafEnd(file)
                : format.equals("Wave64") ? start + size(file, 16, ByteOrder.LITTLE_ENDIAN) : 0;
        if (end > file.size().orElse(end)) {
            return List.of("is cut short");
        }
        file.seek(start);
        return READ_ONCE.contains(format) && recurs(file)
                ? List.of("has a second file joined to it, which was not read")
                : List.of();
    }

    /** Returns the size that stands some bytes ahead, or 0 if it is unknown. */
    private static long size(Input file, int at, ByteOrder order) throws IOException {
        long size = ByteBuffer.wrap(Arrays.copyOf(file.peek(at + Long.BYTES), at + Long.BYTES))
                .order(order)
                .getLong(at);
        return size < 0 || size > LARGEST_TRUE_SIZE ? 0 : size;
    }

    /** Returns where the audio's chunk says that it ends. */
    private static long cafEnd(Input file) throws IOException {
        long end = file.position() + MARK_BYTES;
        String id = "";
        for (int chunks = 0;
                chunks < MOST_CHUNKS && !id.equals("data") && end < file.size().orElse(0);
                chunks++) {
            file.seek(end);
            id = new String(file.peek(4), StandardCharsets.ISO_8859_1);
            end += CAF_CHUNK_HEADER + size(file, 4, ByteOrder.BIG_ENDIAN);
        }
        return end;
    }

    private static boolean recurs(Input file) throws IOException {
        String mark = new String(file.readNBytes(MARK_BYTES), StandardCharsets.ISO_8859_1);
        for (byte[] bytes = file.peek(STRETCH); bytes.length > MARK_BYTES; bytes = file.peek(STRETCH)) {
            if (new String(bytes, StandardCharsets.ISO_8859_1).contains(mark)) {
                return true;
            }
            file.seek(file.position() + bytes.length - MARK_BYTES);
        }
        return false;
    }
}
