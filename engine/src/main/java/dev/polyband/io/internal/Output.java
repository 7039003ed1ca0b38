package dev.polyband.io.internal;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.ScratchFile;
import dev.polyband.internal.StagedFile;
import dev.polyband.io.internal.tags.Id3Editor;
import dev.polyband.spi.ByteSink;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where a file's bytes go: a {@link StagedFile}, a stream, or for the name {@code -}, standard output. */
public final class Output implements ByteSink, Closeable {
    private static final int CHUNK_BYTES = 1 << 20;

    private final @Nullable StagedFile staged;
    private final @Nullable OutputStream stream;
    private final Supplier<WritableByteChannel> channel;
    private final boolean derived;
    private final List<ScratchFile> scratch = new ArrayList<>();

    /** Where the format's own bytes start, after any tag ahead of them. */
    private long start;

    /**
     * Starts a file.
     *
     * @param source the file that it is made from, if any
     * @param derived whether it gets the {@link Seal}, as it does only if it is a regular file
     */
    public Output(Path file, @Nullable Path source, boolean derived) throws IOException {
        staged = Input.isStandard(file) ? null : new StagedFile(file, source);
        stream = null;
        channel = staged == null ? new FileOutputStream(FileDescriptor.out)::getChannel : staged::channel;
        this.derived = derived && isSeekable();
    }

    /** Closing this closes the stream. */
    public Output(OutputStream stream) {
        staged = null;
        this.stream = stream;
        WritableByteChannel own = Channels.newChannel(stream);
        channel = () -> own;
        derived = false;
    }

    /** Writes a stream of bytes, and returns something about it. */
    @FunctionalInterface
    public interface Content<T> {
        T writeTo(OutputStream out) throws IOException;
    }

    /** Writes a file that may be made from another, whole or not at all. Only errors of the writing itself get its name. */
    public static <T> T write(Path file, @Nullable Path source, Content<T> content) throws IOException {
        try (Output output = new Output(file, source, false)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(output.channel.get()), 1 << 16);
            T result = content.writeTo(out);
            out.flush();
            output.commit();
            return result;
        } catch (IOException e) {
            throw FileErrors.isNamed(e) ? e : FileErrors.cannotWrite(file, e);
        }
    }

    /** Writes a tag ahead of the format's own bytes. The first takes the mark, since those may start far into the file. */
    public void prepend(byte[] tag) throws IOException {
        byte[] bytes = Id3Editor.withEncoder(tag, mark());
        append(ByteBuffer.wrap(bytes));
        start += bytes.length;
    }

    @Override
    public String mark() {
        return derived && start == 0 ? Seal.BLANK : "";
    }

    @Override
    public boolean isSeekable() {
        return staged != null && staged.isStaged();
    }

    @Override
    public void append(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            // A channel first copies all that it is given.
            int count = channel.get().write(bytes.slice(bytes.position(), Math.min(bytes.remaining(), CHUNK_BYTES)));
            bytes.position(bytes.position() + count);
        }
    }

    @Override
    public void replaceStart(int length, ByteBuffer bytes) throws IOException {
        if (bytes.remaining() < length || !isSeekable()) {
            throw new IllegalArgumentException("only a file's start can be replaced, and not by fewer bytes");
        }
        FileChannel file = Objects.requireNonNull(staged).channel();
        if (bytes.remaining() > length) {
            shift(file, bytes.remaining() - length);
        }
        writeAt(file, bytes.slice(), start);
    }

    private static void writeAt(FileChannel file, ByteBuffer bytes, long at) throws IOException {
        while (bytes.hasRemaining()) {
            file.write(bytes, at + bytes.position());
        }
    }

    private void shift(FileChannel file, int distance) throws IOException {
        ByteBuffer chunk = ByteBuffer.allocate(CHUNK_BYTES);
        for (long end = file.size(); end > start; end -= chunk.capacity()) {
            long from = Math.max(start, end - chunk.capacity());
            chunk.clear().limit((int) (end - from));
            while (chunk.hasRemaining()) {
                if (file.read(chunk, from + chunk.position()) < 0) {
                    throw new IOException("it shrank while it was written");
                }
            }
            writeAt(file, chunk.flip(), from + distance);
        }
        file.position(file.size());
    }

    @Override
    public Path scratchFile() throws IOException {
        scratch.add(new ScratchFile());
        return scratch.get(scratch.size() - 1).path();
    }

    /** Puts the file in place, and goes on writing it. */
    public void publish() throws IOException {
        if (staged != null) {
            staged.publish();
        } else if (stream != null) {
            stream.flush();
        }
    }

    /** Puts the finished file in place. */
    public void commit() throws IOException {
        if (staged != null) {
            if (derived) {
                Seal.fill(staged.channel());
            }
            staged.commit();
        } else {
            publish();
        }
    }

    @Override
    public void close() throws IOException {
        try (staged;
                stream) {
            for (ScratchFile file : scratch) {
                file.close();
            }
        }
    }
}
