package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import dev.polyband.Analyzer;
import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.Subbands;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What every family owes its users, from the command line on. */
class FamilyContractTest {
    private static final int RATE = 48_000;

    @TempDir
    Path folder;

    /** A least SNR of 0 marks a bank that distorts the phase. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            oversampled --bands 6                                              | 60
            two-channel --type allpass                                         | 0
            tree --levels 3                                                    | 120
            """)
    void isKeptByThePlainKinds(String request, double leastSnrDb) throws IOException {
        isKept(request, leastSnrDb);
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cosine --bands 6 --perfect                                         | 120
            mdft --bands 64 --length 512 --perfect                             | 120
            mdft --bands 12 --length 97                                        | 60
            mdft --bands 8 --length 64 --delay 31 --perfect                    | 120
            two-channel --type qmf                                             | 60
            two-channel --type orthogonal                                      | 120
            two-channel --type biorthogonal --length 23 --perfect              | 120
            two-channel --type biorthogonal --length 32 --delay 15 --perfect   | 120
            two-channel --type allpass-perfect                                 | 120
            two-channel --type rational --length 22 --delay 19                 | 120
            two-channel --type lifting                                         | 120
            two-channel --length 32 --form lattice --bits 6                    | 120
            wavelet --name cdf97 --form lifting --bits 4                       | 120
            two-channel --type allpass-equalized                               | 80
            two-channel --type lifting --steps allpass                         | 120
            two-channel --type lifting --steps low-delay-fir --delay 23        | 120
            cosine --bands 4 --length 64 --synthesis-length 48                 | 60
            cosine --bands 6 --length 72 --delay 95                            | 60
            nonuniform --decimations 8,8,4,2 --method complex-eigenfilter      | 60
            wavelet --name db8 --levels 5                                      | 120
            tree --decimations 4,8,16,16,4,8,8 --from two-channel --from db20  | 120
            tree --levels 3 --type allpass --transition 0.05 --attenuation 60  | 0
            octave --levels 4 --type allpass                                   | 0
            octave --levels 4 --type lifting --delay 31                        | 120
            nonuniform --decimations 4,3,6,4                                   | 60
            nonuniform --decimations 3,12,12,6,3 --method eigenfilter          | 60
            nonuniform --scale erb --bands 6 --rate 8000                       | 60
            """)
    void isKept(String request, double leastSnrDb) throws IOException {
        Path file = folder.resolve("bank.json");
        Run.inProcess((Object[]) ("design " + request + " -o " + file).split(" ", -1))
                .succeeded();
        Bank bank = Banks.read(file);
        JsonObject stated = Run.inProcess("inspect", file, "--json").json();

        Banks.write(bank, folder.resolve("again.json"));
        assertThat(folder.resolve("again.json")).hasSameBinaryContentAs(file);
        Run.inProcess("inspect", file, "--report", folder.resolve("r.html")).succeeded();
        assertThat(folder.resolve("r.html"))
                .content()
                .contains("All bands", "Aliasing")
                .doesNotContainPattern("( d|data-view)=\"[^\"]*NaN");
        for (String form : List.of("filters", "npz", "c")) {
            Run.inProcess("export", file, "--as", form, "-o", folder.resolve(form))
                    .succeeded();
        }

        returnsAudio(file, leastSnrDb, stated.get("snrDb").getAsDouble());
        hasItsLatencyAndAFlatResponse(bank);
        tonesPeakInTheirBands(bank);
        effectsDoNotDependOnTheBlock(bank);
    }

    private static float[] noise(int length) {
        Random random = new Random(length);
        return Floats.of(length, n -> random.nextDouble() - 0.5);
    }

    private void returnsAudio(Path bank, double leastSnrDb, double statedDb) throws IOException {
        for (int length : new int[] {0, 1, 151, 30_000}) {
            float[] x = noise(length);
            Path audio = Wavs.write(folder.resolve("x.wav"), RATE, x);
            Run.inProcess("process", audio, audio, "--bank", bank).succeeded();
            float[] y = Wavs.read(audio)[0];
            assertThat(y).hasSize(length);
            if (length > 1000 && leastSnrDb > 0) {
                assertThat(Wavs.snrDb(x, y, 0))
                        .isGreaterThan(leastSnrDb)
                        .isBetween(Math.min(120, statedDb - 1), statedDb + 1);
            }
        }
    }

    private static void hasItsLatencyAndAFlatResponse(Bank bank) {
        float[] audio = new float[8192];
        audio[0] = 1;
        new Engine(bank, StreamSettings.of(RATE, 1).withMaxBlock(7)).process(audio);
        double[] response =
                IntStream.range(0, audio.length).mapToDouble(n -> audio[n]).toArray();
        assertThat(Polynomials.peak(response)).isEqualTo(bank.delaySamples());
        for (double omega = 0; omega < Math.PI; omega += 0.03) {
            assertThat(20 * Math.log10(Polynomials.gain(response, omega))).isCloseTo(0, within(0.05));
        }
    }

    private static void tonesPeakInTheirBands(Bank bank) {
        int length = 1 << 15;
        Analyzer analyzer = bank.analyzer(StreamSettings.of(RATE, 1).withMaxBlock(length));
        List<Band> bands = analyzer.layout().bands();
        assertThat(bands).isSortedAccordingTo(Comparator.comparingDouble(Band::centerHz));
        for (int k = 0; k < bands.size(); k++) {
            double omega = 2 * Math.PI * bands.get(k).centerHz() / RATE;
            analyzer.reset();
            Subbands block =
                    analyzer.analyze(new float[][] {Floats.of(length, n -> Math.sin(omega * n + 0.3))}, 0, length);
            float[] powers = new float[bands.size()];
            double[] mean = new double[bands.size()];
            int frames = block.frames() / 2;
            for (int frame = frames; frame < 2 * frames; frame++) {
                block.powers(0, frame, powers);
                Arrays.setAll(mean, band -> mean[band] + powers[band] / frames);
            }
            assertThat(Polynomials.peak(mean)).isEqualTo(k);
            assertThat(10 * Math.log10(mean[k])).isCloseTo(0, within(0.1));
        }
    }

    private static void effectsDoNotDependOnTheBlock(Bank bank) {
        Set<FloatBuffer> outputs = new HashSet<>();
        for (int block : new int[] {1, 7, 1000}) {
            float[][] audio = {noise(9000), new float[9000]};
            Engine engine = new Engine(
                    bank,
                    StreamSettings.of(RATE, 2).withMaxBlock(block),
                    EffectChain.of(
                            "eq:100=-6,8k=3",
                            "compress:mix=0.7",
                            "denoise",
                            "gate",
                            "delay:time=10",
                            "shift:hz=50",
                            "freeze:size=50"));
            engine.process(audio);
            assertThat(engine.faults().total()).isZero();
            assertThat(audio[0][8999]).isNotZero();
            assertThat(IntStream.range(0, 9000).filter(n -> audio[1][n] != 0)).isEmpty();
            outputs.add(FloatBuffer.wrap(audio[0]));
        }
        assertThat(outputs).hasSize(1);
    }
}
