package dev.polyband.testing;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.abort;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * States what a test needs from outside the project. Where that is missing the test is skipped, unless the environment variable
 * {@code CI} is set, in which case it fails. Every module's tests are compiled with this class.
 */
public final class Needs {
    /** The project's folder. */
    public static final Path ROOT = Path.of(System.getProperty("polyband.root"));

    /** The system's Python, which has the packages that the system installs. */
    public static final String PYTHON = "/usr/bin/python3";

    private static final Map<String, Boolean> PROBES = new ConcurrentHashMap<>();

    private Needs() {}

    /**
     * Returns a file or folder of {@code ../shared}, such as {@code data/recordings/music-vibe-ace.wav}. Without that whole folder
     * the test is skipped in CI too, since users do not have it.
     */
    public static Path shared(String name) {
        Path folder = ROOT.resolveSibling("shared");
        if (!Files.isDirectory(folder)) {
            abort("this test needs " + folder);
        }
        Path file = folder.resolve(name);
        that(Files.exists(file), file.toString());
        return file;
    }

    /** Needs programs on the path. */
    public static void tools(String... programs) {
        for (String program : programs) {
            that(succeeds("command -v " + program), "the program " + program);
        }
    }

    /** Needs {@link #PYTHON} with some packages, such as {@code scipy}. */
    public static void python(String... packages) {
        for (String name : packages) {
            that(succeeds(PYTHON + " -c 'import " + name + "'"), "the Python package " + name);
        }
    }

    /** Needs anything else; {@code what} completes "this test needs". */
    public static void that(boolean present, String what) {
        if (present) {
            return;
        }
        if (System.getenv("CI") != null) {
            fail("this test needs " + what + ", and CI is set");
        }
        abort("this test needs " + what);
    }

    private static boolean succeeds(String probe) {
        return PROBES.computeIfAbsent(probe, Needs::run);
    }

    private static boolean run(String probe) {
        try {
            Process process = new ProcessBuilder("sh", "-c", probe)
                    .redirectErrorStream(true)
                    .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                    .start();
            return process.waitFor() == 0;
        } catch (IOException noShell) {
            return false;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
