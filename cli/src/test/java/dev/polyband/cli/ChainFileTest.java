package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.io.Banks;
import dev.polyband.plugin.ChainFile;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.Parameter;
import dev.polyband.plugin.Plugin;
import dev.polyband.plugin.Plugins;
import dev.polyband.plugin.Settings;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Chain files, which hold the effects of another module. */
class ChainFileTest {
    private static final Path SAMPLE = Run.ROOT.resolve("testdata/effects-v1.chain");
    private static final String SAMPLES_CHAIN =
            "#1 eq:500=-6,2000=0,8000=3  #2 compress:threshold=-30,ratio=3  #3 gain:db=-3,bypass=on  (mix 0.75)";

    @TempDir
    Path folder;

    private record Reader(String name, String summary, List<Parameter> parameters) implements Plugin {
        @Override
        public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
            return block -> {};
        }
    }

    private static EffectChain load(Path file) throws IOException {
        Plugin reader = new Reader("reader", "Names a file.", List.of(Parameter.file("file", "Its name.")));
        EffectChain chain = new EffectChain(Plugins.installed().with(reader));
        ChainFile.read(file).applyTo(chain);
        return chain;
    }

    private Run process(String output, Object... options) {
        List<Object> call =
                new ArrayList<>(List.of("process", Run.ROOT.resolve("testdata/chord.wav"), folder.resolve(output)));
        call.addAll(List.of(options));
        return Run.inProcess(call.toArray());
    }

    @Test
    void theSampleOfVersion2OpensWhole() throws IOException {
        assertThat(load(Run.ROOT.resolve("testdata/effects-v2.chain")))
                .hasToString("#1 eq:500=-6,2000=0,channel=left  #2 gain:db=3,channel=1+2"
                        + "  #3 gain:db=0@0s/-6@0.5s,mix.cc=7ch2  #4 limit:ceiling=-2");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "gain:db=1 | 1",
                "gain:db=1,channel=2 | 2",
                "limit | 2",
                "gain:db=0@0s/1@1s | 2",
                "gain:db.cc=7 | 2"
            })
    void aChainIsSavedInTheOldestVersionThatHoldsIt(String effect, int version) throws IOException {
        Path file = folder.resolve("saved.chain");
        ChainFile.of(EffectChain.of(effect)).write(file);

        assertThat(file).hasContent("# Polyband chain, version " + version + "\n" + effect + "\n");
        assertThat(ChainFile.read(file)).hasToString(Files.readString(file));
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, '', \\n",
        "UTF-8, \ufeff, \\r\\n",
        "UTF-16LE, \ufeff, \\r\\n",
        "UTF-16BE, \ufeff, \\r\\n",
        "UTF-16LE, '', \\r\\n",
        "windows-1252, '', \\r\\n",
        "UTF-8, '', \\r",
        "UTF-8, '', ' \\t\\n\\t'"
    })
    void theSampleReadsHoweverItIsSaved(String charset, String mark, String lineEnd) throws IOException {
        String text = Files.readString(SAMPLE).strip().replace("a comment", "f\u00fcr den Ger\u00e4tetest");
        Path file = Files.writeString(
                folder.resolve("saved.txt"),
                mark + text.replace("\n", lineEnd.translateEscapes()),
                Charset.forName(charset));
        assertThat(load(file)).hasToString(SAMPLES_CHAIN);
        assertThat(ChainFile.read(file).bank()).hasValue("live");
    }

    @Test
    void aDashInAWindowsCodePageIsAMinus() throws IOException {
        Path file = Files.writeString(folder.resolve("dash.chain"), "gain:db=\u20136", Charset.forName("windows-1252"));
        assertThat(load(file).slots().get(0).settings().number("db")).isEqualTo(-6);
    }

    @Test
    void whatIsSavedLoadsTheSameFromAnotherFolder() throws IOException {
        Path first = Files.writeString(folder.resolve("first.chain"), """
            --fx "gain:db=\u22123"
            reader:file=take \\#1, left.txt,mix=0.5 # Beside this file.
            MIX=50%
            bypass
            """);
        EffectChain chain = load(first);
        assertThat(chain.slots().get(1).settings().text("file"))
                .isEqualTo(folder.resolve("take #1, left.txt").toString());
        Path second = Files.createDirectory(folder.resolve("other")).resolve("second.chain");
        ChainFile.of(chain).write(second);
        assertThat(load(second)).hasToString(chain.toString());
        assertThat(chain.toString()).endsWith("(mix 0.5)  (bypassed)");
    }

    @Test
    void aChainRendersAsItsEffectsDoOnTheBankThatItWasTunedOn() throws IOException {
        Path file = folder.resolve("mine.chain");
        ChainFile.of(EffectChain.of("eq:500=-6,8k=3", "compress"))
                .withBank("live")
                .write(file);
        process("chain.wav", "--fx", "gain:db=-2", "--chain", file).succeeded();
        process("fx.wav", "--bank", "live", "--fx", "eq:500=-6,8k=3", "--fx", "compress", "--fx", "gain:db=-2")
                .succeeded();
        assertThat(folder.resolve("chain.wav")).hasSameBinaryContentAs(folder.resolve("fx.wav"));
    }

    @Test
    void whatWasHeardLiveIsWhatAFileGets() throws IOException {
        EffectChain chain = EffectChain.of("eq:40=-24,80=0,8k=3", "gain:db=-9,from=100,to=200", "compress");
        chain.setMix(0.7);
        Path file = folder.resolve("heard.chain");
        ChainFile.ofLive(chain).withBank("live").write(file);
        process("file.wav", "--chain", file, "--encoding", "f32").succeeded();
        float[][] heard = new Engine(Banks.preset("live"), StreamSettings.of(48_000, 2), chain)
                .render(Wavs.read(Run.ROOT.resolve("testdata/chord.wav")));
        assertThat(Wavs.snrDb(heard[0], Wavs.read(folder.resolve("file.wav"))[0], 0))
                .isGreaterThan(110);
    }

    @Test
    void aCommandIsNotSavedFromALiveRun() {
        EffectChain chain = EffectChain.of("denoise:learn=1s", "denoise:floor=-9,learn=2s");

        assertThat(ChainFile.ofLive(chain).effects()).containsExactly("denoise", "denoise:floor=-9");
        assertThat(ChainFile.of(chain).effects()).isEqualTo(chain.effects());
    }

    @Test
    void loadingGivesACommandAnewOnlyIfItDiffers() {
        EffectChain chain = EffectChain.of("denoise:learn=1s", "gain");
        chain.set("denoise:learn=1s");

        chain.replace(List.of("denoise:learn=1s"));
        assertThat(chain.slots().get(0).settings().timesGiven("learn")).isEqualTo(2);
        chain.replace(List.of("denoise:learn=2s"));
        assertThat(chain.slots().get(0).settings().timesGiven("learn")).isEqualTo(3);
    }

    @Test
    void anyKindOfLineEndEndsAComment() throws IOException {
        assertThat(load(Files.writeString(folder.resolve("pasted.chain"), "# A note\u2028gain\n# Another\fgate")))
                .hasToString("#1 gain  #2 gate");
    }

    @Test
    void aChainThatWasSavedWithoutEffectsOpens() throws IOException {
        Path file = Files.writeString(
                folder.resolve("none.chain"), "# Polyband chain, version 1\n# Tuned on the bank live\nmix 0.5\n");
        assertThat(load(file)).hasToString("no effects  (mix 0.5)");
    }

    @Test
    void anEffectThatARunningChainRefusesIsNamedByItsLine() throws IOException {
        EffectChain chain = EffectChain.of("gain");
        new Engine(Banks.preset("live"), StreamSettings.of(48_000, 1), chain).reset();
        ChainFile file = ChainFile.read(Files.writeString(folder.resolve("v.chain"), "gate\n\nVocode"));
        assertThatThrownBy(() -> file.applyTo(chain))
                .hasMessageContaining("line 3: ")
                .hasMessageContaining("--side")
                .hasMessageNotContaining("StreamSettings");
        assertThat(chain.effects()).containsExactly("gain");
    }

    @Test
    void theShippedChainsLoad() {
        for (String name : ChainFile.shippedNames()) {
            EffectChain chain = EffectChain.of();
            ChainFile.shipped(name).applyTo(chain);
            assertThat(chain.effects()).hasSizeGreaterThan(1);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        'gain\\n#1:db=3'                        | line 2 picks an effect by its number
        'gain\\n\\ncompress:ratio=0'            | line 3: in the effect 'compress:ratio=0'
        '#1 gain:db=3  #2 compress\\ngate'       | line 1 picks an effect by its number
        'gain\\nmix 0.5\\ngate\\nmix 0.7'        | in line 4, mix is given a second time
        '# Tuned on the bank live\\ngain\\n# Tuned on the bank default' | line 3 names a second bank
        '# Polyband chain, version 3.1\\ngain'  | use a newer Polyband
        ''                                      | holds no effects
        '# gain:db=3\\n\\n# compress'           | holds no effects
        '# Polyband chain, version 1\\n# gain'  | holds no effects
        reverb                                  | line 1: there is no effect 'reverb'
        -gain                                   | line 1: there is no effect '-gain'
        mix 2                                   | in line 1, mix must be from 0 to 1
        '# Polyband chain, version 3\\ngain'    | use a newer Polyband
        '# Tuned on the bank huge\\ngain'       | name one with --bank
        'RIFF\\0\\0\\1'                         | it is not text
        """)
    void aMistakeGetsOneLineAndNothingIsWritten(String text, String told) throws IOException {
        Path file = Files.writeString(folder.resolve("wrong.chain"), text.translateEscapes());
        Run run = process("out.wav", "--chain", file);
        assertThat(run.code()).isNotZero();
        assertThat(run.err()).hasLineCount(1).contains("wrong.chain", told);
        assertThat(folder.resolve("out.wav")).doesNotExist();
    }
}
