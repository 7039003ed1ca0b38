package dev.polyband.coding.internal;

import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;

/** One array of a NumPy archive, read in the order that it is stored, and held to its size and checksum. */
final class NpyArray implements Closeable {
    private static final int LONGEST_TEXT = 1 << 24;

    final long[] shape;
    final boolean fortranOrder;

    private final String name;
    private final ZipEntry entry;
    private final CheckedInputStream in;
    private final char kind;
    private final long width;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 14).limit(0);
    private long bytesLeft;

    NpyArray(ZipFile zip, String name) throws IOException {
        this.name = name;
        ZipEntry found = zip.getEntry(name + ".npy");
        if (found == null) {
            throw new IOException("it lacks the array " + name + "; save all the arrays that `polyband analyze` wrote");
        }
        entry = found;
        in = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
        ByteBuffer start = ByteBuffer.wrap(Arrays.copyOf(in.readNBytes(10), 10)).order(ByteOrder.LITTLE_ENDIAN);
        int length = Short.toUnsignedInt(start.getShort(8));
        int extra = start.get(6) > 1 ? in.readNBytes(2).length : 0;
        String header = new String(in.readNBytes(length), StandardCharsets.ISO_8859_1);
        bytesLeft = entry.getSize() - start.capacity() - extra - length;
        Matcher type =
                Pattern.compile("'descr': *'([<>|=])([fciubUS])(\\d{1,9})'").matcher(header);
        Matcher sizes = Pattern.compile("'shape': *\\(([\\d, ]{0,200})\\)").matcher(header);
        if (start.getInt(0) != 0x4d55_4e93 || !type.find() || !sizes.find()) {
            throw new IOException(name + " is not an array of plain numbers or text");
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
        double stated = size() * width * (kind == 'U' ? 4 : 1);
        if (bytesLeft != stated) {
            throw new IOException(name + (bytesLeft < stated ? " is cut short" : " holds more than its shape says"));
        }
    }

    /** Tells whether it has this shape. Axes of length 1, which indexing drops and adds, make no difference. */
    boolean hasShape(long... wanted) {
        return Arrays.equals(squeezed(shape), squeezed(wanted));
    }

    boolean isComplex() {
        return kind == 'c';
    }

    /** Returns the next number, or part of one. */
    double next() throws IOException {
        int bytes = (int) (isComplex() ? width / 2 : width);
        boolean whole = kind == 'i' || kind == 'u' || kind == 'b';
        boolean known = bytes == 2 || bytes == 4 || bytes == 8 || (whole && bytes == 1);
        if (isText() || !known) {
            throw new IOException(name + " has the type " + kind + width + "; save it as float32 or float64");
        }
        if (!buffer.hasRemaining()) {
            buffer.clear().limit(read(buffer.array()));
        }
        if (buffer.remaining() < bytes) {
            throw new IOException(name + " is cut short");
        }
        if (!whole) {
            return bytes == 2 ? half(buffer.getShort()) : bytes == 4 ? buffer.getFloat() : buffer.getDouble();
        }
        long value = bytes == 1
                ? buffer.get()
                : bytes == 2 ? buffer.getShort() : bytes == 4 ? buffer.getInt() : buffer.getLong();
        return (double) value + (kind == 'u' && value < 0 ? Math.scalb(1.0, 8 * bytes) : 0);
    }

    /** Returns the one whole number that the array holds. */
    long integer() throws IOException {
        double value = size() == 1 && !isComplex() && !isText() ? next() : Double.NaN;
        if (value != Math.rint(value) || Math.abs(value) > 0x1p53) {
            throw new IOException(name + " must be one whole number");
        }
        return (long) value;
    }

    /** Returns the one string that the array holds, without the NULs with which NumPy fills its type's width. */
    String text() throws IOException {
        if (!isText() || size() != 1 || width > LONGEST_TEXT) {
            throw new IOException(name + " must be one text of up to " + LONGEST_TEXT + " characters");
        }
        Charset charset = kind == 'S'
                ? StandardCharsets.UTF_8
                : Charset.forName(buffer.order() == ByteOrder.BIG_ENDIAN ? "UTF-32BE" : "UTF-32LE");
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        while (bytesLeft > 0) {
            bytes.write(buffer.array(), 0, read(buffer.array()));
        }
        String text = bytes.toString(charset);
        int end = text.length();
        while (end > 0 && text.charAt(end - 1) == 0) {
            end--;
        }
        return text.substring(0, end);
    }

    /** Reads on, and compares the checksum once all is read, which {@link ZipFile} never does. */
    private int read(byte[] into) throws IOException {
        int count = (int) Math.min(bytesLeft, into.length);
        if (in.readNBytes(into, 0, count) < count) {
            throw new IOException(name + " is cut short");
        }
        bytesLeft -= count;
        if (bytesLeft == 0 && in.getChecksum().getValue() != entry.getCrc()) {
            throw new IOException(name + " is damaged: its checksum is wrong");
        }
        return count;
    }

    private boolean isText() {
        return kind == 'U' || kind == 'S';
    }

    private double size() {
        return Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    }

    private static long[] squeezed(long[] shape) {
        return Arrays.stream(shape).filter(length -> length != 1).toArray();
    }

    /** Converts IEEE 754's binary16. */
    private static double half(short bits) {
        int exponent = (bits >> 10) & 31;
        int fraction = bits & 1023;
        if (exponent == 31) {
            return Double.NaN; // Or infinity, which the caller treats alike.
        }
        double size = exponent == 0 ? fraction * 0x1p-24 : Math.scalb(1024.0 + fraction, exponent - 25);
        return bits < 0 ? -size : size;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
