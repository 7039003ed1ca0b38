package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What NumPy makes of an archive of subbands is read rightly, or refused by name. */
class EditedArchiveIT {
    @TempDir
    static Path folder;

    private static float[] original;

    @BeforeAll
    static void editInNumpy() throws Exception {
        Needs.python("numpy");
        original = Arrays.copyOf(Wavs.read(Run.ROOT.resolve("testdata/chord.wav"))[0], 12_000);
        Wavs.write(folder.resolve("mono.wav"), 48_000, original);
        Map.of("real", "cosine-32", "complex", "default")
                .forEach((name, bank) -> Run.inProcess(
                                "analyze", folder.resolve("mono.wav"), folder.resolve(name + ".npz"), "--bank", bank)
                        .succeeded());
        Files.writeString(folder.resolve("edit.py"), """
                import zipfile
                import numpy as np
                z, c = dict(np.load("real.npz")), dict(np.load("complex.npz"))
                is_band = lambda name, value: name.startswith("band")
                is_text = lambda name, value: value.dtype.kind == "U"
                def save(file, chosen, change, arrays=z):
                    np.savez_compressed(file, **{n: change(v) if chosen(n, v) else v for n, v in arrays.items()})
                save("padded", is_text, lambda v: v.astype(f"U{len(str(v)) + 200}"))
                save("bytes", is_text, lambda v: v.astype(f"S{len(str(v)) + 3}"))
                save("swapped", lambda n, v: True, lambda v: v.astype(v.dtype.newbyteorder(">")), c)
                save("double", is_band, lambda v: np.asfortranarray(v, "complex128"), c)
                save("half", is_band, lambda v: v.astype("float16"))
                save("squeezed", is_band, lambda v: v[0])
                save("listed", lambda n, v: v.ndim == 0, np.atleast_1d)
                save("floats", lambda n, v: v.dtype.kind == "i", lambda v: v.astype(float))
                np.savez("appended", **{**z, "band0": 0 * z["band0"]})
                with zipfile.ZipFile("appended.npz", "a") as archive, archive.open("band0.npy", "w") as entry:
                    np.lib.format.write_array(entry, z["band0"], version=(2, 0))
                for file, change in dict(
                        fraction={"rate": 44100.5}, several={"rate": [44100, 48000]}, huge={"rate": 2**32 + 8000},
                        lost={"frames": np.nan}, word={"encoding": "float32"},
                        pickled={"band1": z["band1"].astype(object)}).items():
                    np.savez(file, **{**z, **change})
                np.savez("mistyped", **z, band_1=z["band1"])
                np.savez("flipped", **z)
                data = bytearray(open("flipped.npz", "rb").read())
                data[data.index(z["band2"].tobytes()) + 402] ^= 1
                open("flipped.npz", "wb").write(data)
                """);
        Run.shell(folder, Needs.PYTHON + " edit.py").succeeded();
    }

    private static Run synthesize(String name) {
        return Run.inProcess("synthesize", folder.resolve(name + ".npz"), folder.resolve(name + ".wav"));
    }

    @Test
    void aMistypedBandIsNamed() {
        assertThat(synthesize("mistyped").succeeded().err()).contains("warning", "band_1, which was not used");
    }

    /** The banks return audio at over 85 dB, and float16 keeps 11 bits. */
    @ParameterizedTest
    @CsvSource({
        "padded, 85",
        "bytes, 85",
        "swapped, 85",
        "double, 85",
        "half, 66",
        "squeezed, 85",
        "listed, 85",
        "floats, 85",
        "appended, 85"
    })
    void theAudioComesBack(String name, double snrDb) throws IOException {
        assertThat(synthesize(name).succeeded().err()).doesNotContain("warning");
        assertThat(Wavs.snrDb(original, Wavs.read(folder.resolve(name + ".wav"))[0], 0))
                .isGreaterThan(snrDb);
    }

    @ParameterizedTest
    @CsvSource({
        "fraction, rate must be one whole number",
        "several, rate must be one whole number",
        "huge, rate cannot be 4294975296",
        "lost, frames must be one whole number",
        "word, encoding must be one of",
        "pickled, band1 is not an array of plain numbers",
        "flipped, band2 is damaged"
    })
    void whatCannotBeMeantIsNamed(String name, String message) {
        assertThat(synthesize(name).err()).hasLineCount(1).contains(message);
        assertThat(folder.resolve(name + ".wav")).doesNotExist();
    }
}
