package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the system's own tools see while a file is replaced, and after. */
class ReplacingIT {
    private static final Path CHORD = Run.ROOT.resolve("testdata/chord.wav");

    @TempDir
    Path folder;

    private Path take;

    @BeforeEach
    void recording() throws IOException {
        take = Files.copy(CHORD, Files.createDirectory(folder.resolve("d")).resolve("take.wav"));
    }

    private String shell(String script) throws Exception {
        return Run.shell(folder, script).succeeded().out();
    }

    private static void halve(Path input, Path output) {
        Run.inProcess("process", input, output, "--fx", "gain:db=-6", "--kernel", "scalar")
                .succeeded();
    }

    @Test
    void aFileKeepsAllThatItHadAndGainsNothingFromItsFolder() throws Exception {
        Needs.tools("setfacl", "setfattr");
        assumeTrue(Run.shell(folder, "setfacl -m u:12345:rw d/take.wav; setfattr -n user.note -v kept d/take.wav")
                        .code()
                == 0);
        String show = "stat -c '%n %u %g %a %h' d/*; getfacl -n d/*; getfattr -d d/*; ls -A d";
        String before = shell("""
            cp "$ROOT/testdata/chord.wav" d/plain.wav; chmod 640 d/plain.wav; chmod g-rwx,o= d/take.wav
            ln d/take.wav twin.wav; chown 4321:4321 d/take.wav || true; setfacl -dm u:54321:rw d
            """ + show);
        halve(folder.resolve("d"), folder.resolve("d"));
        assertThat(shell(show)).contains("user:12345:rw", "kept").isEqualTo(before);
        assertThat(Files.mismatch(take, CHORD)).isNotNegative();
        assertThat(folder.resolve("twin.wav")).hasSameBinaryContentAs(take);
    }

    @Test
    void aNewFileIsNoMoreOpenThanItsSource() throws Exception {
        shell("chmod 600 d/take.wav; ln -s d/new.wav link.wav");
        halve(take, folder.resolve("link.wav"));
        assertThat(shell("test -L link.wav; stat -c %a d/new.wav")).isEqualTo("600\n");
    }

    @Test
    void whatAKilledRunLeavesIsPrivateAndGoesWithTheNext() throws Exception {
        String left = shell("""
            umask 0; chmod 640 d/take.wav; mkfifo side; exec 3<>side
            ./polyband process d/take.wav d/take.wav --side side --kernel scalar & run=$!
            head -c 30000 d/take.wav >&3
            await 'ls -A d | grep -q tmp'
            ./polyband process d/take.wav d/other.wav --kernel scalar
            kill -9 $run; wait $run || true
            stat -c %a d/.polyband-*
            """);
        assertThat(left).as("after a run beside it").isEqualTo("600\n600\n");
        assertThat(take).hasSameBinaryContentAs(CHORD);
        halve(take, take);
        assertThat(folder.resolve("d").toFile().list()).containsExactlyInAnyOrder("take.wav", "other.wav");
    }

    @Test
    void eachRenameFollowsItsFilesSyncAndPrecedesItsFolders() throws Exception {
        Needs.tools("strace");
        assumeTrue(Run.shell(folder, "strace -o /dev/null true").code() == 0);
        assertThat(shell("""
            strace -fy -o trace -e 'trace=/sync$|^rename' ./polyband process d/take.wav d/take.wav --kernel scalar
            sed -nE 's/.*(sync|rename)[^.]*[.]polyband-[0-9a-f]*[.](tmp|old).*/\\1 \\2/p; s/.*sync.*[/]d>.*/sync folder/p' trace
            """).lines())
                .containsExactly("sync tmp", "rename tmp", "sync folder", "sync old", "rename old", "sync folder");
    }

    @Test
    void aRecordingThatReplacesAFileGoesOnInThatFile() throws IOException {
        Path twin = Files.createLink(folder.resolve("twin.wav"), take);
        try (AudioWriter writer = AudioWriter.create(take, new AudioInfo(8000, 1, Encoding.S16))) {
            for (int part = 1; part <= 2; part++) {
                writer.write(new float[1][100], 0, 100);
                writer.checkpoint();
                assertThat(twin).hasSize(44 + 200L * part);
            }
            writer.commit();
        }
        assertThat(twin).hasSameBinaryContentAs(take);
    }

    @Test
    void aHugeChunkTakesLittleMoreMemoryThanItsSizeAndStopsNoOtherFile() throws Exception {
        int size = 40 << 20;
        try (RandomAccessFile huge = new RandomAccessFile(
                Files.copy(CHORD, folder.resolve("d/huge.wav")).toFile(), "rw")) {
            huge.seek(huge.length());
            huge.write("iXML".getBytes(StandardCharsets.US_ASCII));
            huge.writeInt(Integer.reverseBytes(size));
            huge.setLength(huge.length() + size);
            huge.seek(4);
            huge.writeInt(Integer.reverseBytes((int) huge.length() - 8));
        }
        String command = " ./polyband process d out --kernel scalar --fx gain:db=-6";
        Run tight = Run.shell(folder, "POLYBAND_OPTS=-Xmx32m" + command);
        assertThat(tight.code()).isEqualTo(1);
        assertThat(tight.err()).contains("d/huge.wav: out of memory", "wrote out/take.wav");
        shell("POLYBAND_OPTS=-Xmx96m" + command);
        assertThat(Files.size(folder.resolve("out/huge.wav"))).isGreaterThan(size);
    }
}
