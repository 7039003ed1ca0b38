package dev.polyband.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Keeps a slip of the hand from replacing an input with something of another kind. */
final class Overwrites {
    private Overwrites() {}

    static void refuse(String input, Path output) throws IOException {
        if (Files.isRegularFile(Path.of(input)) && Files.exists(output) && Files.isSameFile(Path.of(input), output)) {
            throw new IllegalArgumentException("the output " + output + " would replace an input; name another file");
        }
    }
}
