package dev.polyband.internal;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * An output that appears whole or not at all: it is written beside its target and renamed by {@link #commit}. A device
 * or a pipe, which a rename would replace, is written directly.
 */
public final class StagedFile implements Closeable {
    /** Writes a whole file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private final Path target;
    private final @Nullable Path staged;
    private final FileChannel channel;
    private boolean published;

    public StagedFile(Path file) throws IOException {
        boolean exists = Files.exists(file);
        if (exists && !Files.isRegularFile(file)) {
            target = file;
            staged = null;
            channel = FileChannel.open(file, StandardOpenOption.WRITE);
            return;
        }
        if (exists && !Files.isWritable(file)) {
            throw new AccessDeniedException(file.toString());
        }
        target = exists ? file.toRealPath() : file.toAbsolutePath(); // Through a link, not over it.
        staged = target.resolveSibling(
                ".polyband-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
        Leftovers.add(staged);
        try {
            channel = FileChannel.open(
                    staged, StandardOpenOption.CREATE_NEW, StandardOpenOption.READ, StandardOpenOption.WRITE);
        } catch (IOException e) {
            Leftovers.forget(staged);
            throw e;
        }
    }

    /** Writes a file in one go, with errors that name it. */
    public static void write(Path file, Content content) throws IOException {
        try (StagedFile staged = new StagedFile(file)) {
            OutputStream out = new BufferedOutputStream(Channels.newOutputStream(staged.channel()));
            content.writeTo(out);
            out.flush();
            staged.commit();
        } catch (IOException e) {
            throw FileErrors.cannotWrite(file, e);
        }
    }

    public static void writeText(Path file, String text) throws IOException {
        write(file, out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }

    /** Fails now as writing the file later would, so that a long computation is not wasted. */
    public static void checkWritable(Path file) throws IOException {
        if (Files.isRegularFile(file) || Files.isDirectory(file) || !Files.exists(file)) {
            try {
                new StagedFile(file).close();
            } catch (IOException e) {
                throw FileErrors.cannotWrite(file, e);
            }
        }
    }

    /** Tells whether it is a file, not a device or a pipe. */
    public boolean isStaged() {
        return staged != null;
    }

    public FileChannel channel() {
        return channel;
    }

    /** Closes the file and puts it in place. */
    public void commit() throws IOException {
        channel.close();
        publish();
    }

    /** Puts the file in place, with the permissions of the one that it replaces. It may still be written. */
    public void publish() throws IOException {
        if (staged != null && !published) {
            if (Files.exists(target) && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
                Files.setPosixFilePermissions(staged, Files.getPosixFilePermissions(target));
            }
            Files.move(staged, target, StandardCopyOption.ATOMIC_MOVE);
            published = true;
        }
    }

    /** Discards the file unless it was committed. */
    @Override
    public void close() throws IOException {
        try {
            channel.close();
        } finally {
            if (staged != null) {
                Files.deleteIfExists(staged);
                Leftovers.forget(staged);
            }
        }
    }
}
