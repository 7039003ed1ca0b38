package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Stream;

/** The files of the last release, from git's history. */
final class Release {
    /** Release 0.2.0. */
    private static final String COMMIT = "bfe6277";

    private Release() {}

    /** It is not in a shallow clone or an unpacked archive. */
    static boolean isAtHand() throws InterruptedException {
        try {
            return git("cat-file", "-e", COMMIT).waitFor() == 0;
        } catch (IOException noGit) {
            return false;
        }
    }

    /** Returns the files at or below some paths. */
    static List<String> files(String... paths) throws IOException, InterruptedException {
        String[] words = Stream.concat(Stream.of("ls-tree", "-r", "--name-only", COMMIT), Stream.of(paths))
                .toArray(String[]::new);
        return new String(output(words), StandardCharsets.UTF_8).lines().toList();
    }

    static byte[] read(String path) throws IOException, InterruptedException {
        return output("show", COMMIT + ":" + path);
    }

    private static byte[] output(String... words) throws IOException, InterruptedException {
        Needs.that(isAtHand(), "git, and the project's history");
        Process git = git(words);
        byte[] output = git.getInputStream().readAllBytes();
        assertThat(git.waitFor()).isZero();
        return output;
    }

    private static Process git(String... words) throws IOException {
        return new ProcessBuilder(
                        Stream.concat(Stream.of("git"), Stream.of(words)).toList())
                .directory(Run.ROOT.toFile())
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
    }
}
