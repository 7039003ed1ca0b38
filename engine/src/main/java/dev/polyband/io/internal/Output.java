package dev.polyband.io.internal;

import dev.polyband.internal.FileErrors;
import dev.polyband.internal.StagedFile;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where a file's bytes go: a {@link StagedFile}, or for the name {@code -}, standard output. */
public final class Output implements Closeable {
    private final @Nullable StagedFile staged;
    private final FileChannel channel;

    public Output(Path file) throws IOException {
        staged = Input.isStandard(file) ? null : new StagedFile(file);
        channel = staged == null ? new FileOutputStream(FileDescriptor.out).getChannel() : staged.channel();
    }

    /** Writes a stream of bytes, and returns something about it. */
    @FunctionalInterface
    public interface Content<T> {
        T writeTo(OutputStream out) throws IOException;
    }

    /** Writes a file whole or not at all. Only errors of the writing itself get its name. */
    public static <T> T write(Path file, Content<T> content) throws IOException {
        try (Output output = new Output(file)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(output.channel), 1 << 16);
            T result = content.writeTo(out);
            out.flush();
            output.publish(true);
            return result;
        } catch (IOException e) {
            throw FileErrors.isNamed(e) ? e : FileErrors.cannotWrite(file, e);
        }
    }

    /** Tells whether what was written can be changed, which in a pipe it cannot. */
    public boolean isSeekable() {
        return staged != null && staged.isStaged();
    }

    public void append(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes);
        }
    }

    /** Writes over the start of the file. */
    public void replaceStart(ByteBuffer bytes) throws IOException {
        writeAt(bytes, 0);
    }

    private void writeAt(ByteBuffer bytes, long at) throws IOException {
        while (bytes.hasRemaining()) {
            channel.write(bytes, at + bytes.position());
        }
    }

    /** Moves everything up by some bytes, to make room for a longer header. */
    void shift(int distance) throws IOException {
        ByteBuffer chunk = ByteBuffer.allocate(1 << 20);
        for (long end = channel.size(); end > 0; end -= chunk.capacity()) {
            long start = Math.max(0, end - chunk.capacity());
            chunk.clear().limit((int) (end - start));
            while (chunk.hasRemaining()) {
                if (channel.read(chunk, start + chunk.position()) < 0) {
                    throw new IOException("it shrank while it was written");
                }
            }
            writeAt(chunk.flip(), start + distance);
        }
    }

    /** Puts the file in place. Unless it is the last time, it may still be written. */
    public void publish(boolean last) throws IOException {
        if (staged != null && last) {
            staged.commit();
        } else if (staged != null) {
            staged.publish();
        }
    }

    @Override
    public void close() throws IOException {
        if (staged != null) {
            staged.close();
        }
    }
}
