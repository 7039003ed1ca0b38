package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What users stored with a release still opens. The tests of each format check the samples' values. */
class StoredSamplesTest {
    private static final String VERSIONED = ".*-v\\d+\\.\\w+";

    /** Formats that hold no audio and make none. BenchIT and ScoresIT open those that Polyband reads. */
    private static final String EXPORTED = "filters-.*|bench-.*|.*\\.csv";

    @TempDir
    Path folder;

    @Test
    void theLastReleasesSamplesAreUnchanged() throws Exception {
        List<String> stored = Release.files("testdata").stream()
                .filter(name -> name.matches(VERSIONED))
                .toList();
        assertThat(stored).isNotEmpty();
        for (String name : stored) {
            assertThat(Run.ROOT.resolve(name)).hasBinaryContent(Release.read(name));
        }
    }

    static List<String> samples() throws IOException {
        try (Stream<Path> files = Files.list(Run.ROOT.resolve("testdata"))) {
            return files.map(file -> file.getFileName().toString())
                    .filter(name -> name.matches(VERSIONED) && !name.matches(EXPORTED))
                    .sorted()
                    .toList();
        }
    }

    @ParameterizedTest
    @MethodSource("samples")
    void aSampleOpens(String name) throws IOException {
        Path sample = Run.ROOT.resolve("testdata").resolve(name);
        Path chord = sample.resolveSibling("chord.wav");
        Path out = folder.resolve("out.wav");
        Run run =
                switch (name.substring(name.lastIndexOf('.'))) {
                    case ".json" -> Run.inProcess("process", chord, out, "--bank", sample);
                    case ".chain" -> Run.inProcess("process", chord, out, "--chain", sample, "--tail", "0");
                    case ".pbc" -> Run.inProcess("decode", sample, out);
                    case ".npz" -> Run.inProcess("synthesize", sample, out);
                    default -> throw new AssertionError("no command is known to open " + name);
                };
        run.succeeded();
        assertThat(Wavs.read(out)[0]).hasSize(name.endsWith(".npz") ? 500 : 48_000);
    }
}
