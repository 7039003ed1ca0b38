package dev.polyband.reports.internal.npy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes a NumPy archive that loads without pickle. The same arrays give the same bytes. */
public final class NpzWriter {
    private final ZipOutputStream zip;

    private NpzWriter(OutputStream out, int level) {
        zip = new ZipOutputStream(out);
        zip.setLevel(level);
    }

    /** Starts an archive that is compressed, as {@code numpy.savez_compressed} writes. */
    public static NpzWriter compressed(OutputStream out) {
        return new NpzWriter(out, Deflater.BEST_SPEED);
    }

    /** Starts an archive that is not compressed, for audio, which would gain little. */
    public static NpzWriter plain(OutputStream out) {
        return new NpzWriter(out, Deflater.NO_COMPRESSION);
    }

    public void integer(String name, long value) throws IOException {
        start(name, "<i8");
        write(ByteBuffer.allocate(8).order(ByteOrder.LITTLE_ENDIAN).putLong(value));
    }

    public void integers(String name, int[] values) throws IOException {
        start(name, "<i8", values.length);
        ByteBuffer bytes = ByteBuffer.allocate(8 * values.length).order(ByteOrder.LITTLE_ENDIAN);
        Arrays.stream(values).forEach(bytes::putLong);
        write(bytes);
    }

    public void text(String name, String value) throws IOException {
        start(name, "<U" + value.codePointCount(0, value.length()));
        zip.write(value.getBytes(Charset.forName("UTF-32LE")));
    }

    /** Appends doubles, taking one of each part in turn. */
    public void interleave(double[]... parts) throws IOException {
        ByteBuffer bytes =
                ByteBuffer.allocate(8 * parts.length * parts[0].length).order(ByteOrder.LITTLE_ENDIAN);
        for (int n = 0; n < parts[0].length; n++) {
            for (double[] part : parts) {
                bytes.putDouble(part[n]);
            }
        }
        write(bytes);
    }

    /** Appends what has been put in a buffer. */
    public void write(ByteBuffer bytes) throws IOException {
        zip.write(bytes.array(), bytes.arrayOffset(), bytes.position());
    }

    /** Opens an array in version 1.0 of the .npy format, whose data starts at a multiple of 64 bytes. */
    public void start(String name, String type, long... shape) throws IOException {
        ZipEntry entry = new ZipEntry(name + ".npy");
        entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
        zip.putNextEntry(entry);
        String sizes = Arrays.stream(shape)
                .mapToObj(Long::toString)
                .collect(Collectors.joining(", ", "(", shape.length == 1 ? ",)" : ")"));
        String fields = "{'descr': '" + type + "', 'fortran_order': False, 'shape': " + sizes + ", }";
        String header = fields + " ".repeat(Math.floorMod(-11 - fields.length(), 64)) + "\n";
        zip.write("\u0093NUMPY\1\0".getBytes(StandardCharsets.ISO_8859_1));
        zip.write(new byte[] {(byte) header.length(), (byte) (header.length() >> 8)});
        zip.write(header.getBytes(StandardCharsets.US_ASCII));
    }

    public void finish() throws IOException {
        zip.finish();
    }
}
