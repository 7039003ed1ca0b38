package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.design.Export;
import dev.polyband.design.twochannel.Wavelets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WaveletsIT {
    @TempDir
    Path folder;

    @Test
    void allFourFiltersEqualPyWavelets() throws Exception {
        Run.require(folder, "PyWavelets", "/usr/bin/python3 -c 'import pywt'");
        for (String name : Stream.concat(
                        IntStream.rangeClosed(1, 20).mapToObj(n -> "db" + n), Stream.of("bior2.2", "bior4.4"))
                .toList()) {
            Export.FILTERS.write(Wavelets.named(name), folder.resolve(name + ".json"));
        }
        Files.writeString(folder.resolve("check.py"), """
                import glob, json, numpy as np, pywt
                errors = []
                for file in glob.glob("*.json"):
                    ours = [band[side] for side in ("analysis", "synthesis") for band in json.load(open(file))["bands"]]
                    errors.append(abs(np.array(ours) - pywt.Wavelet(file[:-5]).filter_bank).max())
                assert len(errors) == 22
                print(max(errors))
                """);
        assertThat(Double.parseDouble(Run.shell(folder, "/usr/bin/python3 check.py")
                        .succeeded()
                        .out()))
                .isLessThan(1e-9);
    }
}
