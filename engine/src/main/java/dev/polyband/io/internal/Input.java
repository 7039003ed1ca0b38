package dev.polyband.io.internal;

import dev.polyband.internal.ScratchFile;
import dev.polyband.io.Tags;
import dev.polyband.io.internal.tags.OuterTags;
import dev.polyband.spi.ByteSource;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The bytes of a file or a pipe, through one buffer. */
public final class Input extends ByteSource {
    /** How far a pipe can be read and still be started again. */
    static final int REMEMBERED = 1 << 20;

    private static final int BUFFER_BYTES = 1 << 16;

    /** The largest frame. A stream of javax.sound gives only whole ones, and nothing for a shorter request. */
    private static final int LEAST_READ = 1024 * Double.BYTES;

    private InputStream stream;
    private @Nullable Path file;
    private @Nullable SeekableByteChannel channel;
    private @Nullable ScratchFile saved;
    private final OuterTags envelope = new OuterTags();

    /** It holds {@code filled} bytes from the place {@code buffered} on, and the stream stands after them. */
    private byte[] buffer = new byte[BUFFER_BYTES];

    private long buffered;
    private int filled;
    private long position;
    private long start;
    private long end;

    private Input(InputStream stream, @Nullable Path file, @Nullable SeekableByteChannel channel, long end) {
        this.stream = stream;
        this.file = file;
        this.channel = channel;
        this.end = end;
    }

    /** The name {@code -} is standard input. */
    public static Input open(Path file) throws IOException {
        if (isStandard(file)) {
            return of(System.in);
        }
        if (!Files.isRegularFile(file)) {
            return of(Files.newInputStream(file));
        }
        long size = Files.size(file);
        SeekableByteChannel channel = Files.newByteChannel(file);
        return new Input(Channels.newInputStream(channel), file, channel, size);
    }

    public static Input of(InputStream stream) {
        return new Input(stream, null, null, Long.MAX_VALUE);
    }

    public static boolean isStandard(Path file) {
        return file.toString().equals("-");
    }

    /** Returns the regular file that this reads. */
    Optional<Path> file() {
        return Optional.ofNullable(file);
    }

    /** Takes off the tags that lie around a file of any format, and tells whether there were any ahead of it. */
    boolean unwrap() throws IOException {
        envelope.readFront(this);
        start = position;
        if (channel != null) {
            end = envelope.readBack(this, end);
            seek(start);
        }
        return start > 0;
    }

    /** Goes back to where the format starts. */
    void rewind() throws IOException {
        seek(start);
    }

    /** Copies the rest of a pipe to a temporary file, and reads that from now on. */
    void saveToFile() throws IOException {
        saved = new ScratchFile();
        file = saved.path();
        try (InputStream pipe = stream;
                OutputStream copy = Files.newOutputStream(file)) {
            copy.write(readNBytes((int) (buffered + filled - position)));
            pipe.transferTo(copy);
        }
        channel = Files.newByteChannel(file);
        stream = Channels.newInputStream(channel);
        end = channel.size();
        buffered = 0;
        filled = 0;
        position = 0;
    }

    /** Returns the tags that lay around the file. */
    public Tags tags() {
        return envelope.tags();
    }

    @Override
    public boolean skipTag() throws IOException {
        return envelope.skip(this);
    }

    @Override
    public long position() {
        return position;
    }

    @Override
    public OptionalLong size() {
        return channel == null ? OptionalLong.empty() : OptionalLong.of(end);
    }

    @Override
    public byte[] peek(int count) throws IOException {
        int length = Math.min(count, fill(count));
        return Arrays.copyOfRange(buffer, (int) (position - buffered), (int) (position - buffered) + length);
    }

    @Override
    public void seek(long place) throws IOException {
        long target = Math.min(place, end);
        if (target >= buffered && target <= buffered + filled) {
            position = target;
        } else if (channel != null) {
            channel.position(target);
            position = target;
            buffered = target;
            filled = 0;
        } else if (target < buffered) {
            throw new IOException("it must be read twice, which a pipe cannot be; save it to a file");
        } else {
            for (int ready; position < target && (ready = fill(1)) > 0; ) {
                position += Math.min(ready, target - position);
            }
        }
    }

    /** Buffers the next bytes, and returns how many are ready: at least {@code count}, except at the end. */
    private int fill(int count) throws IOException {
        while (buffered + filled < Math.min(position + count, end)) {
            if (buffer.length - filled < LEAST_READ) {
                makeRoom();
            }
            int read = stream.read(buffer, filled, buffer.length - filled);
            if (read < 0) {
                end = channel == null ? buffered + filled : end;
                break;
            }
            filled += read;
        }
        return (int) (Math.min(buffered + filled, end) - position);
    }

    private void makeRoom() {
        long keepFrom = channel == null && position - start <= REMEMBERED ? Math.max(start, buffered) : position;
        int kept = (int) (buffered + filled - keepFrom);
        byte[] next = kept > buffer.length / 2 ? new byte[2 * buffer.length] : buffer;
        System.arraycopy(buffer, filled - kept, next, 0, kept);
        buffer = next;
        buffered = keepFrom;
        filled = kept;
    }

    @Override
    public int read() throws IOException {
        return fill(1) > 0 ? buffer[(int) (position++ - buffered)] & 0xff : -1;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        int count = length == 0 ? 0 : Math.min(length, fill(1));
        System.arraycopy(buffer, (int) (position - buffered), bytes, offset, count);
        position += count;
        return count == 0 && length > 0 ? -1 : count;
    }

    /** A file's bytes go straight into one array, which halves the memory that a large tag takes. */
    @Override
    public byte[] readNBytes(int length) throws IOException {
        if (channel == null || length < 0) {
            return super.readNBytes(length);
        }
        byte[] bytes = new byte[(int) Math.max(0, Math.min(length, end - position))];
        int count = readNBytes(bytes, 0, bytes.length);
        return count == bytes.length ? bytes : Arrays.copyOf(bytes, count);
    }

    @Override
    public void close() throws IOException {
        try {
            stream.close();
        } finally {
            if (saved != null) {
                saved.close();
            }
        }
    }
}
