package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import dev.polyband.Bank;
import dev.polyband.coding.Codec;
import dev.polyband.design.modulated.Windows;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.testing.Needs;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The coding commands against NumPy, SciPy and MPEG-1 Layer II. */
class CodingIT {
    @TempDir
    Path folder;

    private void python(String code) throws Exception {
        Files.writeString(
                folder.resolve("t.py"),
                "import numpy as np, scipy.signal, scipy.io.wavfile\nz = dict(np.load('a.npz'))\n" + code);
        Run.shell(folder, "/usr/bin/python3 t.py").succeeded();
    }

    @Test
    void numpyReadsWhatUpfirdnGivesAndItsEditsComeBack() throws Exception {
        Needs.python("scipy");
        Path chord = Files.copy(Run.ROOT.resolve("testdata/chord.wav"), folder.resolve("chord.wav"));
        Run.inProcess("analyze", chord, folder.resolve("a.npz")).succeeded();
        Run.inProcess("export", "cosine-32", "--as", "npz", "-o", folder.resolve("f.npz"))
                .succeeded();
        python("""
            x = scipy.io.wavfile.read('chord.wav')[1].T / 32768
            for k, h in enumerate(np.load('f.npz')['analysis']):
                np.testing.assert_allclose(z[f'band{k}'], scipy.signal.upfirdn(h, x, 1, 32), atol=2e-6, rtol=0)
            half = {n: np.asfortranarray(v.astype('float64') / 2) if n.startswith('band') else v for n, v in z.items()}
            np.savez_compressed('packed.npz', **half)
            np.savez('plain.npz', **{n: v / 2 if n.startswith('band') else v for n, v in z.items()})
            np.savez('wrong.npz', **{**z, 'band7': z['band7'][:, 1:]})
            """);
        float[] right = Wavs.read(chord)[1];
        for (String name : List.of("packed.npz", "plain.npz")) {
            Run.inProcess("synthesize", folder.resolve(name), folder.resolve("o.wav"), "--encoding", "f32")
                    .succeeded();
            assertThat(Wavs.snrDb(Floats.of(right.length, n -> right[n] / 2), Wavs.read(folder.resolve("o.wav"))[1], 0))
                    .isGreaterThan(85);
        }
        assertThat(Run.inProcess("synthesize", folder.resolve("wrong.npz"), folder.resolve("no.wav"))
                        .err())
                .hasLineCount(1)
                .contains("band7 has the shape (2, 1515), but must have (2, 1516)");
        assertThat(folder.resolve("no.wav")).doesNotExist();
    }

    @Test
    void encodeIsAdaptiveUnlessABankIsNamedAndCompareGradesItsFile() throws Exception {
        Path chord = Run.ROOT.resolve("testdata/chord.wav");
        Path pbc = folder.resolve("a.pbc");
        Run.inProcess("encode", chord, pbc, "--bitrate", 64).succeeded();
        JsonObject adaptive = Run.inProcess("compare", chord, pbc, "--json").json();
        assertThat(adaptive.keySet()).contains("di", "gainDb", "inverted", "lag", "snrDb", "advanced");
        assertThat(adaptive.getAsJsonObject("movs").size()).isEqualTo(11);
        assertThat(Run.inProcess("compare", chord, pbc).succeeded().out()).contains("ODG", "EHSB", "not certified");

        Run.inProcess("encode", chord, pbc, "--bitrate", 64, "--bank", "cosine-32")
                .succeeded();
        assertThat(Run.inProcess("compare", chord, pbc, "--json")
                        .json()
                        .get("odg")
                        .getAsDouble())
                .isLessThan(adaptive.get("odg").getAsDouble());
    }

    @Test
    void aCodedFileUnderAnAudioFilesNameIsTold() {
        Run run = Run.inProcess(
                "encode", Run.ROOT.resolve("testdata/chord.wav"), folder.resolve("a.wav"), "--bitrate", 64);
        assertThat(run.succeeded().err()).contains("a.wav is a .pbc file");
    }

    @Test
    void theDesignersWindowsAreStoredByName() throws Exception {
        for (Bank bank : List.of(Windows.sine(100), Windows.kbd(512, 2.5))) {
            Codec.Encoded encoded =
                    Codec.of(bank).encode(Run.ROOT.resolve("testdata/chord.wav"), folder.resolve("a.pbc"), 64);
            assertThat(encoded.bankBytes()).isZero();
            assertThat(Codec.decode(folder.resolve("a.pbc"), folder.resolve("a.wav"), null)
                            .frames())
                    .isEqualTo(48_000);
        }
    }

    @Test
    void aSweepNamesTheCodecsThatItCannotRun() throws Exception {
        Run run = Run.shell(
                        folder,
                        "PATH=/nowhere ./polyband sweep \"$ROOT/testdata/chord.wav\" --codecs opus,mp3 --bitrate 64 -o r")
                .succeeded();
        assertThat(run.err()).contains("codec opus is left out", "codec mp3 is left out", "ffmpeg is not on the path");
        assertThat(run.out()).contains("adaptive").doesNotContain("opus");
        assertThat(folder.resolve("r/index.html"))
                .content(StandardCharsets.UTF_8)
                .contains("codec opus is left out");
        assertThat(Run.inProcess("sweep", folder, "--codecs", "wma", "-o", folder.resolve("r"))
                        .code())
                .isEqualTo(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"music-vibe-ace", "speech-librispeech", "transient-finger-snap"})
    void beatsLayerTwoAtItsOwnRate(String name) throws Exception {
        Path file = Needs.shared("data/recordings/" + name + ".wav");
        Needs.tools("twolame");
        for (int stereoKbps : new int[] {96, 128, 192}) {
            int kbps = stereoKbps * Wavs.read(file).length / 2;
            Run.shell(folder, "twolame --quiet -b " + kbps + " '" + file + "' a.mp2")
                    .succeeded();
            Run.inProcess("encode", file, folder.resolve("a.pbc"), "--bitrate", kbps, "--bank", "cosine-32")
                    .succeeded();
            Run.inProcess("decode", folder.resolve("a.pbc"), folder.resolve("a.wav"))
                    .succeeded();
            JsonObject theirs = Run.inProcess("compare", file, folder.resolve("a.mp2"), "--json", "--peaq", "none")
                    .json();
            JsonObject ours = Run.inProcess("compare", file, folder.resolve("a.wav"), "--json", "--peaq", "none")
                    .json();
            assertThat(ours.get("nmrDb").getAsDouble())
                    .isLessThan(theirs.get("nmrDb").getAsDouble());
            assertThat(ours.get("snrDb").getAsDouble())
                    .isGreaterThanOrEqualTo(theirs.get("snrDb").getAsDouble());
        }
    }
}
