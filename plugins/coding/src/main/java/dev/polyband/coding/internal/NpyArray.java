package dev.polyband.coding.internal;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** One array of a NumPy archive, read in the order that it is stored. */
final class NpyArray implements Closeable {
    private static final int MAX_HEADER_BYTES = 1 << 16;

    final long[] shape;
    final boolean fortranOrder;

    private final String name;
    private final InputStream in;
    private final char kind;
    private final long width;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 14).limit(0);

    NpyArray(ZipFile zip, String name) throws IOException {
        this.name = name;
        ZipEntry entry = zip.getEntry(name + ".npy");
        if (entry == null) {
            throw new IOException("it lacks the array " + name + "; save all the arrays that `polyband analyze` wrote");
        }
        in = zip.getInputStream(entry);
        ByteBuffer start = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(10), 10)).order(ByteOrder.LITTLE_ENDIAN);
        int length = Short.toUnsignedInt(start.getShort(8));
        if (start.get(6) > 1) {
            in.skipNBytes(2);
        }
        String header = new String(in.readNBytes(Math.min(length, MAX_HEADER_BYTES)), StandardCharsets.ISO_8859_1);
        Matcher type =
                Pattern.compile("'descr': *'([<>|=])([fciuU])(\\d{1,9})'").matcher(header);
        Matcher sizes = Pattern.compile("'shape': *\\(([\\d, ]{0,200})\\)").matcher(header);
        if (start.getInt(0) != 0x4d55_4e93 || !type.find() || !sizes.find()) {
            throw new IOException(name + " is not an array of plain numbers");
        }
        kind = type.group(2).charAt(0);
        width = Long.parseLong(type.group(3));
        buffer.order(type.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        shape = Pattern.compile("\\d{1,18}")
                .matcher(sizes.group(1))
                .results()
                .mapToLong(size -> Long.parseLong(size.group()))
                .toArray();
        fortranOrder = header.matches("(?s).*'fortran_order': *True.*");
    }

    boolean isComplex() {
        return kind == 'c';
    }

    /** Returns the next number, or part of one. */
    double next() throws IOException {
        int bytes = (int) (isComplex() ? width / 2 : width);
        boolean whole = kind == 'i' || kind == 'u';
        if (kind == 'U' || !(bytes == 4 || bytes == 8 || (whole && (bytes == 1 || bytes == 2)))) {
            throw new IOException(name + " has the type " + kind + width + "; save it as float32 or float64");
        }
        if (!buffer.hasRemaining()) {
            buffer.clear().limit(in.readNBytes(buffer.array(), 0, buffer.capacity()));
        }
        if (buffer.remaining() < bytes) {
            throw new IOException(name + " is cut short");
        }
        if (!whole) {
            return bytes == 4 ? buffer.getFloat() : buffer.getDouble();
        }
        long value = bytes == 1
                ? buffer.get()
                : bytes == 2 ? buffer.getShort() : bytes == 4 ? buffer.getInt() : buffer.getLong();
        return (double) (kind == 'u' && bytes < 8 ? value & ((1L << (8 * bytes)) - 1) : value);
    }

    String text(int longest) throws IOException {
        if (kind != 'U' || width > longest) {
            throw new IOException(name + " must be text of up to " + longest + " characters");
        }
        StringBuilder text = new StringBuilder();
        for (long left = 4 * width; left > 0; left -= buffer.capacity()) {
            byte[] bytes = in.readNBytes((int) Math.min(left, buffer.capacity()));
            text.append(new String(
                    bytes, Charset.forName(buffer.order() == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE")));
        }
        return text.toString();
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
