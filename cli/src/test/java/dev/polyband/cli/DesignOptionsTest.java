package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Bank;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The designer's own tests judge the designs. This one shows that each option reaches it. */
class DesignOptionsTest {
    @TempDir
    Path folder;

    private Bank make(String command) throws IOException {
        Path file = folder.resolve("bank.json");
        Run.inProcess(Stream.concat(Stream.of(command.split(" ", -1)), Stream.of("-o", file))
                        .toArray())
                .succeeded();
        return Banks.read(file);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            cosine      | bands=4 length=32 delay=23 edge=0.24 max-distortion=0.01 max-alias=0.001 max-peak=0.1
            cosine      | bands=4 length=48 method=nguyen minimize=peak
            cosine      | bands=4 method=eigenfilter
            oversampled | bands=4 oversampling=4 attenuation=60
            two-channel | type=biorthogonal length=16 delay=11 edge=0.65 minimize=peak max-distortion=0.001 max-ripple=0.1
            two-channel | type=allpass attenuation=70
            nonuniform  | decimations=2,6,3 method=linear-phase length=97 transition=0.14
            nonuniform  | decimations=4,4,2 method=eigenfilter length=48
            """)
    void theBankRecordsEachOptionAsItWasGiven(String family, String options) throws IOException {
        Bank bank = make("design " + family + " --" + options.replace(" ", " --"));

        assertThat(bank.request().entrySet())
                .map(option -> option.getKey() + "=" + option.getValue())
                .contains(options.split(" ", -1));
    }

    @Test
    void anMdftIsNamedByItsSizeAndATreeByItsLevels() throws IOException {
        assertThat(make("design mdft --bands 8 --length 32").delaySamples()).isEqualTo(31 + 4);
        assertThat(make("design octave --levels 5 --type orthogonal --length 8").delaySamples())
                .isEqualTo(31 * 7);
    }

    @Test
    void aLowpassFilterImportsAsATwoChannelBank() throws IOException {
        Path taps = Files.writeString(folder.resolve("db2.txt"), "0.4830 0.8365 0.2241 -0.1294");

        assertThat(make("import two-channel " + taps).delaySamples()).isEqualTo(3);
    }
}
