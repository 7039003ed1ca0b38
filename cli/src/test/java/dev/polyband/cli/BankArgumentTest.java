package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Bank;
import dev.polyband.design.Inspection;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A bank file that no longer returns its input is told of, and no other. */
@Tag("slow")
class BankArgumentTest {
    @TempDir
    Path folder;

    private Path edited(String name, String from, String to) throws IOException {
        String text = Files.readString(Run.ROOT.resolve("testdata/" + name + "-v1.json"));
        assertThat(text).containsPattern(from);
        return Files.writeString(folder.resolve("edited.json"), text.replaceFirst(from, to));
    }

    private Run run(String command, Path bank) {
        return Run.inProcess(Arrays.stream((command + " --bank BANK").split(" ", -1))
                        .map(word -> word.replace("DIR", folder.toString()).replace("BANK", bank.toString()))
                        .toArray())
                .succeeded();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "process DIR/in.wav DIR/o.wav",
                "analyze DIR/in.wav DIR/o.npz",
                "encode DIR/in.wav DIR/o.pbc --bitrate 64",
                "sweep DIR/in.wav -o DIR/sweep --bitrate 64 --bank cosine-32"
            })
    void eachCommandGivesTheWarningOfInspectOnce(String command) throws IOException {
        Wavs.write(folder.resolve("in.wav"), 48_000, Wavs.read(Run.ROOT.resolve("testdata/chord.wav"))[0]);
        Path bank = edited("cosine", "\"bands\": 4", "\"bands\": 5");
        String warning = Inspection.of(Banks.read(bank)).warnings().get(0);
        assertThat(run(command, bank).err()).containsOnlyOnce("warning: " + bank + ": " + warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cosine      | "delay": 63            | "delay": 62
            cosine      | ("prototype": \\[)     | $1 0,
            cosine      | ("prototype": \\[)[^,]* | $1 0.1
            oversampled | "oversampling": 4      | "oversampling": 2
            oversampled | (?s)"oversampled"(.*?)"oversampling": 4, | "cosine"$1
            mdft        | "size": 8              | "size": 12
            tree        | ("beta": \\[\\s*-?)0\\. | $11.
            shifted     | ("taps": \\[)[^,]*     | $1 0.1
            sections    | ("taps": \\[)[^,]*     | $1 0.1
            """)
    void otherEditsAreHeldToInspectToo(String name, String from, String to) throws IOException {
        Bank bank = Banks.read(edited(name, from, to));
        Inspection inspection = Inspection.of(bank);
        assertThat(Inspection.roundTripWarnings(bank))
                .isEqualTo(inspection.snrDb() < 60 ? inspection.warnings() : List.of());
        // A lifting step reconstructs whatever its taps are.
        assertThat(inspection.snrDb() < 60).isEqualTo(!name.equals("tree"));
    }

    static List<String> presets() {
        return Banks.presetNames();
    }

    @ParameterizedTest
    @MethodSource("presets")
    void aPresetSavedAsAFileGetsNoWarning(String preset) {
        assertThat(Inspection.roundTripWarnings(Banks.preset(preset))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"cosine", "oversampled", "mdft", "tree", "shifted", "sections"})
    void norDoesADesignedBank(String name) {
        Path testdata = Run.ROOT.resolve("testdata");
        Run run = Run.inProcess(
                "process",
                testdata.resolve("chord.wav"),
                folder.resolve("o.wav"),
                "--bank",
                testdata.resolve(name + "-v1.json"));
        assertThat(run.succeeded().err()).doesNotContain("warning");
    }
}
