package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonObject;
import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioWriter;
import dev.polyband.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged command in a JVM of its own, and its outputs in other programs. */
class PackagedIT {
    @TempDir
    Path folder;

    @Test
    void runsOnTheVectorKernelWithoutFlagsOrWarnings() throws Exception {
        Wavs.write(folder.resolve("long.wav"), 48_000, new float[15_000_000]);
        Run run = Run.shell(folder, "./polyband process long.wav out.wav --fx eq:100=-6,1k=0,8k=3");
        Needs.that(!run.err().contains("processor"), "a processor that the vector kernel runs on");
        assertThat(run.succeeded().err()).hasLineCount(1).contains("vector kernel");
    }

    @Test
    void asALibraryWithoutTheModuleItRunsAndSaysHowToGoFaster() throws Exception {
        Files.writeString(folder.resolve("Plain.java"), """
                import dev.polyband.*;
                class Plain {
                    public static void main(String[] args) {
                        Engine engine = new Engine(dev.polyband.io.Banks.preset("default"), StreamSettings.of(48000, 1));
                        System.out.print(engine.kernel() + " " + Math.round(1000 * engine.render(new float[] {0.5f})[0][0]));
                    }
                }
                """);
        Run run = Run.shell(folder, "\"$JAVA\" -cp \"$JAR\" Plain.java").succeeded();
        assertThat(run.out()).isEqualTo("SCALAR 500");
        assertThat(run.err()).containsOnlyOnce("--add-modules jdk.incubator.vector");
    }

    @Test
    void aFileManyTimesTheHeapStreamsThrough() throws Exception {
        int frames = 12_000_000;
        try (AudioWriter writer =
                AudioWriter.create(folder.resolve("long.wav"), new AudioInfo(48_000, 2, Encoding.F32))) {
            for (int n = 0; n < frames; n += 10_000) {
                writer.write(new float[2][10_000], 0, 10_000);
            }
            writer.commit();
        }
        Run run = Run.shell(folder, "POLYBAND_OPTS=-Xmx24m ./polyband process long.wav long.wav");
        assertThat(run.succeeded().err()).contains(frames + " frames");
    }

    @Test
    void aSignalLeavesNoPartOfAnOutput() throws Exception {
        Run run = Run.shell(folder, """
                mkdir out; mkfifo in.wav
                ./polyband process in.wav out/o.wav &
                job=$!
                exec 3>in.wav
                head -c 100000 "$ROOT/testdata/chord.wav" >&3
                await '[ "$(ls -A out)" ]'
                ls -A out
                kill $job
                wait $job || true
                """);
        assertThat(run.succeeded().out()).contains(".tmp");
        assertThat(folder.resolve("out")).isEmptyDirectory();
    }

    @Test
    void numbersKeepTheirPointsWhereTheLocaleHasCommas() throws Exception {
        Run run = Run.shell(folder, """
                export POLYBAND_OPTS='-Duser.language=tr -Duser.country=TR'
                ./polyband design cosine --bands 2 --edge 0.55 --minimize peak -o b.json
                """);
        assertThat(run.succeeded().out()).contains("0.5500 pi", "minimize=peak").doesNotContainPattern("\\d,\\d");
    }

    @ParameterizedTest
    @ValueSource(strings = {"cosine", "oversampled"})
    void exportedFiltersReconstructInScipy(String family) throws Exception {
        Run.require(folder, "SciPy", "/usr/bin/python3 -c 'import scipy'");
        Files.writeString(folder.resolve("check.py"), """
                import json, sys
                import numpy as np
                from scipy.signal import upfirdn
                bank, npz = json.load(open("f.json")), np.load("f.npz", allow_pickle=False)
                x = np.random.default_rng(1).standard_normal(4000)
                y = 0
                for k, band in enumerate(bank["bands"]):
                    h, f = (np.array(band[s]) + 1j * np.array(band.get(s + "Imag", 0)) for s in ("analysis", "synthesis"))
                    assert (h == npz["analysis"][k]).all() and (f == npz["synthesis"][k]).all()
                    y = y + upfirdn(f, upfirdn(h, x, down=band["decimation"]), up=band["decimation"]).real
                assert (np.loadtxt("taps.txt") == npz["prototype"]).all() and npz["delay"] == bank["delay"]
                stored = np.load(sys.argv[1], allow_pickle=False)
                assert set(stored) <= set(npz) and stored["version"] == 1 and stored["analysis"].shape == (4, 64)
                print(10 * np.log10(np.sum(x**2) / np.sum((y[bank["delay"]:][:4000] - x) ** 2)))
                """);
        Path bank = Run.ROOT.resolve("testdata/" + family + "-v1.json");
        Map.of("filters", "f.json", "npz", "f.npz", "taps", "taps.txt")
                .forEach((form, file) -> Run.inProcess("export", bank, "--as", form, "-o", folder.resolve(file))
                        .succeeded());
        Run run = Run.shell(folder, "/usr/bin/python3 check.py \"$ROOT/testdata/filters-v1.npz\"");
        assertThat(Double.parseDouble(run.succeeded().out())).isGreaterThan(100);
    }

    @Test
    void theHeaderCompilesWhateverItsName() throws Exception {
        Run.require(folder, "a C compiler", "command -v cc");
        Files.writeString(folder.resolve("use.c"), """
                #include <stdio.h>
                #include "32 bands.h"
                int main(void) {
                    double energy = 0;
                    for (int n = 0; n < BANK_32_BANDS_LENGTH; n++) energy += bank_32_bands_prototype[n] * bank_32_bands_prototype[n];
                    printf("%d %d %.4f", BANK_32_BANDS_BANDS, BANK_32_BANDS_DELAY, energy);
                }
                """);
        Run.inProcess("export", "cosine-32", "--as", "c", "-o", folder.resolve("32 bands.h"))
                .succeeded();
        Run run = Run.shell(folder, "cc -Wall -Werror use.c -o use; ./use");
        assertThat(run.succeeded().out()).isEqualTo("32 511 0.5000");
    }

    @Test
    void theOutsideMeasuringToolAgrees() throws Exception {
        Needs.shared("tools/measure.py");
        Run.require(folder, "SciPy", "/usr/bin/python3 -c 'import scipy'");
        String measure = "/usr/bin/python3 \"$ROOT/../shared/tools/measure.py\" ";
        for (Map.Entry<String, Integer> limit :
                Map.of("default", -90, "live", -70).entrySet()) {
            JsonObject heard =
                    Run.shell(folder, measure + "spurious " + limit.getKey()).json();
            double stated = Run.inProcess("inspect", limit.getKey(), "--json")
                    .json()
                    .get("spuriousDb")
                    .getAsDouble();
            assertThat(heard.get("gainInsideDb").getAsDouble()).isCloseTo(-20, within(0.1));
            assertThat(heard.get("gainOutsideDb").getAsDouble()).isCloseTo(0, within(0.1));
            assertThat(heard.get("worstSpuriousDb").getAsDouble())
                    .isLessThan(limit.getValue())
                    // The stated figure is for band gains. On the wide bands of live, a minimum-phase step adds to it.
                    .isLessThan(limit.getKey().equals("live") ? stated + 15 : stated);
        }
        for (String preset : List.of("cosine-32", "live")) {
            JsonObject running =
                    Run.shell(folder, measure + "system --period 32 " + preset).json();
            JsonObject stated = Run.inProcess("inspect", preset, "--json").json();
            for (String figure : List.of("distortion", "alias", "snrDb")) {
                // The tool hears float rounding too.
                assertThat(running.get(figure).getAsDouble())
                        .isCloseTo(
                                stated.get(figure).getAsDouble(), withinPercentage(figure.equals("snrDb") ? 0.2 : 5));
            }
        }
    }

    @Test
    void theTarsosJarAddsItsEffectAndABadJarGetsOneLine() throws Exception {
        Run.shell(
                        folder,
                        "./polyband process \"$ROOT/testdata/chord.wav\" out.wav --encoding f32 --plugin \"$TARSOS\" --fx tarsos:processor=GainProcessor,args=-1")
                .succeeded();
        float[] inverted = Wavs.read(folder.resolve("out.wav"))[0];
        for (int n = 0; n < inverted.length; n++) {
            inverted[n] *= -1;
        }
        assertThat(Wavs.snrDb(Wavs.read(Run.ROOT.resolve("testdata/chord.wav"))[0], inverted, 0))
                .isGreaterThan(100);

        assertThat(Run.shell(folder, "./polyband effects --plugin out.wav").err())
                .hasLineCount(1)
                .contains("not a jar that names plugins");
    }
}
