package dev.polyband.internal;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;

/**
 * A temporary file that another program can open by name. It goes when it is closed, or when the JVM exits. After a crash, it
 * goes when a later run makes one in its folder: an empty file beside it is locked for as long as it is in use.
 */
public final class ScratchFile implements Closeable {
    static final String PRIVATE = "rw-------";

    private static final String LOCK = ".lock";
    private static final String OF_THIS_JVM = ".polyband-" + randomName();
    private static final int MOST_REMEMBERED = 1000;

    /** Listing a folder for each of its many outputs would take quadratic time. */
    private static final Set<Path> SWEPT = ConcurrentHashMap.newKeySet();

    private final List<Path> files = new ArrayList<>();
    private final FileChannel lock;
    private final Path stem;
    private final Path path;

    public ScratchFile() throws IOException {
        this(".tmp");
    }

    /** Makes a file in the system's temporary folder that only this user can open, and whose name has this ending. */
    public ScratchFile(String ending) throws IOException {
        this(Path.of(System.getProperty("java.io.tmpdir")), ending, PRIVATE, true);
    }

    /** Makes a file with these permissions at most. */
    ScratchFile(Path folder, String permissions) throws IOException {
        this(folder, ".tmp", permissions, false);
    }

    private ScratchFile(Path folder, String ending, String permissions, boolean namesFolder) throws IOException {
        sweep(folder);
        stem = folder.resolve(OF_THIS_JVM + randomName());
        try {
            lock = claim(name(LOCK));
        } catch (IOException e) {
            files.forEach(Leftovers::forget);
            throw namesFolder ? new IOException("no temporary file can be made in " + folder, e) : e;
        }
        try {
            path = Files.createFile(name(ending), mode(folder, permissions));
        } catch (IOException e) {
            close();
            throw e;
        }
    }

    private static String randomName() {
        return Long.toHexString(ThreadLocalRandom.current().nextLong() | Long.MIN_VALUE);
    }

    static boolean hasPermissions(Path file) {
        return file.getFileSystem().supportedFileAttributeViews().contains("posix");
    }

    private static FileAttribute<?>[] mode(Path file, String permissions) {
        return hasPermissions(file)
                ? new FileAttribute<?>[] {
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions))
                }
                : new FileAttribute<?>[0];
    }

    /** Another run's sweep may take the file between its making and its locking. */
    private static FileChannel claim(Path file) throws IOException {
        while (true) {
            FileChannel channel = FileChannel.open(
                    file, Set.of(StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE), mode(file, PRIVATE));
            if (!isTaken(channel) && Files.exists(file)) {
                return channel;
            }
            channel.close();
            Files.deleteIfExists(file);
        }
    }

    /** Locks a file until it is closed, or tells that somebody else has. Where there are no locks, nobody has. */
    static boolean isTaken(FileChannel file) {
        try {
            return file.tryLock() == null;
        } catch (OverlappingFileLockException e) {
            return true;
        } catch (IOException | UnsupportedOperationException noLocks) {
            return false;
        }
    }

    /** It passes over this JVM's own files, since closing a file frees all of a process's locks on it. */
    private static void sweep(Path folder) {
        if (SWEPT.size() > MOST_REMEMBERED) {
            SWEPT.clear();
        }
        if (SWEPT.add(folder)) {
            for (Path file : list(folder, ".polyband-*" + LOCK)) {
                String name = String.valueOf(file.getFileName());
                if (name.matches("\\.polyband-\\p{XDigit}{32}\\.lock") && !name.startsWith(OF_THIS_JVM)) {
                    deleteIfAbandoned(file, folder, name.replace(LOCK, ""));
                }
            }
        }
    }

    private static void deleteIfAbandoned(Path lock, Path folder, String stem) {
        try (FileChannel channel =
                FileChannel.open(lock, StandardOpenOption.READ, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
            if (channel.tryLock() != null) {
                for (Path file : list(folder, stem + "*")) {
                    Files.deleteIfExists(file);
                }
            }
        } catch (IOException | OverlappingFileLockException | UnsupportedOperationException notOurs) {
            // It is another user's, or in use.
        }
    }

    private static List<Path> list(Path folder, String glob) {
        List<Path> found = new ArrayList<>();
        try (DirectoryStream<Path> files = Files.newDirectoryStream(folder, glob)) {
            files.forEach(found::add);
        } catch (IOException | DirectoryIteratorException unlisted) {
            // A folder may take files and not show them.
        }
        return found;
    }

    public Path path() {
        return path;
    }

    /** Returns the name for one more file, which goes when this one does. */
    Path name(String ending) throws IOException {
        Path file = stem.resolveSibling(stem.getFileName() + ending);
        files.add(0, file);
        Leftovers.add(file);
        return file;
    }

    @Override
    public void close() throws IOException {
        lock.close();
        for (Path file : files) {
            Files.deleteIfExists(file);
            Leftovers.forget(file);
        }
    }
}
