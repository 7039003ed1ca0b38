package dev.polyband.design.twochannel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.design.Export;
import dev.polyband.testing.Needs;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WaveletsTest {
    @TempDir
    Path folder;

    @Test
    void allFourFiltersEqualPyWavelets() throws Exception {
        Needs.python("pywt");
        for (String name : Stream.of(
                        IntStream.rangeClosed(1, 20).mapToObj(n -> "db" + n),
                        IntStream.rangeClosed(2, 20).mapToObj(n -> "sym" + n),
                        IntStream.of(1, 2, 3, 4, 5, 8, 17).mapToObj(n -> "coif" + n),
                        Stream.of("bior2.2", "bior4.4"))
                .flatMap(names -> names)
                .toList()) {
            Export.FILTERS.write(Wavelets.named(name), folder.resolve(name + ".json"));
        }
        Files.writeString(folder.resolve("check.py"), """
                import glob, json, numpy as np, pywt
                errors = []
                for file in glob.glob("*.json"):
                    ours = [band[side] for side in ("analysis", "synthesis") for band in json.load(open(file))["bands"]]
                    errors.append(abs(np.array(ours) - pywt.Wavelet(file[:-5]).filter_bank).max())
                assert len(errors) == 48
                print(max(errors))
                """);
        Process python = new ProcessBuilder(Needs.PYTHON, "check.py")
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String worstError = new String(python.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(python.waitFor()).isZero();
        assertThat(Double.parseDouble(worstError)).isLessThan(1e-9);
    }
}
