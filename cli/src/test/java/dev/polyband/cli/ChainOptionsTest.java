package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ChainOptionsTest {
    private static final Path CHORD = Run.ROOT.resolve("testdata/chord.wav");

    @TempDir
    Path folder;

    @Test
    void aTypedEffectGoesAheadOfAChainsLimiter() throws Exception {
        Path out = folder.resolve("out.wav");
        Path chain = Files.writeString(folder.resolve("last.chain"), "limit:ceiling=-1\n");
        Run run = Run.inProcess("process", CHORD, out, "--chain", chain, "--fx", "gain:db=40");

        run.succeeded();
        for (float sample : Wavs.read(out)[0]) {
            assertThat(Math.abs(sample)).isLessThan(0.9f);
        }
    }

    @Test
    void butIsRefusedAfterATypedOne() {
        Run run = Run.inProcess("process", CHORD, folder.resolve("out.wav"), "--fx", "limit", "--fx", "gain:db=1");

        assertThat(run.code()).isEqualTo(2);
        assertThat(run.err()).contains("limit", "gain");
    }
}
