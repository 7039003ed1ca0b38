package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Band;
import dev.polyband.Bank;
import dev.polyband.Engine;
import dev.polyband.Signals;
import dev.polyband.StreamSettings;
import dev.polyband.internal.math.Polynomials;
import dev.polyband.modulated.ModulatedBank;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class BanksTest {
    private static final Path TESTDATA = Path.of(System.getProperty("polyband.root"), "testdata");

    @TempDir
    Path folder;

    @Test
    void aFileKeepsEveryBitAndTheRequest() throws IOException {
        double[] taps = new Random(1)
                .longs(2000)
                .mapToDouble(Double::longBitsToDouble)
                .map(x -> Math.abs(x) < 1e38 ? x : -0.0)
                .toArray();
        Map<String, String> request = Map.of("note", "\"quoted\" <ü>\n");
        Path file = folder.resolve("bank.json");
        Banks.write(ModulatedBank.oversampled(6, 4, taps, 77).withRequest(request), file);

        ModulatedBank back = (ModulatedBank) Banks.load(file.toString());
        assertThat(Arrays.equals(back.prototype(), taps)).isTrue();
        assertThat(List.of(back.bandCount(), back.oversampling(), back.delaySamples()))
                .containsExactly(6, 4, 77);
        assertThat(back.request()).isEqualTo(request);
    }

    @ParameterizedTest
    @CsvSource({"cosine-v1.json, cosine, 63, 4", "oversampled-v1.json, oversampled, 23, 2"})
    void storedFilesOfVersionOneStillWork(String name, String family, int delay, int decimation) throws IOException {
        Bank bank = Banks.read(TESTDATA.resolve(name));
        assertThat(bank.family()).isEqualTo(family);
        assertThat(bank.delaySamples()).isEqualTo(delay);
        assertThat(bank.bands(8000).get(1))
                .extracting(Band::lowHz, Band::highHz, Band::decimation)
                .containsExactly(1000.0, 2000.0, decimation);
        assertThat(bank.request()).containsEntry("bands", "4");
        float[][] noise = Signals.noise(1, 5000, 1);
        assertThat(Signals.snrDb(noise[0], new Engine(bank, StreamSettings.of(8000, 1)).render(noise)[0]))
                .isGreaterThan(100);
    }

    @ParameterizedTest
    @CsvSource({"mdft-v1.json, 5, 35", "tree-v1.json, 6, 517", "shifted-v1.json, 3, 96", "sections-v1.json, 5, 127"})
    void storedFilesOfTheOtherFamiliesStillWork(String name, int bands, int delay) throws IOException {
        Bank bank = Banks.read(TESTDATA.resolve(name));
        assertThat(List.of(bank.bandCount(), bank.delaySamples())).containsExactly(bands, delay);
        float[][] noise = Signals.noise(1, 5000, 1);
        assertThat(Signals.snrDb(noise[0], new Engine(bank, StreamSettings.of(8000, 1)).render(noise)[0]))
                .isGreaterThan(75);
    }

    @Test
    void aStoredAllpassPairStillWorksAndAnUnstableOneIsRefused() throws IOException {
        Path stored = TESTDATA.resolve("allpass-v1.json");
        assertThat(Polynomials.gain(Banks.read(stored).filters(0).analysis(), 0.586 * Math.PI))
                .isBetween(1e-4, 1.4e-4);
        Path file = Files.writeString(
                folder.resolve("bad.json"), Files.readString(stored).replace("0.874", "1.874"));
        assertThatThrownBy(() -> Banks.read(file)).hasMessageContaining("unstable");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void opensAfterAWindowsEditor(String charset) throws IOException {
        Path original = TESTDATA.resolve("cosine-v1.json");
        Path file = folder.resolve("saved.json");
        Files.writeString(file, "\uFEFF" + Files.readString(original).replace("\n", "\r\n"), Charset.forName(charset));
        assertThat(((ModulatedBank) Banks.read(file)).prototype())
                .isEqualTo(((ModulatedBank) Banks.read(original)).prototype());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        "version": 1      | "version": 2            | use a newer Polyband
        "polyband-bank"   | "other"                 | not a Polyband bank file
        "cosine"          | "wavy"                  | the family "wavy"
        "bands": 4        | "bands": 4.5            | "bands" must be a whole number
        "bands": 4        | "bands": 1              | from 2 to 4096
        "delay": 63,      | ' '                     | "delay" is missing
        "delay": 63       | "delay": 9, "delay": 63 | "delay" is given twice
        "delay": 63       | "delay": 1000           | from 0 to 126
        "prototype": [    | "prototype": [ "x",     | item 0
        "prototype": [    | "prototype": [ 1e999,   | tap 0
        ]                 | ' '                     | damaged or cut short at line
        """)
    void damageIsNamed(String from, String to, String message) throws IOException {
        Path file = folder.resolve("bad.json");
        Files.writeString(
                file, Files.readString(TESTDATA.resolve("cosine-v1.json")).replace(from, to));
        assertThatThrownBy(() -> Banks.read(file))
                .isInstanceOf(IOException.class)
                .hasMessageContainingAll("bad.json", message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        cosine      | "bands"    | "oversampling": 2, "bands"         | "oversampling" has no place
        cosine      | "delay"    | "analysisPrototype": [1], "delay"  | "analysisPrototype" has no place
        oversampled | "delay"    | "synthesisPrototype": [1], "delay" | "synthesisPrototype" has no place
        allpass     | "form"     | "lowpass": [1], "form"             | "lowpass" has no place in the form allpass
        allpass     | "delay": 7 | "delay": 9                         | "delay" must be 7
        """)
    void anEditThatWouldHaveNoEffectIsRefused(String sample, String from, String to, String message)
            throws IOException {
        String text = Files.readString(TESTDATA.resolve(sample + "-v1.json"));
        int at = text.lastIndexOf(from);
        assertThatThrownBy(() -> Banks.fromJson(text.substring(0, at) + to + text.substring(at + from.length())))
                .hasMessageContaining(message);
    }

    @Test
    void hugeAndDeepFilesAreRefused() throws IOException {
        Path deep = Files.writeString(folder.resolve("deep.json"), "{\"a\":" + "[".repeat(100_000));
        assertThatThrownBy(() -> Banks.read(deep)).isInstanceOf(IOException.class);
        Path wide = Files.writeString(folder.resolve("wide.json"), "{\"a\":[" + "0,".repeat(2_000_000) + "0]}");
        assertThatThrownBy(() -> Banks.read(wide)).hasMessageContaining("limit");
    }

    @ParameterizedTest
    @ValueSource(ints = {8000, 16_000, 22_050, 32_000, 44_100, 48_000, 88_200, 96_000})
    void eachRateGetsBandsOfAboutFiftyHertzAndNoNeedlessDelay(int rate) {
        Bank bank = Banks.preset(Banks.presetNameFor(rate, 50));
        assertThat(bank.isOversampled()).isTrue();
        assertThat(bank.bands(rate).get(0).highHz()).isBetween(33.3, 66.7);
        assertThat((double) bank.delaySamples() / rate).isLessThan(0.09);
    }

    @ParameterizedTest
    @CsvSource({"96000, 20, 2048", "192000, 20, 4096", "96000, 32, 1024", "48000, 5, 1024"})
    void theLongestPresetsServeOnlyFineBandsAtHighRates(int rate, double widthHz, int bands) {
        assertThat(Banks.preset(Banks.presetNameFor(rate, widthHz)).bandCount()).isEqualTo(bands);
    }
}
