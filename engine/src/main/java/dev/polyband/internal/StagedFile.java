package dev.polyband.internal;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributes;
import org.jspecify.annotations.Nullable;

/**
 * An output that appears whole or not at all: it is written beside its target, and {@link #commit} puts it in place. A file
 * that was there keeps its owner, permissions, attributes and links. A device or a pipe is written directly.
 */
public final class StagedFile implements Closeable {
    /** Writes a whole file. */
    @FunctionalInterface
    public interface Content {
        void writeTo(OutputStream out) throws IOException;
    }

    private static final int MOST_LINKS = 40;

    private final Path target;
    private final @Nullable ScratchFile staged;
    private FileChannel channel;
    private boolean published;

    public StagedFile(Path file) throws IOException {
        this(file, null);
    }

    /** Starts a file that is made from another. If it is new, a group or others who may not read that one may not open it. */
    public StagedFile(Path file, @Nullable Path source) throws IOException {
        boolean exists = Files.exists(file);
        if (exists && !Files.isRegularFile(file)) {
            target = file;
            staged = null;
            channel = FileChannel.open(file, StandardOpenOption.WRITE);
            return;
        }
        if (exists && !(Files.isWritable(file) && Files.isReadable(file))) {
            throw new AccessDeniedException(file.toString());
        }
        target = realPath(file);
        staged = exists ? new ScratchFile(target.resolveSibling(""), ScratchFile.PRIVATE) : noWiderThan(source, target);
        try {
            channel = FileChannel.open(staged.path(), StandardOpenOption.READ, StandardOpenOption.WRITE);
            if (exists) {
                Replacement.prepare(staged.path(), target);
            }
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    private static ScratchFile noWiderThan(@Nullable Path source, Path target) throws IOException {
        Audience audience = Audience.of(source, target);
        ScratchFile file = new ScratchFile(target.resolveSibling(""), audience.permissions);
        if (audience == Audience.GROUP && source != null && !group(source).equals(group(file.path()))) {
            file.close();
            return new ScratchFile(target.resolveSibling(""), ScratchFile.PRIVATE);
        }
        return file;
    }

    private static GroupPrincipal group(Path file) throws IOException {
        return Files.readAttributes(file, PosixFileAttributes.class).group();
    }

    /** Returns where a name leads through all symbolic links, also if nothing is there yet. */
    public static Path realPath(Path file) throws IOException {
        Path path = file.toAbsolutePath();
        for (int links = 0; !Files.exists(path) && Files.isSymbolicLink(path); links++) {
            if (links == MOST_LINKS) {
                throw new FileSystemException(file.toString(), null, "its links lead in a circle");
            }
            path = path.resolveSibling(Files.readSymbolicLink(path));
        }
        Path folder = path.getParent();
        return Files.exists(path) || folder == null
                ? path.toRealPath()
                : realPath(folder).resolve(path.getFileName()).normalize();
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
        if (published) {
            channel.force(true);
        }
        publish();
        channel.close();
    }

    /** Puts the file in place. It may still be written, through a {@link #channel} that is asked for anew. */
    public void publish() throws IOException {
        if (staged != null && !published) {
            channel = Replacement.publish(staged, channel, target);
            published = true;
            staged.close();
        }
    }

    /** Discards the file unless it was committed. */
    @Override
    public void close() throws IOException {
        try (staged) {
            if (channel != null) {
                channel.close();
            }
        }
    }
}
