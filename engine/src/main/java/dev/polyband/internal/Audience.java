package dev.polyband.internal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Who besides its owner may read a file, and so may open what is made from it. */
public enum Audience {
    NOBODY("rw-------"),
    GROUP("rw-rw----"),
    EVERYBODY("rw-rw-rw-");

    /** Before the user's mask. */
    final String permissions;

    Audience(String permissions) {
        this.permissions = permissions;
    }

    /** Counts the folders that guard the source, but for those that guard the target too. */
    public static Audience of(@Nullable Path source, Path target) throws IOException {
        if (source == null || !ScratchFile.hasPermissions(source) || !Files.isRegularFile(source)) {
            return EVERYBODY;
        }
        Path real = source.toRealPath();
        Audience audience = given(real, PosixFilePermission.GROUP_READ, PosixFilePermission.OTHERS_READ);
        for (Path folder = real.getParent();
                folder != null && !target.startsWith(folder);
                folder = folder.getParent()) {
            Audience let = given(folder, PosixFilePermission.GROUP_EXECUTE, PosixFilePermission.OTHERS_EXECUTE);
            audience = let.compareTo(audience) < 0 ? let : audience;
        }
        return audience;
    }

    /** Returns the first of a target's sources that the fewest may read, or null if it has none. */
    public static @Nullable Path mostGuarded(List<Path> sources, Path target) throws IOException {
        Path most = null;
        for (Path source : sources) {
            if (most == null || of(source, target).compareTo(of(most, target)) < 0) {
                most = source;
            }
        }
        return most;
    }

    private static Audience given(Path file, PosixFilePermission group, PosixFilePermission others) throws IOException {
        Set<PosixFilePermission> permissions = Files.getPosixFilePermissions(file);
        return permissions.contains(others) ? EVERYBODY : permissions.contains(group) ? GROUP : NOBODY;
    }
}
