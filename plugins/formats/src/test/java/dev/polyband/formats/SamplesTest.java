package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Public sample files, and files that users met faults with. */
class SamplesTest {
    private Shop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        Needs.tools("ffmpeg", "sox", "flac", "mpg123");
        shop = new Shop(folder);
    }

    private static String known(String name) {
        return Needs.shared("cases/" + name).toString();
    }

    @Test
    void flacOf32BitsAndOfOverflowingPredictors() throws IOException {
        assertThat(shop.assertReads(known("32bit.flac"), Shop.FLAC, 1e-7).frames())
                .isEqualTo(48_000);
        shop.assertReads(known("subset63.flac"), Shop.FLAC, 0);
    }

    @Test
    void a32BitFlacFileStaysWholeInPlace() throws IOException {
        Files.write(shop.file("a.flac"), Files.readAllBytes(Path.of(known("32bit.flac"))));
        assertThat(shop.job("a.flac", "a.flac").run().warnings()).isEmpty();
        assertThat(shop.run("flac -stw a.flac; metaflac --show-total-samples --show-bps a.flac"))
                .isEqualTo("48000\n32\n");
    }

    @ParameterizedTest
    @CsvSource({"id3v1.mp3, 44100, 2", "stereo-mono-stereo.mp3, 132300, 2", "short.ogg, 13230, 1"})
    void theLengthIsTheOriginals(String name, int frames, int channels) throws IOException {
        Shop.Audio audio = shop.read(known(name));
        assertThat(audio.warnings()).isEmpty();
        assertThat(audio.samples()).hasDimensions(channels, frames);
    }

    @Test
    void aChangeOfRateIsNamed() {
        String file = known("44k-48k.mp3");
        assertThatThrownBy(() -> shop.read(file)).hasMessageContaining("from 44100 Hz to 48000 Hz");
    }

    @Test
    void bigEndianExtensibleWav() throws IOException {
        shop.assertReads(known("rifx24.wav"), Shop.SOX, 0);
    }

    @Tag("slow")
    @Test
    void publicSamplesDecodeAsElsewhereAndDamagedOnesAreNamed() throws IOException {
        Needs.python("scipy");
        Path samples = Needs.shared("data/formats");
        List<Path> files;
        try (Stream<Path> all = Files.walk(samples)) {
            files = all.filter(Files::isRegularFile).toList();
        }
        List<String> wrong = new ArrayList<>();
        for (Path file : files) {
            try {
                check(file.toString(), samples.relativize(file).toString());
            } catch (AssertionError | IOException e) {
                wrong.add(file.getFileName() + " " + e.getMessage());
            }
        }
        assertThat(files).hasSizeGreaterThan(50);
        assertThat(wrong).isEmpty();
    }

    private void check(String file, String name) throws IOException {
        if (name.matches(".*(early-eof|incomplete|inconsistent).*")) {
            String told;
            try {
                told = shop.read(file).warnings().toString();
            } catch (IOException e) {
                told = e.getMessage();
            }
            assertThat(told).containsPattern("cut short|inconsistent|no known audio");
        } else if (name.contains("24bit-4byte")) {
            // FFmpeg takes these for floats; the values are those that their author states.
            float[][] audio = shop.read(file).samples();
            assertThat(List.of(audio[0][0], audio[1][0], audio[0][1], audio[1][1]))
                    .extracting(x -> Math.round(x * 0x1p23))
                    .containsExactly(-96L, 23_052L, 8_388_607L, -8_360_672L);
        } else {
            // FFmpeg reads big-endian WAV as little-endian, and refuses the wide kinds.
            shop.assertReads(
                    file,
                    !name.matches("scipy.*(-be[-.]|36bit|45bit|53bit).*") ? Shop.FFMPEG : Needs.PYTHON + """
                         -c 'import sys, scipy.io.wavfile as w; x = w.read(sys.argv[1])[1]
                        x = x / 2.0 ** (8 * x.itemsize - 1) if x.dtype.kind == "i" else x
                        sys.stdout.buffer.write(x.astype("<f4").tobytes())' "$f"
                        """,
                    1e-7);
        }
    }
}
