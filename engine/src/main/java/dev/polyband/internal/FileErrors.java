package dev.polyband.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** Turns the JDK's file exceptions, whose message is often a bare path, into a line that names the cause. */
public final class FileErrors {
    private FileErrors() {}

    public static IOException cannotRead(Path file, IOException cause) {
        return new IOException("cannot read " + file + ": " + reason(cause, "no such file"), cause);
    }

    public static IOException cannotWrite(Path file, IOException cause) {
        Path folder = file.toAbsolutePath().getParent();
        boolean isThere = folder != null && Files.isDirectory(folder) && !Files.isSymbolicLink(file);
        String whenMissing = isThere ? "no file can be made there" : "its folder does not exist";
        return new IOException("cannot write " + file + ": " + reason(cause, whenMissing), cause);
    }

    /** Refuses a stored format of another version. */
    public static void requireVersion(long found, int known) throws IOException {
        if (found != known) {
            throw new IOException("it has format version " + found + ", and this Polyband reads version " + known
                    + (found > known ? "; use a newer Polyband" : ""));
        }
    }

    public static boolean isNamed(IOException e) {
        return String.valueOf(e.getMessage()).startsWith("cannot ");
    }

    private static String reason(IOException cause, String whenMissing) {
        if (cause instanceof NoSuchFileException) {
            return whenMissing;
        }
        if (cause instanceof AccessDeniedException) {
            return "permission denied";
        }
        String reason = cause instanceof FileSystemException system ? system.getReason() : cause.getMessage();
        return reason == null ? cause.getClass().getSimpleName() : reason;
    }
}
