package dev.polyband.reports.internal.npy;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class NpzWriterTest {
    @TempDir
    Path folder;

    @Test
    void numPyLoadsEveryKindOfArrayWithoutPickle() throws IOException, InterruptedException {
        Needs.python("numpy");
        try (OutputStream plain = Files.newOutputStream(folder.resolve("plain.npz"));
                OutputStream small = Files.newOutputStream(folder.resolve("small.npz"))) {
            fill(NpzWriter.plain(plain));
            fill(NpzWriter.compressed(small));
        }

        Process python = new ProcessBuilder(Needs.PYTHON, "-c", """
                import numpy as np
                for file in "plain.npz", "small.npz":
                    z = np.load(file, allow_pickle=False)
                    print(z["one"], z["some"].tolist(), ascii(str(z["name"])), z["pairs"].tolist())
                """)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualTo("-7 [1, 2, 3] 'd\\xeda' [[(1+3j), (2+4j)]]\n".repeat(2));
        assertThat(python.waitFor()).isZero();
    }

    private static void fill(NpzWriter npz) throws IOException {
        npz.integer("one", -7);
        npz.integers("some", new int[] {1, 2, 3});
        npz.text("name", "día");
        npz.start("pairs", "<c16", 1, 2);
        npz.interleave(new double[] {1, 2}, new double[] {3, 4});
        npz.finish();
    }
}
