package dev.polyband.io.internal;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.io.SequenceInputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The bytes of a file or a pipe, in order, with a short look ahead. */
public final class Input extends InputStream {
    /** How far a pipe can be read and still be started again. */
    private static final int REMEMBERED = 1 << 20;

    /** A regular file, which can be opened again. */
    private final @Nullable Path file;

    private final PushbackInputStream stream;
    private @Nullable ByteArrayOutputStream seen;
    private long position;

    private Input(InputStream source, @Nullable Path file) {
        this.file = file;
        stream = new PushbackInputStream(source, 4096);
        seen = file == null ? new ByteArrayOutputStream() : null;
    }

    /** The name {@code -} is standard input. */
    public static Input open(Path file) throws IOException {
        if (isStandard(file)) {
            return of(System.in);
        }
        return new Input(Files.newInputStream(file), Files.isRegularFile(file) ? file : null);
    }

    public static Input of(InputStream stream) {
        return new Input(stream, null);
    }

    public static boolean isStandard(Path file) {
        return file.toString().equals("-");
    }

    Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    /** Returns the bytes left in a regular file, or -1. */
    long remaining() throws IOException {
        return file == null ? -1 : Files.size(file) - position;
    }

    public long position() {
        return position;
    }

    /** Returns up to 4096 of the next bytes, and leaves them to be read. */
    public byte[] peek(int count) throws IOException {
        byte[] bytes = stream.readNBytes(count);
        stream.unread(bytes);
        return bytes;
    }

    /** Returns the same bytes from the start. This input must not be read any more. */
    Input again() throws IOException {
        if (file != null) {
            return open(file);
        }
        if (seen == null) {
            throw new IOException("it must be read twice, which a pipe cannot be; save it to a file");
        }
        return of(new SequenceInputStream(new ByteArrayInputStream(seen.toByteArray()), stream));
    }

    /** Reads part of a header. */
    ByteBuffer take(int count, ByteOrder order) throws IOException {
        byte[] bytes = readNBytes(count);
        if (bytes.length < count) {
            throw new IOException("it ends before its audio starts; it is cut short or damaged");
        }
        return ByteBuffer.wrap(bytes).order(order);
    }

    void skipTo(long next) throws IOException {
        while (position < next) {
            take((int) Math.min(next - position, 1 << 16), ByteOrder.BIG_ENDIAN);
        }
    }

    static String id(ByteBuffer bytes, int at) {
        byte[] name = new byte[4];
        bytes.get(at, name);
        return new String(name, StandardCharsets.ISO_8859_1);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) == 1 ? one[0] & 0xff : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        int count = stream.read(bytes, offset, length);
        if (count > 0) {
            position += count;
            seen = position > REMEMBERED ? null : seen;
            if (seen != null) {
                seen.write(bytes, offset, count);
            }
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        stream.close();
    }
}
