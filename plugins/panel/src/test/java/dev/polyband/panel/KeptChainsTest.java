package dev.polyband.panel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Await;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
class KeptChainsTest {
    @TempDir
    Path home;

    private Path folder() {
        return home.resolve("polyband/chains");
    }

    private KeptChains open(EffectChain chain) {
        return new KeptChains(folder(), chain, () -> ChainFile.ofLive(chain));
    }

    /** Makes changes in a run, and returns what that run was offered. */
    private List<String> run(String... changes) {
        EffectChain chain = EffectChain.of("gain");
        try (KeptChains kept = open(chain)) {
            List.of(changes).forEach(chain::apply);
            return kept.earlier().stream()
                    .map(earlier -> String.join(" ", earlier.chain().effects()))
                    .toList();
        }
    }

    @Test
    void aRunThatTunesNothingKeepsNothingAndErasesNothing() {
        run("bypass");
        assertThat(home).isEmptyDirectory();
        run("gain:db=-3", "+gate");
        run();
        run("clear");
        assertThat(run()).containsExactly("gain:db=-3 gate");
    }

    @Test
    void theLatestRunsAreKept() throws IOException {
        Files.createDirectories(folder());
        for (int db = 1; db <= KeptChains.MOST; db++) {
            Files.setLastModifiedTime(
                    Files.writeString(folder().resolve("run-" + db + ".chain"), "gain:db=" + db),
                    FileTime.fromMillis(1000L * db));
        }
        run("gain:db=-1");
        assertThat(run())
                .hasSize(KeptChains.MOST)
                .startsWith("gain:db=-1", "gain:db=10")
                .endsWith("gain:db=2");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void onlyTheOwnerCanReadThem() throws IOException {
        run("gain:db=-3");
        try (Stream<Path> files = Files.walk(home.resolve("polyband"))) {
            assertThat(files.toList())
                    .hasSize(3)
                    .allSatisfy(path -> assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
                            .endsWith("------"));
        }
    }

    @Test
    void aFolderThatCannotBeWrittenIsToldOfUntilItCan() throws Exception {
        Path obstacle = Files.createFile(home.resolve("polyband"));
        EffectChain chain = EffectChain.of();
        try (KeptChains kept = open(chain)) {
            chain.add("gate");
            Await.until("the trouble is told", () -> kept.trouble().isPresent());
            Files.delete(obstacle);
            Await.until("the trouble is over", () -> kept.trouble().isEmpty());
            assertThat(run()).containsExactly("gate");
        }
    }
}
