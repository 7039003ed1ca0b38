package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Bank;
import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.StreamSettings;
import dev.polyband.coding.internal.quantize.QuantizePlugin;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import dev.polyband.plugin.PluginContract;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodecTest {
    @TempDir
    Path folder;

    private final Codec codec = Codec.of(Banks.preset("cosine-32"));
    private float[][] music = Sounds.music(2, Sounds.RATE + 151);
    private Path wav;
    private Path pbc;
    private Path out;

    @BeforeEach
    void files() throws IOException {
        wav = Sounds.write(folder.resolve("in.wav"), music);
        pbc = folder.resolve("a.pbc");
        out = folder.resolve("out.wav");
    }

    /** The usual music has three packets, and this has seven. */
    private void lengthen() throws IOException {
        music = Sounds.music(2, 3 * Sounds.RATE + 151);
        Sounds.write(wav, music);
    }

    @ParameterizedTest
    @ValueSource(ints = {64, 128, 320})
    void holdsTheRate(int kbps) throws IOException {
        lengthen();
        Codec.Encoded encoded = codec.encode(wav, pbc, kbps);
        Codec.Decoded decoded = Codec.decode(pbc, out, null);

        assertThat((Files.size(pbc) - encoded.bankBytes()) * 8e-3 * Sounds.RATE / music[0].length)
                .isCloseTo(kbps, within(0.02 * kbps));
        assertThat(decoded.warnings()).isEmpty();
        assertThat(Sounds.snrDb(music[0], Sounds.read(out)[0])).isGreaterThan(15 + kbps / 16.0);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {"mdft-64", "octave", "tree", "two-channel", "bark-24", "shifted-v1.json", "allpass-v1.json"})
    void codesOnEveryCriticallySampledFamily(String bank) throws IOException {
        assertThat(Codec.of(Sounds.bank(bank)).encode(wav, pbc, 320).kilobitsPerSecond())
                .isCloseTo(320, within(6.4));
        Codec.decode(pbc, out, null);
        // An allpass pair keeps the magnitude alone, so the reference is what the bank itself returns.
        float[] reference = new Engine(Sounds.bank(bank), StreamSettings.of(Sounds.RATE, 2)).render(music)[0];
        assertThat(Sounds.snrDb(reference, Sounds.read(out)[0])).isGreaterThan(22);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 151})
    void shortFilesKeepTheirLength(int length) throws IOException {
        codec.encode(Sounds.write(wav, Sounds.music(3, length)), pbc, 128);
        assertThat(Codec.decode(pbc, out, null).warnings()).isEmpty();
        assertThat(Sounds.read(out)).hasDimensions(3, length);
    }

    @Test
    void damageCostsOnePacketAndACutFileGivesItsStart() throws IOException {
        lengthen();
        codec.encode(wav, pbc, 128);
        Codec.decode(pbc, out, null);
        float[] whole = Sounds.read(out)[0];
        byte[] bytes = Files.readAllBytes(pbc);
        Files.write(pbc, Arrays.copyOf(bytes, bytes.length / 2));
        assertThat(Codec.decode(pbc, out, null).warnings())
                .singleElement()
                .asString()
                .contains("cut short", " s on");
        assertThat(whole).startsWith(Sounds.read(out)[0]);
        assertThat(Sounds.read(out)[0]).hasSizeGreaterThan(Sounds.RATE / 2);

        bytes[bytes.length / 2] ^= 1;
        Files.write(pbc, bytes);
        assertThat(Codec.decode(pbc, out, null).warnings())
                .singleElement()
                .asString()
                .containsPattern("damaged from [01]\\.\\d\\d s to 1\\.\\d\\d s");
        float[] damaged = Sounds.read(out)[0];
        assertThat(damaged).hasSameSizeAs(whole);
        assertThat(IntStream.range(0, whole.length)
                        .filter(n -> whole[n] != damaged[n])
                        .count())
                .isBetween(20_000L, 25_000L);

        bytes[7] = 3;
        Files.write(pbc, bytes);
        assertThatThrownBy(() -> Codec.decode(pbc, out, null)).hasMessageContaining("newer Polyband");
    }

    @Test
    void eachPartCanBeSwapped() throws IOException {
        Comparison.Figures usual = figures(codec);
        Comparison.Figures white = figures(codec.withAllocator(Allocator.shaping(0)));
        assertThat(white.snrDb()).isGreaterThan(usual.snrDb() + 1);
        assertThat(white.nmrDb()).isGreaterThan(usual.nmrDb());
        assertThat(figures(codec.withModel((bins, binHz, hop) -> (powers, hidden) -> Arrays.fill(hidden, 1e-7f)))
                        .snrDb())
                .isCloseTo(white.snrDb(), within(0.5));
        assertThat(figures(codec.withQuantizer(Quantizer.rounding(0))).snrDb()).isLessThan(usual.snrDb() - 0.5);
    }

    private Comparison.Figures figures(Codec variant) throws IOException {
        variant.encode(wav, pbc, 96);
        Codec.decode(pbc, out, null);
        return Comparison.of(wav, out, Comparison.Option.NO_PEAQ).overall();
    }

    @Test
    void anArchiveWithBadTextIsRefused() {
        assertThatThrownBy(() -> SubbandFiles.synthesize(Sounds.TESTDATA.resolve("fuzz/bad-comment.npz"), out, null))
                .isInstanceOf(IOException.class)
                .hasMessageContaining("damaged");
    }

    @Test
    void storedSamplesStillOpen() throws IOException {
        float[] chord = Sounds.read(Sounds.TESTDATA.resolve("chord.wav"))[0];
        assertThat(Codec.decode(Sounds.TESTDATA.resolve("chord-v1.pbc"), out, null)
                        .warnings())
                .isEmpty();
        assertThat(Sounds.snrDb(chord, Sounds.read(out)[0]))
                .as("the SNR that it was written with")
                .isCloseTo(14.006, within(0.001));
        Codec.decode(Sounds.TESTDATA.resolve("chord-v2.pbc"), out, Encoding.F32);
        assertThat(Sounds.snrDb(chord, Sounds.read(out)[0])).isCloseTo(21.3946, within(0.001));
        Codec.decode(Sounds.TESTDATA.resolve("chord-named-v2.pbc"), out, Encoding.F32);
        assertThat(Sounds.snrDb(chord, Sounds.read(out)[0])).isCloseTo(8.4402, within(0.001));
        SubbandFiles.synthesize(Sounds.TESTDATA.resolve("subbands-v1.npz"), out, null);
        assertThat(Sounds.snrDb(Arrays.copyOf(chord, 500), Sounds.read(out)[0])).isGreaterThan(50);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "cosine-32",
                "live",
                "mdft-64",
                "octave",
                "bark-24",
                "shifted-v1.json",
                "allpass-v1.json",
                "tree-v1.json"
            })
    void subbandsComeBackAsTheEngineReturnsThem(String name) throws IOException {
        Bank bank = Sounds.bank(name);
        for (int length : new int[] {0, 1, 40_151}) {
            float[][] audio = Sounds.music(2, length);
            SubbandFiles.analyze(Sounds.write(wav, audio), bank, folder.resolve("a.npz"), folder.resolve("a.png"));
            SubbandFiles.synthesize(folder.resolve("a.npz"), out, null);
            assertThat(Sounds.read(out)[1])
                    .containsExactly(
                            new Engine(bank, StreamSettings.of(Sounds.RATE, 2)).render(audio)[1], within(1e-6f));
        }
    }

    @Test
    void subbandsThatAreTooLoudForIntegersAreLimited() throws IOException {
        float[][] audio = {new float[3000]};
        audio[0][1000] = 2;
        audio[0][1100] = 1;
        SubbandFiles.analyze(Sounds.write(wav, audio), Sounds.bank("live"), folder.resolve("a.npz"), null);
        Codec.Decoded result = SubbandFiles.synthesize(folder.resolve("a.npz"), out, Encoding.S16);
        assertThat(result.warnings()).singleElement().asString().contains("down by up to 6.02 dB");
        assertThat(Sounds.read(out)[0]).hasSize(3000);
        assertThat(Sounds.read(out)[0][1100]).isCloseTo(0.5f, within(1e-3f));
    }

    @Tag("slow")
    @Test
    void theLiveQuantiserKeepsTheContractAndGetsCleanerWithRate() {
        PluginContract.check(new QuantizePlugin());
        double[] snr = Stream.of(32, 128, 320)
                .mapToDouble(kbps -> Sounds.snrDb(
                        music[0],
                        new Engine(
                                        Banks.preset("cosine-32"),
                                        StreamSettings.of(Sounds.RATE, 2),
                                        EffectChain.of("quantize:bitrate=" + kbps))
                                .render(music)[0]))
                .toArray();
        assertThat(snr[0]).isBetween(5.0, snr[1] - 3);
        assertThat(snr[2]).isBetween(snr[1] + 6, 60.0);
    }
}
