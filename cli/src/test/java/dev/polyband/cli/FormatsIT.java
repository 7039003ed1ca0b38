package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.polyband.internal.kernel.Floats;
import dev.polyband.io.AudioReader;
import dev.polyband.io.internal.AudioFiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Audio files against other programs' decoders and encoders. */
class FormatsIT {
    private static final Path SAMPLES = Run.ROOT.resolve("../shared/data/formats");

    @TempDir
    Path folder;

    @BeforeEach
    void tools() throws Exception {
        Run.require(folder, "FFmpeg, SoX and FLAC", "command -v ffmpeg && command -v sox && command -v flac");
    }

    /** Returns the largest difference from what a command writes to ref.raw, after checking the length. */
    private double differenceFrom(String decode, Path file) throws Exception {
        Run.shell(folder, "f='" + file + "'; " + decode).succeeded();
        FloatBuffer expected = ByteBuffer.wrap(Files.readAllBytes(folder.resolve("ref.raw")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .asFloatBuffer();
        try (AudioReader reader = AudioReader.open(file)) {
            float[][] audio = reader.readAll();
            assertThat(reader.warnings()).isEmpty();
            assertThat(audio.length * audio[0].length).as("samples of %s", file).isEqualTo(expected.limit());
            return IntStream.range(0, expected.limit())
                    .mapToDouble(i -> Math.abs(expected.get(i) - audio[i % audio.length][i / audio.length]))
                    .max()
                    .orElse(0);
        }
    }

    private double differenceFromFfmpeg(Path file) throws Exception {
        return differenceFrom("ffmpeg -v error -y -i \"$f\" -f f32le ref.raw", file);
    }

    @Test
    void publicSamplesDecodeAsElsewhereAndDamagedOnesAreNamed() throws Exception {
        assumeTrue(Files.exists(SAMPLES), "the samples are not part of the project");
        List<String> wrong = new ArrayList<>();
        for (AudioFiles.Found found : AudioFiles.find(List.of(SAMPLES), folder)) {
            String name = found.name().toString();
            if (name.matches(".*(early-eof|incomplete|inconsistent).*")) {
                assertThat(Run.inProcess("process", found.file(), folder.resolve("o.wav"))
                                .err())
                        .containsPattern("cut short|inconsistent|no known audio");
                continue;
            }
            if (name.contains(
                    "24bit-4byte")) { // FFmpeg takes these for floats; the values are those that their author states.
                float[][] audio = Wavs.read(found.file());
                assertThat(List.of(audio[0][0], audio[1][0], audio[0][1], audio[1][1]))
                        .extracting(x -> Math.round(x * 0x1p23))
                        .containsExactly(-96L, 23_052L, 8_388_607L, -8_360_672L);
                continue;
            }
            // FFmpeg reads big-endian WAV as little-endian, and refuses the wide kinds.
            boolean scipy = name.matches("scipy.*(-be[-.]|36bit|45bit|53bit).*");
            try {
                double difference = !scipy ? differenceFromFfmpeg(found.file()) : differenceFrom("""
                    /usr/bin/python3 -c 'import sys, scipy.io.wavfile as w; x = w.read(sys.argv[1])[1]
                    (x / 2.0 ** (8 * x.itemsize - 1) if x.dtype.kind == "i" else x).astype("<f4").tofile("ref.raw")' "$f"
                    """, found.file());
                if (difference > 1e-7) {
                    wrong.add(name + " " + difference);
                }
            } catch (AssertionError | IOException e) {
                wrong.add(name + " " + e.getMessage());
            }
        }
        assertThat(wrong).isEmpty();
    }

    /** Each is given a wrong name, since content decides. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -f mp3                                   | 2e-4
            -f mp3 -q:a 4 -ac 1 -ar 22050            | 2e-4
            -f mp3 -write_xing 0 -id3v2_version 0    | 2e-4
            -f mp2                                   | 2e-4
            -f ogg -c:a libvorbis                    | 1e-5
            -f ogg -c:a libvorbis -ac 6              | 1e-5
            -f flac -sample_fmt s32 -af volume=1.7   | 0
            -f flac -compression_level 12 -ac 6      | 0
            -f aiff -c:a pcm_f32be                   | 0
            -f aiff -c:a pcm_s16le -write_id3v2 1    | 0
            -f au -c:a pcm_alaw                      | 0
            -f wav -c:a pcm_alaw -write_bext 1       | 0
            -f wav -c:a pcm_s24le -rf64 always       | 0
            -f wav -c:a adpcm_ima_wav                | 0
            -f opus                                  | 0
            -f ipod                                  | 0
            """)
    void whatFfmpegWritesIsReadAsItReadsIt(String options, double tolerance) throws Exception {
        Run.shell(
                        folder,
                        "ffmpeg -v error -f lavfi -i 'anoisesrc=d=0.7:a=0.4:s=1,aformat=flt,pan=stereo|c0=c0|c1=-0.3*c0' "
                                + options + " 'día 1.dat'")
                .succeeded();
        assertThat(differenceFromFfmpeg(folder.resolve("día 1.dat"))).isLessThanOrEqualTo(tolerance);
    }

    @ParameterizedTest
    @CsvSource({"wav, u8", "wav, f32", "aiff, u8", "aiff, s24", "aiff, f32", "flac, u8", "flac, s16", "flac, s24"})
    void whatWeWriteOpensElsewhereWithItsLayout(String format, String encoding) throws Exception {
        Run.shell(
                        folder,
                        "ffmpeg -v error -i \"$ROOT/testdata/chord.wav\" -af 'pan=5.1|FL=c0|FR=c1|BL=0.1*c0' -c:a pcm_s24le six.wav")
                .succeeded();
        for (Path input : List.of(Run.ROOT.resolve("testdata/chord.wav"), folder.resolve("six.wav"))) {
            Path output = folder.resolve("o." + format);
            Run.inProcess("process", input, output, "--encoding", encoding).succeeded();
            assertThat(differenceFromFfmpeg(output)).isZero();
            assertThat(Wavs.snrDb(Wavs.read(input)[1], Wavs.read(output)[1], 0))
                    .isGreaterThan(encoding.equals("u8") ? 25 : 90);
        }
        assertThat(Run.shell(folder, "ffprobe -v error -show_streams o." + format)
                        .out())
                .contains("channel_layout=5.1\n");
        if (format.equals("flac")) {
            Run.shell(folder, "flac -tw o.flac").succeeded();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"wav", "aiff", "flac"})
    void shortFilesKeepTheirLength(String format) throws IOException {
        for (int length : new int[] {0, 1, 151}) {
            Path output = folder.resolve("o." + format);
            Run.inProcess(
                            "process",
                            Wavs.write(folder.resolve("i.wav"), 8000, Floats.of(length, n -> Math.sin(n) / 2)),
                            output,
                            "--encoding",
                            "s24")
                    .succeeded();
            Run.inProcess("process", output, output).succeeded();
            assertThat(Wavs.read(output)[0]).hasSize(length);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"flac", "mp3", "ogg", "aiff"})
    void aCutFileGivesWhatItHoldsWithAWarning(String format) throws Exception {
        Run.shell(
                        folder,
                        "ffmpeg -v error -f lavfi -i anoisesrc=d=5:a=0.3 a." + format + "; head -c $(($(wc -c <a."
                                + format + ") * 2 / 3)) a." + format + " >cut")
                .succeeded();
        assertThat(Run.inProcess("process", folder.resolve("cut"), folder.resolve("o.wav"))
                        .succeeded()
                        .err())
                .contains("warning", "cut short");
        assertThat(Wavs.read(folder.resolve("o.wav"))[0].length).isBetween(2 * 48_000, 4 * 48_000);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ffmpeg -v error -i \"$c\" -f aiff -",
                "ffmpeg -v error -i \"$c\" -f flac -",
                "ffmpeg -v error -i \"$c\" -f caf -",
                "sox \"$c\" -t raw - | sox -V1 -t s16 -r 48000 -c 2 - -t wav -"
            })
    void pipesWorkOnBothSides(String source) throws Exception {
        Run.shell(
                        folder,
                        "c=$ROOT/testdata/chord.wav; " + source
                                + " | ./polyband process - - --encoding s16 | sox -V1 -t wav - o.wav")
                .succeeded();
        assertThat(Wavs.snrDb(
                        Wavs.read(Run.ROOT.resolve("testdata/chord.wav"))[0], Wavs.read(folder.resolve("o.wav"))[0], 0))
                .isGreaterThan(90);
        assertThat(Wavs.read(folder.resolve("o.wav"))[0]).hasSize(48_000);
    }

    @Test
    @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void noChangedByteOfAFlacFrameGoesUnnoticed() throws IOException {
        byte[] whole = Files.readAllBytes(Run.ROOT.resolve("testdata/fuzz/s16.flac"));
        for (int at = whole.length - 140; at < whole.length; at++) {
            byte[] bytes = whole.clone();
            bytes[at] ^= 16;
            try (AudioReader reader = AudioReader.open(Files.write(folder.resolve("a.flac"), bytes))) {
                reader.readAll();
                assertThat(reader.warnings()).as("byte %d", at).isNotEmpty();
            }
        }
    }

    @Test
    void aTagThatIsCutShortIsRefused() {
        assertThatThrownBy(() -> AudioReader.open(Run.ROOT.resolve("testdata/fuzz/huge-tag.mp3")))
                .hasMessageContaining("cut short within a tag");
    }

    @Test
    void withoutFfmpegAnotherFormatIsNamed() throws Exception {
        Run run = Run.shell(
                folder,
                "ffmpeg -v error -i \"$ROOT/testdata/chord.wav\" a.m4a; PATH=/none ./polyband process a.m4a o.wav");
        assertThat(run.err()).hasLineCount(1).contains("MP4 or M4A", "install ffmpeg");
    }

    @Test
    void aFolderGoesOnPastABadFile() throws Exception {
        Run.shell(
                        folder,
                        "mkdir -p in/deep; cp \"$ROOT/testdata/chord.wav\" in; sox in/chord.wav in/deep/b.ogg; echo no >in/bad.wav; echo >in/notes.txt; echo >in/._chord.wav")
                .succeeded();
        Run run = Run.inProcess(
                "process", folder.resolve("in"), folder.resolve("in/out"), "--format", "flac", "--fx", "compress");

        assertThat(run.code()).isEqualTo(1);
        assertThat(run.err()).contains("[3/3]", "bad.wav", "1 of 3 files failed");
        assertThat(AudioFiles.find(List.of(folder.resolve("in/out")), folder))
                .extracting(file -> file.name().toString())
                .containsExactly("chord.flac", "deep/b.flac");
        Files.copy(folder.resolve("in/deep/b.ogg"), folder.resolve("in/chord.ogg"));
        assertThat(Run.inProcess("process", folder.resolve("in"), folder.resolve("in"))
                        .err())
                .contains("would both end up as");
    }

    @Test
    void aFullDiskLeavesTheOldOutput() throws Exception {
        Run run = Run.shell(
                folder,
                "mkdir out; echo old >out/o.wav; trap '' XFSZ; ulimit -f 100; POLYBAND_OPTS=-XX:-UsePerfData ./polyband process \"$ROOT/testdata/chord.wav\" out/o.wav");
        assertThat(run.err()).hasLineCount(1).contains("cannot write out/o.wav");
        assertThat(folder.resolve("out").toFile().list()).containsExactly("o.wav");
        assertThat(folder.resolve("out/o.wav")).hasContent("old");
    }

    @Test
    void ditherKeepsALevelBelowOneStep() throws IOException {
        Path file = Wavs.write(folder.resolve("i.wav"), 8000, Floats.of(50_000, n -> 0.3 / 32_768));
        Run.inProcess("process", file, file, "--encoding", "s16", "--dither").succeeded();
        float[] out = Wavs.read(file)[0];
        assertThat(IntStream.range(0, out.length)
                        .mapToDouble(n -> 32_768 * out[n])
                        .average()
                        .orElseThrow())
                .isCloseTo(0.3, within(0.02));
    }
}
