package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.ShortBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Sweeps into a folder that holds something already. */
@SuppressWarnings("NullAway.Init")
class SweepFolderTest {
    private final Codec usual = Codec.of(Banks.preset("cosine-32"));

    @TempDir
    Path folder;

    private Path clip;
    private Path results;

    @BeforeEach
    void writeAClip() throws IOException {
        clip = Sounds.write(folder.resolve("a.wav"), Sounds.music(1, 12_000));
        results = folder.resolve("results");
    }

    private Sweep sweep(Codec codec) {
        return new Sweep(List.of(clip)).add("mine", codec).bitrates(128);
    }

    private void assertFresh(Codec codec, int reused) throws IOException {
        Sweep sweep = sweep(codec);
        List<Sweep.Row> rows = sweep.run(results);
        assertThat(rows).isEqualTo(sweep(codec).run(Files.createTempDirectory(folder, "fresh")));
        assertThat(sweep.summary(rows)).contains("Reused: " + reused + " of 1 ");
    }

    @Test
    void onlyWhatIsUnchangedIsReused() throws IOException {
        assertFresh(usual, 0);
        assertFresh(usual, 1);
        double[] share = {0.2};
        Codec own = usual.withAllocator((signal, threshold, level) -> level * Math.pow(threshold, share[0]));
        assertFresh(own, 0);
        share[0] = 0.9;
        assertFresh(own, 0);
        assertFresh(usual.withQuantizer(Quantizer.rounding(0.2)), 0);
        assertFresh(usual.withModel(MaskingModel.excitation()), 0);

        FileTime time = Files.getLastModifiedTime(clip);
        Files.setLastModifiedTime(Sounds.write(clip, Sounds.music(2, 12_000)[1]), time);
        assertFresh(usual, 0);
    }

    @Test
    void keptDecodesFollowTheTables() throws IOException {
        sweep(usual).keepDecodes().run(results);
        Sweep.Row row =
                sweep(usual.withAllocator(Allocator.shaping(0))).run(results).get(0);
        assertThat(Sounds.snrDb(Sounds.read(clip)[0], Sounds.read(results.resolve("decodes/a.wav/mine-128.wav"))[0]))
                .isCloseTo(row.get("snrDb"), within(1e-3));
    }

    @Test
    void aFixedGainIsNeitherJudgedNorHeardAndAnEarlierTestLeavesNoSounds() throws IOException {
        Path test = folder.resolve("test");
        sweep(usual).keepDecodes().run(results);
        ListeningTest.write(results, test, 10);
        Sweep.Row row = sweep(usual.withQuantizer(steps -> Math.round(0.8f * steps)))
                .bitrates(256)
                .run(results)
                .get(0);
        assertThat(row.get("removedGainDb")).isCloseTo(20 * Math.log10(0.8), within(0.03));
        assertThat(row.get("snrDb")).isGreaterThan(30);

        ListeningTest.write(results, test, 10);
        List<Double> levels = new ArrayList<>();
        try (Stream<Path> sounds = Files.list(test.resolve("audio"))) {
            for (Path sound : sounds.toList()) {
                byte[] bytes =
                        Base64.getDecoder().decode(Files.readString(sound).split("\"", -1)[3]);
                ShortBuffer samples =
                        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asShortBuffer();
                levels.add(10
                        * Math.log10(IntStream.range(0, samples.limit())
                                .mapToDouble(n -> Math.pow(samples.get(n), 2))
                                .sum()));
            }
        }
        assertThat(levels).hasSize(4).allSatisfy(db -> assertThat(db).isCloseTo(levels.get(0), within(0.1)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"decodes/a.wav/reference.wav", "decodes/a.wav/mine-128.wav", "means.csv", "decodes/index.json"})
    void aRecordingIsNeverReplaced(String name) throws IOException {
        sweep(usual).keepDecodes().run(results);
        Path take = Sounds.write(folder.resolve("take.wav"), Sounds.music(2, 500));
        byte[] bytes = Files.readAllBytes(take);
        Path place = Files.write(results.resolve(name), bytes);
        assertThatIOException()
                .isThrownBy(() -> sweep(usual).keepDecodes().run(results))
                .withMessageContaining(name);
        assertThat(place).hasBinaryContent(bytes);

        Files.delete(place);
        Files.createSymbolicLink(place, take);
        assertThatIOException().isThrownBy(() -> sweep(usual).keepDecodes().run(results));
        assertThat(take).hasBinaryContent(bytes);
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void copiesOfAPrivateRecordingArePrivate() throws IOException {
        Set<PosixFilePermission> owner = PosixFilePermissions.fromString("rw-------");
        Files.setPosixFilePermissions(clip, owner);
        sweep(usual).keepDecodes().run(results);
        ListeningTest.write(results, folder.resolve("test"), 10);
        usual.encode(clip, folder.resolve("a.pbc"), 64);
        Codec.decode(folder.resolve("a.pbc"), folder.resolve("b.wav"), null);
        try (Stream<Path> files = Files.walk(folder)) {
            assertThat(files.filter(
                            file -> Files.isRegularFile(file) && file.toString().matches(".*\\.(wav|pbc|js)")))
                    .hasSize(10)
                    .allSatisfy(file ->
                            assertThat(Files.getPosixFilePermissions(file)).isEqualTo(owner));
        }
    }

    @Test
    void aSweepDoesNotReadItsOwnDecodesUnaskedNorReplaceAnInput() throws IOException {
        Sweep inPlace =
                new Sweep(List.of(folder)).add("mine", usual).bitrates(128).keepDecodes();
        assertThat(inPlace.run(folder)).isEqualTo(inPlace.run(folder));
        Sweep both = new Sweep(List.of(clip, folder.resolve("decodes/a.wav/mine-128.wav")));
        assertThatIOException()
                .isThrownBy(() -> both.add("mine", usual).bitrates(128).run(folder))
                .withMessageContaining("an input");
    }

    @Test
    void theFolderOfRelease020MakesATestAndIsSweptAgain() throws IOException {
        Path decodes = Files.createDirectories(results.resolve("decodes/a.wav"));
        Files.copy(clip, decodes.resolve("reference.wav"));
        usual.withoutNoiseFilling().encode(clip, decodes.resolve("mine-128.pbc"), 128);
        Codec.decode(decodes.resolve("mine-128.pbc"), decodes.resolve("mine-128.wav"), null);
        Files.writeString(results.resolve("decodes/index.json"), """
            [{"file": "a.wav", "codec": "mine", "requestedKbps": 128.0,
              "reference": "a.wav/reference.wav", "decode": "a.wav/mine-128.wav"}]\
            """);
        assertThat(ListeningTest.write(results, folder.resolve("test"), 10).versions())
                .isOne();
        assertThat(sweep(usual).keepDecodes().run(results).get(0).failure()).isEmpty();
    }
}
