package dev.polyband.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Encoding;
import dev.polyband.SubbandLayout;
import dev.polyband.SubbandProcessor;
import dev.polyband.Subbands;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The plan of a run over many files. Each holds a steady level, which tells how often it was scaled. */
class FolderJobTest {
    @TempDir
    Path root;

    private Path folder;

    /** Scales by the level of a file, which it reads as its job starts. */
    private static final class ScaleBy implements SubbandProcessor {
        private final List<Path> files;
        private final float[] gains = new float[32];

        ScaleBy(Path... files) {
            this.files = List.of(files);
        }

        @Override
        public List<Path> files() {
            return files;
        }

        @Override
        public void prepare(SubbandLayout layout) {
            Arrays.fill(gains, level(files.get(0)));
        }

        @Override
        public void process(Subbands block) {
            block.scale(gains);
        }
    }

    @BeforeEach
    void takes() throws IOException {
        folder = root.resolve("d");
        for (String name : List.of("half.wav", "d/a.wav", "d/b.wav", "d/sub/c.wav")) {
            write(root.resolve(name));
        }
    }

    private static void write(Path file) throws IOException {
        float[][] audio = new float[1][2000];
        Arrays.fill(audio[0], 0.5f);
        Files.createDirectories(file.getParent());
        try (AudioWriter writer = AudioWriter.create(file, new AudioInfo(8000, 1, Encoding.F32))) {
            writer.write(audio, 0, 2000);
            writer.commit();
        }
    }

    private static float level(Path file) {
        try (AudioReader reader = AudioReader.open(file)) {
            return reader.readAll()[0][1000];
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private List<FolderJob.Outcome> run(Path output, Path... read) throws IOException {
        return new FolderJob(List.of(folder), output, null)
                .run(job -> job.bank(Banks.preset("cosine-32")).add(new ScaleBy(read)), outcome -> {});
    }

    private void assertLevel(float level, String... names) {
        for (String name : names) {
            assertThat(level(root.resolve(name))).as(name).isCloseTo(level, within(1e-3f));
        }
    }

    @Test
    void eachRealFileIsProcessedOnce() throws IOException {
        Files.createSymbolicLink(folder.resolve("soft.wav"), Path.of("a.wav"));
        Files.createLink(folder.resolve("hard.wav"), folder.resolve("b.wav"));
        Files.createSymbolicLink(folder.resolve("again"), Path.of("sub"));
        Files.createSymbolicLink(folder.resolve("self"), Path.of("."));
        Files.createSymbolicLink(folder.resolve("up"), Path.of(".."));
        Path alias = Files.createSymbolicLink(root.resolve("alias"), folder);

        assertThat(run(alias, root.resolve("half.wav"))).hasSize(3).allMatch(outcome -> outcome.failure() == null);
        assertLevel(0.25f, "d/a.wav", "d/b.wav", "d/sub/c.wav", "d/hard.wav");
        assertLevel(0.5f, "half.wav");
        assertThat(folder.resolve("soft.wav")).isSymbolicLink();
    }

    @Test
    void outputsThatMeetThroughALinkAreRefused() throws IOException {
        Path out = Files.createDirectory(root.resolve("out"));
        for (String leadsTo : List.of("b.wav", "../d/b.wav")) {
            Files.deleteIfExists(out.resolve("a.wav"));
            Files.createSymbolicLink(out.resolve("a.wav"), Path.of(leadsTo));
            assertThatThrownBy(() -> new FolderJob(List.of(folder), out, null)).hasMessageContaining("would both");
        }
    }

    @Test
    void aFileThatOthersReadIsReplacedLast() throws IOException {
        assertThat(run(folder, folder.resolve("a.wav"))).allMatch(outcome -> outcome.failure() == null);
        assertLevel(0.25f, "d/a.wav", "d/b.wav", "d/sub/c.wav");
    }

    @Test
    void filesThatNeedEachOtherAreRefused() {
        assertThatThrownBy(() -> run(folder, folder.resolve("a.wav"), folder.resolve("b.wav")))
                .hasMessageContaining("both read and replaced");
        assertLevel(0.5f, "d/a.wav", "d/b.wav", "d/sub/c.wav");
    }

    @Test
    void anEffectsFileIsNoOutputEvenByForce() {
        Path half = root.resolve("half.wav");
        assertThatThrownBy(new FileJob(folder.resolve("a.wav"), half)
                        .add(new ScaleBy(half))
                        .overwrite()::run)
                .hasMessageContaining("is read by an effect");
    }

    @Test
    void aRunReplacesItsOwnOutputsButStopsAtAnOriginal() throws IOException {
        Path out = root.resolve("out");
        run(out, root.resolve("half.wav"));
        assertThat(run(out, out.resolve("../half.wav"))).allMatch(outcome -> outcome.failure() == null);

        Files.delete(out.resolve("a.wav"));
        write(out.resolve("sub/c.wav"));
        assertThatThrownBy(() -> run(out, root.resolve("half.wav"))).hasMessageContainingAll("c.wav", "only copy");
        assertThat(out.resolve("a.wav")).doesNotExist();
    }

    @Test
    void aLackOfMemoryIsTriedAgainAloneAndThenNamed() throws IOException {
        AtomicBoolean crowded = new AtomicBoolean(true);
        FolderJob job = new FolderJob(List.of(folder), root.resolve("out"), null);
        assertThat(job.run(
                        file -> {
                            if (crowded.getAndSet(false)) {
                                throw new OutOfMemoryError();
                            }
                        },
                        outcome -> {}))
                .hasSize(3)
                .allMatch(outcome -> outcome.failure() == null);
        assertThat(job.run(
                        file -> file.progress(seconds -> {
                            throw new OutOfMemoryError();
                        }),
                        outcome -> {}))
                .hasSize(3)
                .allSatisfy(outcome -> assertThat(outcome.failure())
                        .hasMessageContainingAll(outcome.input().toString(), "memory"));
    }
}
