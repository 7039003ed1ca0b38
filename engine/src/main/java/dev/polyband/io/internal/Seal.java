package dev.polyband.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.CRC32C;

/**
 * The mark of a file that Polyband derived from another: its name as the encoder, and a checksum of the whole file. A mark that
 * was carried into another file, or whose file was edited, does not match.
 *
 * <p>A format stores the blank mark, whose digits are zeros, within {@value #WINDOW} bytes of either end. The digits are filled in
 * when the file is complete. They spell the checksum times the generator of Ogg's CRC, so the CRC of a page that holds them
 * stays right: over GF(2), g(x^8) = g(x)^8, so the product can be taken a byte at a time.
 */
final class Seal {
    private static final int WINDOW = 1 << 16;
    private static final String NAME = "Polyband derived v1 ";
    private static final long GENERATOR = 0x1_04c1_1db7L;
    private static final int OCTAL_DIGITS = 11;
    private static final int DIGITS = OCTAL_DIGITS + Integer.SIZE;

    static final String BLANK = NAME + "0".repeat(DIGITS);

    /** Each costs a pass over the file. */
    private static final int MOST_TRIED = 4;

    private Seal() {}

    /** Fills in the blank mark of a complete file, if its format has stored one. */
    static void fill(FileChannel file) throws IOException {
        for (long at : find(file, BLANK).stream().limit(1).toList()) {
            ByteBuffer digits = ByteBuffer.wrap(digits(file, at));
            while (digits.hasRemaining()) {
                file.write(digits, at + digits.position());
            }
        }
    }

    /** Tells whether a regular file has a mark that matches it. */
    static boolean isIntact(Path path) throws IOException {
        try (FileChannel file = FileChannel.open(path)) {
            for (long at : find(file, NAME)) {
                if (Arrays.equals(read(file, at, DIGITS), digits(file, at))) {
                    return true;
                }
            }
            return false;
        }
    }

    /** Returns the places of the digits of marks that start with a text. */
    private static List<Long> find(FileChannel file, String start) throws IOException {
        LongStream places = LongStream.empty();
        for (long from : new long[] {Math.max(0, file.size() - WINDOW), 0}) {
            String text = new String(read(file, from, WINDOW), StandardCharsets.ISO_8859_1);
            places = LongStream.concat(
                    places,
                    IntStream.iterate(text.indexOf(start), at -> at >= 0, at -> text.indexOf(start, at + 1))
                            .mapToLong(at -> from + at + NAME.length()));
        }
        return places.distinct().limit(MOST_TRIED).boxed().toList();
    }

    private static byte[] digits(FileChannel file, long at) throws IOException {
        CRC32C checksum = new CRC32C();
        add(file, 0, at, checksum);
        add(file, at + DIGITS, file.size(), checksum);
        byte[] digits = new byte[DIGITS];
        Arrays.fill(digits, (byte) '0');
        for (int digit = 0; digit < OCTAL_DIGITS; digit++) {
            for (int tap = 0; tap <= Integer.SIZE; tap++) {
                digits[digit + tap] ^=
                        (byte) ((checksum.getValue() >> (3 * digit) & 7) * (GENERATOR >> (Integer.SIZE - tap) & 1));
            }
        }
        return digits;
    }

    private static void add(FileChannel file, long from, long to, CRC32C checksum) throws IOException {
        for (long at = from; at < to; at += WINDOW) {
            checksum.update(read(file, at, (int) Math.min(WINDOW, to - at)));
        }
    }

    /** Returns as many of the bytes as there are. */
    private static byte[] read(FileChannel file, long from, int count) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(count);
        while (bytes.hasRemaining()) {
            if (file.read(bytes, from + bytes.position()) < 0) {
                return Arrays.copyOf(bytes.array(), bytes.position());
            }
        }
        return bytes.array();
    }
}
