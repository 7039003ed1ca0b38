package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Encoding;
import dev.polyband.Signals;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NewOutputsTest {
    @TempDir
    Path folder;

    private Path take(String name, String mode) throws IOException {
        Needs.that(folder.getFileSystem().supportedFileAttributeViews().contains("posix"), "POSIX permissions");
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(8000, 1, Encoding.S24))) {
            writer.write(Signals.noise(1, 9000, 1), 0, 9000);
            writer.commit();
        }
        return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString(mode));
    }

    private static String mode(Path file) throws IOException {
        return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
    }

    @Test
    void whatLeavesAPrivateFolderIsPrivate() throws IOException {
        Path input = take("guarded/a.wav", "rw-r--r--");
        Files.setPosixFilePermissions(input.getParent(), PosixFilePermissions.fromString("rwx------"));
        new FileJob(input, folder.resolve("out.wav")).run();
        new FileJob(input, input.resolveSibling("b.wav")).run();

        assertThat(mode(folder.resolve("out.wav"))).isEqualTo("rw-------");
        assertThat(mode(input.resolveSibling("b.wav"))).isEqualTo(mode(Files.createFile(folder.resolve("usual"))));
    }

    @Test
    void withoutAnEffectOrABankEverySampleStays() throws IOException {
        Path input = take("a.wav", "rw-r--r--");
        new FileJob(input, folder.resolve("out.aiff")).run();
        try (AudioReader before = AudioReader.open(input);
                AudioReader after = AudioReader.open(folder.resolve("out.aiff"))) {
            assertThat(after.readAll()).isEqualTo(before.readAll());
        }
    }

    @Test
    void aPrivateSideInputMakesAPrivateOutput() throws IOException {
        new FileJob(take("a.wav", "rw-r--r--"), folder.resolve("out.wav"))
                .side(take("voice.wav", "rw-------"))
                .run();
        assertThat(mode(folder.resolve("out.wav"))).isEqualTo("rw-------");
    }
}
