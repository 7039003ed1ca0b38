package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.polyband.Encoding;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.Signals;
import dev.polyband.SubbandProcessor;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FileJobTest {
    @TempDir
    Path folder;

    private Path write(String name, Encoding encoding, float[][] audio) throws IOException {
        Path file = folder.resolve(name);
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(48_000, audio.length, encoding))) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
        }
        return file;
    }

    private static float[][] read(Path file) throws IOException {
        try (AudioReader reader = AudioReader.open(file)) {
            return reader.readAll();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 31, 151, 1502, 4096, 20_000})
    void keepsTheLengthAndLinesUp(int length) throws IOException {
        float[][] audio = Signals.noise(2, length, length);
        Path in = write("in.wav", Encoding.F32, audio);
        for (String preset : List.of("default", "cosine-32")) {
            FileJob.Result result = new FileJob(in, folder.resolve("out.wav"))
                    .bank(Banks.preset(preset))
                    .run();
            assertThat(result.frames()).isEqualTo(length);
            assertThat(result.info().encoding()).isEqualTo(Encoding.F32);
            assertThat(Signals.worstDifference(audio[1], read(folder.resolve("out.wav"))[1]))
                    .isLessThanOrEqualTo(2e-5f);
        }
    }

    @Test
    void theFileDoesNotDependOnTheBlock() throws IOException {
        Path in = write("in.wav", Encoding.F32, Signals.noise(1, 9000, 1));
        Set<ByteBuffer> outputs = new HashSet<>();
        for (int block : new int[] {1, 7, 1000, 100_000}) {
            new FileJob(in, folder.resolve("out.wav"))
                    .add(b -> b.scale(3, 0.1f))
                    .block(block)
                    .run();
            outputs.add(ByteBuffer.wrap(Files.readAllBytes(folder.resolve("out.wav"))));
        }
        assertThat(outputs).hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({"2, true, SCALAR", "2, false, VECTOR", "31, true, VECTOR"})
    void aFolderAloneChoosesItsKernelByItsWholeLength(int files, boolean alone, Kernel kernel) throws IOException {
        assumeTrue(Kernel.whyNoVector().isEmpty());
        Path in = Files.createDirectory(folder.resolve("in"));
        Path first = write("in/0.wav", Encoding.S16, new float[1][500_000]);
        for (int i = 1; i < files; i++) {
            Files.copy(first, in.resolve(i + ".wav"));
        }
        FolderJob job = new FolderJob(List.of(in), folder.resolve("out"), null);
        assertThat((alone ? job.alone() : job).run(file -> file.bank(Banks.preset("cosine-32")), outcome -> {}))
                .hasSize(files)
                .allMatch(outcome -> outcome.result().kernel() == kernel);
    }

    /** The scalar kernel synthesizes blocks of 1024 or more on another thread. */
    @ParameterizedTest
    @ValueSource(strings = {"live", "octave", "mdft-64"})
    void aFileOfManyStretchesAndItsTailAreTheEnginesOutput(String preset) throws IOException {
        float[][] audio = Signals.noise(2, 300_001, 1);
        SubbandProcessor hook = block -> block.scale(3, 0.1f);
        float[][] expected = new Engine(Banks.preset(preset), Signals.settings(2, Kernel.SCALAR), hook)
                .render(Arrays.copyOf(audio[0], 300_481), Arrays.copyOf(audio[1], 300_481));
        FileJob job = new FileJob(write("in.wav", Encoding.F32, audio), folder.resolve("out.wav"))
                .bank(Banks.preset(preset))
                .add(hook)
                .tail(0.01)
                .alone();
        for (int block : new int[] {1023, 1025, 131_072, 270_000}) {
            assertThat(job.block(block).run().kernel()).isEqualTo(Kernel.SCALAR);
            assertThat(Arrays.deepEquals(read(folder.resolve("out.wav")), expected))
                    .as("blocks of %d", block)
                    .isTrue();
        }
    }

    @Test
    void floatOutputKeepsWhatIntegersClip() throws IOException {
        float[] fourfold = new float[32];
        Arrays.fill(fourfold, 4);
        float[][] audio = Signals.noise(1, 2000, 2);
        FileJob job = new FileJob(write("in.wav", Encoding.S24, audio), folder.resolve("out.wav"))
                .bank(Banks.preset("cosine-32"))
                .add(block -> block.scale(fourfold));
        long overs = IntStream.range(0, 2000)
                .filter(n -> Math.abs(audio[0][n]) > 0.25)
                .count();
        assertThat(job.clip().run().clippedSamples()).isEqualTo(overs);
        assertThat(job.encoding(Encoding.F32).run().clippedSamples()).isZero();
        float[] loud = read(folder.resolve("out.wav"))[0];
        assertThat(IntStream.range(0, 2000).filter(n -> Math.abs(loud[n]) > 1).count())
                .isEqualTo(overs);
    }

    @Test
    void oneNanInTheInputCostsOneSample() throws IOException {
        float[][] audio = Signals.noise(1, 1000, 3);
        Path in = write("in.wav", Encoding.F32, audio);
        byte[] bytes = Files.readAllBytes(in);
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).putFloat(bytes.length - 400, Float.NaN);
        Files.write(in, bytes);
        assertThat(new FileJob(in, in).run().warnings())
                .singleElement()
                .asString()
                .contains("NaN");
        audio[0][900] = 0;
        assertThat(Signals.worstDifference(audio[0], read(in)[0])).isLessThanOrEqualTo(1e-5f);
    }

    @Test
    void aFailureLeavesTheOldOutputAndNothingElse() throws IOException {
        Path in = write("in.wav", Encoding.S16, Signals.noise(1, 200_000, 4));
        Path out = Files.writeString(folder.resolve("out.wav"), "precious");
        FileJob job = new FileJob(in, out).add(block -> {
            if (block.audioPosition() > 100_000) {
                throw new IllegalStateException("midway");
            }
        });
        assertThatThrownBy(job::run).hasMessageContaining("midway");
        assertThat(out).hasContent("precious");
        assertThat(folder.toFile().list()).containsExactlyInAnyOrder("in.wav", "out.wav");
    }

    @Test
    void writesThroughALinkAndKeepsPermissions() throws IOException {
        assumeTrue(folder.getFileSystem().supportedFileAttributeViews().contains("posix"));
        Path in = write("in.wav", Encoding.S16, Signals.noise(1, 100, 5));
        Path real = Files.createFile(folder.resolve("real.wav"));
        Files.setPosixFilePermissions(real, PosixFilePermissions.fromString("rw-r-----"));
        Path link = Files.createSymbolicLink(folder.resolve("link.wav"), real);
        new FileJob(in, link).run();
        assertThat(link).isSymbolicLink();
        assertThat(read(real)).isDeepEqualTo(read(in));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(real)))
                .isEqualTo("rw-r-----");
    }
}
