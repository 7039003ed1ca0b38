package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.design.Inspection;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A design is good, or says what is wrong with it and what helps. */
@Tag("slow")
class DesignWarningsTest {
    @TempDir
    Path folder;

    private Run design(String request) throws IOException {
        Path file = folder.resolve("bank.json");
        Files.deleteIfExists(file);
        return Run.inProcess(Stream.concat(Stream.of(("design " + request).split(" ", -1)), Stream.of("-o", file))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cosine --bands 4 --length 16                                  | stopband  | --length        | cosine --bands 4 --length 48
            cosine --bands 4 --length 64 --delay 31 --max-distortion 1e-4 | tilt      | --max-tilt      | cosine --bands 4 --length 64 --delay 31 --max-distortion 1e-4 --max-tilt 1
            mdft --bands 8 --length 64 --delay 23 --max-distortion 1e-4   | overshoot | --max-overshoot | mdft --bands 8 --length 64 --delay 23 --max-distortion 1e-4 --max-overshoot 1
            cosine --bands 4 --length 64 --synthesis-length 16            | stopband  | --synthesis-length | cosine --bands 4 --length 64 --synthesis-length 48
            nonuniform --scale erb --bands 4                              | layout    | more --bands    | nonuniform --scale erb --bands 8
            two-channel --length 16                                       | stopband  | --edge          | two-channel --length 16 --edge 0.8
            two-channel --type allpass                                    | waveform  | allpass-equalized | two-channel --type allpass-equalized
            tree --levels 4 --from two-channel                            | stopband  | --attenuation   | tree --levels 4 --type orthogonal --attenuation 60
            nonuniform --decimations 4,4,2 --length 17                    | stopband  | --attenuation   | nonuniform --decimations 4,4,2 --attenuation 70
            """)
    void aWarningNamesTheOptionThatCuresIt(String poor, String fault, String option, String cured) throws IOException {
        assertThat(design(poor).succeeded().err().lines())
                .anyMatch(line -> line.contains(fault) && line.contains(option));
        assertThat(design(cured).succeeded().err()).doesNotContain(fault);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "tree --levels 5",
                "cosine --bands 4 --delay 31",
                "cosine --bands 8 --window kbd",
                "wavelet --name sym4 --levels 3",
                "two-channel --attenuation 30"
            })
    void defaultsAndWhatWasAskedForGetNoWarning(String request) throws IOException {
        assertThat(design(request).succeeded().err()).doesNotContain("warning");
    }

    @ParameterizedTest
    @ValueSource(strings = {"octave --levels 4", "tree --levels 2 --length 48", "octave --levels 3 --transition 0.2"})
    void aLimitOnDistortionHoldsForTheWholeTree(String tree) throws IOException {
        design(tree + " --type qmf --max-distortion 1e-3").succeeded();
        assertThat(Inspection.of(Banks.read(folder.resolve("bank.json"))).distortion())
                .isBetween(1e-4, 1.001e-3);
    }

    @Test
    void anAttenuationHoldsForBothPrototypesAndOutranksTheDefaultLimits() throws IOException {
        assertThat(design("cosine --bands 8 --synthesis-length 96 --attenuation 80 --max-distortion 5e-4")
                        .code())
                .isOne();
        assertThat(design("cosine --bands 8 --synthesis-length 160 --attenuation 104")
                        .succeeded()
                        .err())
                .doesNotContain("warning");
    }

    @Test
    void theShortestLatticeHasWholeBlocks() throws IOException {
        assertThat(design("cosine --bands 4 --perfect --attenuation 45 --form lattice")
                        .succeeded()
                        .out())
                .contains("40 taps");
    }

    @Test
    void noPresetGetsAWarning() {
        for (String preset : List.of("live", "mdct-256", "two-channel", "tree", "octave")) {
            assertThat(Inspection.of(Banks.preset(preset)).warnings())
                    .as(preset)
                    .isEmpty();
        }
    }

    @Test
    void aDefaultLimitFailsNoRequestButAGivenOneDoes() throws IOException {
        design("two-channel --type biorthogonal --length 9 --perfect").succeeded();
        assertThat(design("two-channel --type biorthogonal --length 9 --perfect --max-ripple 0.01")
                        .code())
                .isOne();
    }

    @Test
    void aFailureAtTheLongestLengthDoesNotAskForMoreTaps() throws IOException {
        assertThat(design("two-channel --edge 0.505 --attenuation 80").err())
                .contains("512 taps", "allpass-perfect")
                .doesNotContain("more taps");
        design("two-channel --edge 0.505 --attenuation 80 --type allpass-perfect")
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 4, 8, 10, 13, 16})
    void theSweepFindsNothingWrong(int seed) throws IOException {
        assertThat(new DesignSweep(seed, folder, line -> {}).run(seed)).isEmpty();
    }
}
