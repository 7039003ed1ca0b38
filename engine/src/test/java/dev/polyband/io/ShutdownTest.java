package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Encoding;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ShutdownTest {
    /** It exits with two files open. Its hook takes its time, finishes one of them, and starts a third. */
    public static final class Application {
        private Application() {}

        private static AudioWriter start(String name) throws IOException {
            AudioWriter writer = AudioWriter.create(Path.of(name), new AudioInfo(8000, 1, Encoding.S16));
            writer.write(new float[1][100], 0, 100);
            return writer;
        }

        public static void main(String[] args) throws IOException {
            AudioWriter kept = start("kept.wav");
            start("abandoned.wav");
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                // The stall lets the library's own hook run first.
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(300));
                try {
                    kept.commit();
                    start("late.wav");
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            }));
        }
    }

    @Test
    void anApplicationsHookCanCommitAndNothingElseIsLeft(@TempDir Path folder) throws Exception {
        String classes =
                System.getProperty("java.class.path") + File.pathSeparator + System.getProperty("jdk.module.path", "");
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        classes,
                        Application.class.getName())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        assertThat(process.getInputStream()).isEmpty();
        assertThat(process.waitFor()).isZero();
        assertThat(folder.toFile().list()).containsExactly("kept.wav");
        assertThat(folder.resolve("kept.wav")).hasSize(44 + 200);
    }
}
