package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.io.AudioReader;
import dev.polyband.io.Banks;
import dev.polyband.modulated.ModulatedBank;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
    private static final Path CHORD = Run.ROOT.resolve("testdata/chord.wav");

    @TempDir
    Path folder;

    @Test
    void theMainJobRunsAndKeepsStandardOutputClean() throws IOException {
        Run run = Run.inProcess("process", CHORD, folder.resolve("@ out.wav"), "--fx", "eq:100=-6,1k=0,8k=3")
                .succeeded();
        assertThat(run.out()).isEmpty();
        assertThat(run.err()).hasLineCount(1).contains("48000 frames, 2 ch, 48000 Hz, s16");
        assertThat(Wavs.read(folder.resolve("@ out.wav"))).hasDimensions(2, 48_000);
    }

    @Test
    void clippingAndAliasingAreEachMentionedOnce() {
        Run run = Run.inProcess(
                "process",
                CHORD,
                folder.resolve("o.wav"),
                "--bank",
                "cosine-32",
                "--fx",
                "gain:db=20",
                "--fx",
                "eq:1k=9");
        assertThat(run.succeeded().err())
                .containsOnlyOnce("will alias")
                .containsPattern("down by up to \\d+\\.\\d\\d dB");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        2 | ''                                                       | name one of process
        2 | design                                                   | name one of cosine
        2 | proces                                                   | 'proces'
        2 | process CHORD                                            | OUT
        2 | process CHORD DIR/o.wav --bank cosine                    | cosine-32
        2 | process CHORD DIR/o.wav --fx gain:db=x                   | 'x' of db is not a number
        2 | process CHORD DIR/o.wav --block 0                        | block size
        2 | process CHORD DIR/o.wav --encoding s12                   | s12
        2 | process CHORD DIR/o.wma                                  | name it .wav
        1 | process DIR/none.wav DIR/o.wav                           | no such file
        2 | process DIR DIR/o.wav                                    | need a folder
        1 | process CHORD DIR/no/o.wav                               | folder does not exist
        1 | process DIR DIR                                          | no audio files
        2 | process CHORD DIR/o.flac --encoding f32                  | channels of integers
        2 | bench --block 0                                          | block size
        1 | process CHORD DIR/o.wav --bank CHORD                     | not a Polyband bank file
        2 | live --buffer 100                                        | from 256
        2 | live --duration 0                                        | above 0
        2 | inspect live --rate 0                                    | above 0
        2 | design cosine --bands 1 -o DIR/b.json                    | from 2 to 4096
        2 | design cosine --bands 8 --max-alias NaN -o DIR/b.json    | not NaN
        2 | design cosine --bands 8 --stopband x -o DIR/b.json       | not a stopband
        2 | design oversampled --bands 8 --oversampling 3 -o DIR/b.json | 2 or 4
        1 | design cosine --bands 4096 -o DIR/no/b.json              | folder does not exist
        1 | design cosine --bands 8 --length 32 --attenuation 100 -o DIR/b.json | the closest design
        2 | design nonuniform --decimations 2,3 -o DIR/b.json       | 1/6 is missing, such as a band decimated by 6
        2 | design nonuniform --decimations 2,2,3 -o DIR/b.json     | 1/3 is too much
        2 | design nonuniform --decimations 2,6,3 --length 96 -o DIR/b.json | the nearest are 95 and 97
        2 | design nonuniform --decimations 6,3,2 --method eigenfilter -o DIR/b.json | use linear-phase
        2 | design tree --decimations 4,2,4 -o DIR/b.json           | halving cannot give band 1
        2 | design octave --levels 30 -o DIR/b.json                 | from 1 to 11
        2 | design tree --from live -o DIR/b.json                   | not a two-channel one
        2 | design two-channel --type qmf --perfect -o DIR/b.json   | cannot be exact
        2 | design two-channel --type fir -o DIR/b.json             | allpass-perfect
        2 | design two-channel --type qmf --length 8 --form lattice -o DIR/b.json | only an exact orthogonal
        1 | design two-channel --length 8 --attenuation 90 -o DIR/b.json | the closest design
        2 | design wavelet --name db21 -o DIR/b.json                | db1 to db20
        2 | design mdft --bands 7 -o DIR/b.json                     | must be even
        1 | import cosine CHORD -o DIR/b.json                        | cannot read
        """)
    void aFailureIsOneLineAndLeavesNothing(int code, String call, String cause) {
        Object[] args = Pattern.compile(" ")
                .splitAsStream(call)
                .filter(arg -> !arg.isEmpty())
                .map(arg -> arg.replace("CHORD", CHORD.toString()).replace("DIR", folder.toString()))
                .toArray();
        Run run = Run.inProcess(args);
        assertThat(run.err()).startsWith("polyband: ").hasLineCount(1).contains(cause);
        assertThat(run.code()).isEqualTo(code);
        assertThat(run.out()).isEmpty();
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anExportOrImportNeverReplacesItsInput() throws IOException {
        Path bank = Files.copy(Run.ROOT.resolve("testdata/cosine-v1.json"), folder.resolve("b.json"));
        Path taps = Files.copy(Run.ROOT.resolve("testdata/prototype.txt"), folder.resolve("t.txt"));
        assertThat(Run.inProcess("export", bank, "--as", "taps", "-o", bank).err())
                .contains("would replace");
        assertThat(Run.inProcess("inspect", bank, "--report", bank).err()).contains("would replace");
        assertThat(Run.inProcess("import", "cosine", taps, "-o", taps).err()).contains("would replace");
        assertThat(bank).hasSameBinaryContentAs(Run.ROOT.resolve("testdata/cosine-v1.json"));
    }

    /** The presets must be what the designer makes of the request that they carry. */
    @ParameterizedTest
    @ValueSource(strings = {"cosine-32", "live", "default"})
    void aPresetsRequestMakesItAgain(String preset) throws IOException {
        ModulatedBank shipped = (ModulatedBank) Banks.preset(preset);
        List<Object> args = new ArrayList<>(List.of("design", shipped.family(), "-o", folder.resolve("b.json")));
        shipped.request().forEach((name, value) -> args.add("--" + name + "=" + value));
        Run.inProcess(args.toArray()).succeeded();
        double[] remade = ((ModulatedBank) Banks.read(folder.resolve("b.json"))).prototype();
        double[] taps = shipped.prototype();
        assertThat(remade).hasSameSizeAs(taps);
        assertThat(IntStream.range(0, taps.length).filter(n -> Math.abs(remade[n] - taps[n]) > 1e-6))
                .isEmpty();
    }

    @Test
    void listingsNameWhatThereIs() {
        assertThat(Run.inProcess("banks").succeeded().out()).contains(Banks.presetNames());
        assertThat(Run.inProcess("effects").succeeded().out()).contains("gain:", "eq:");
        assertThat(Run.inProcess("design", "cosine", "--help").succeeded().out())
                .contains("--attenuation");
    }

    @Test
    void theRecordingComesBackAtOneHundredDecibels() throws IOException {
        Path input = Needs.shared("data/recordings/music-vibe-ace.wav");
        for (String preset : List.of("default", "cosine-32")) {
            Run.inProcess("process", input, folder.resolve("o.wav"), "--bank", preset, "--encoding", "f32")
                    .succeeded();
            try (AudioReader before = AudioReader.open(input);
                    AudioReader after = AudioReader.open(folder.resolve("o.wav"))) {
                float[] x = before.readAll()[1];
                float[] y = after.readAll()[1];
                assertThat(y).hasSameSizeAs(x);
                double signal = IntStream.range(0, x.length)
                        .mapToDouble(n -> Math.pow(x[n], 2))
                        .sum();
                double noise = IntStream.range(0, x.length)
                        .mapToDouble(n -> Math.pow(y[n] - x[n], 2))
                        .sum();
                assertThat(10 * Math.log10(signal / noise)).isGreaterThan(100);
            }
        }
    }
}
