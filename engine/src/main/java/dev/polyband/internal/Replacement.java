package dev.polyband.internal;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.EnumSet;
import java.util.Set;

/**
 * Gives a name the content of a staged file, so that it holds a whole file at every moment, also after a power cut.
 *
 * <p>A new file cannot be made like an old one: Java sees no POSIX access list, a folder may add its own, only root gives files
 * away, and hard links lead to the old one. So the old file itself is kept. The staged one stands in for it, by a rename, while
 * it takes the new content under another name; a second rename then puts it back.
 */
final class Replacement {
    private static final int STICKY = 1 << 9;

    private Replacement() {}

    /** Lets no one open a staged file but its target's owner, and refuses now a target that could not be renamed over. */
    static void prepare(Path staged, Path target) throws IOException {
        if (!target.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            return;
        }
        Path folder = target.resolveSibling("");
        Object user = Files.getAttribute(staged, "unix:uid");
        Object owner = Files.getAttribute(target, "unix:uid");
        if (((int) Files.getAttribute(folder, "unix:mode") & STICKY) != 0
                && !user.equals(0)
                && !user.equals(owner)
                && !user.equals(Files.getAttribute(folder, "unix:uid"))) {
            throw new IOException("in its folder, only its owner may replace it");
        }
        Set<PosixFilePermission> permissions =
                EnumSet.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE);
        permissions.retainAll(Files.getPosixFilePermissions(target));
        try {
            Files.setPosixFilePermissions(staged, permissions);
            Files.setAttribute(staged, "unix:uid", owner);
        } catch (FileSystemException notAllowed) {
            // It stays this user's, who has its content anyway.
        }
    }

    /** Returns the channel of the file that the target then is, at its end. The staged one's is closed unless it is that. */
    static FileChannel publish(ScratchFile staged, FileChannel content, Path target) throws IOException {
        content.force(true);
        if (!Files.exists(target)) {
            rename(staged.path(), target);
            return content;
        }
        Path old = staged.name(".old");
        try {
            Files.createLink(old, target);
        } catch (FileSystemException | UnsupportedOperationException noLinks) {
            imitate(staged.path(), target);
            rename(staged.path(), target);
            return content;
        }
        FileChannel kept = FileChannel.open(old, StandardOpenOption.READ, StandardOpenOption.WRITE);
        try {
            if (ScratchFile.isTaken(kept) || ScratchFile.isTaken(content) || !Files.isSameFile(old, target)) {
                throw new IOException("another program is using it");
            }
            Leftovers.beforeExit(old, () -> refill(staged.path(), content, old, kept, target));
            content.close();
            return kept.position(kept.size());
        } catch (IOException | RuntimeException e) {
            kept.close();
            throw e;
        }
    }

    /** The old file first grows to its new size, so that it can still be put back as it was if the disk is full. */
    private static void refill(Path staged, FileChannel content, Path old, FileChannel kept, Path target)
            throws IOException {
        long oldSize = kept.size();
        long size = content.size();
        rename(staged, target);
        try {
            copy(content, oldSize, size, kept);
        } catch (IOException e) {
            kept.truncate(oldSize).force(true);
            rename(old, target);
            throw e;
        }
        try {
            copy(content, 0, Math.min(oldSize, size), kept);
            kept.truncate(size).force(true);
            rename(old, target);
        } catch (IOException e) {
            throw new IOException("it is whole and new, but has lost its permissions and links: " + e.getMessage(), e);
        }
    }

    private static void copy(FileChannel from, long start, long end, FileChannel to) throws IOException {
        to.position(start);
        for (long at = start, count; at < end; at += count) {
            count = from.transferTo(at, end - at, to);
            if (count == 0) {
                throw new IOException("it shrank while it was written");
            }
        }
    }

    /** A file system without hard links, such as FAT, has at most an owner, a group and a mode to keep. */
    private static void imitate(Path staged, Path target) throws IOException {
        PosixFileAttributeView view = Files.getFileAttributeView(staged, PosixFileAttributeView.class);
        if (view == null) {
            return;
        }
        PosixFileAttributes wanted = Files.readAttributes(target, PosixFileAttributes.class);
        PosixFileAttributes present = view.readAttributes();
        if (!present.owner().equals(wanted.owner())) {
            view.setOwner(wanted.owner());
        }
        if (!present.group().equals(wanted.group())) {
            view.setGroup(wanted.group());
        }
        if (!present.permissions().equals(wanted.permissions())) {
            view.setPermissions(wanted.permissions());
        }
    }

    private static void rename(Path from, Path to) throws IOException {
        Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel folder = FileChannel.open(to.resolveSibling(""))) {
            folder.force(true);
        } catch (IOException | UnsupportedOperationException cannotBeSynced) {
            // Windows opens no folder, and some file systems sync none.
        }
    }
}
