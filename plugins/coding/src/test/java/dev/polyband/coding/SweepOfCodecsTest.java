package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.coding.internal.sweep.ExternalCodec;
import dev.polyband.io.Banks;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepOfCodecsTest {
    @TempDir
    Path folder;

    @Test
    void aSweepResumesSkipsABadFileAndKeepsNamesAsText() throws IOException {
        Codec codec = Codec.of(Banks.preset("cosine-32"));
        Path corpus = Files.createDirectory(folder.resolve("corpus"));
        Sounds.write(corpus.resolve("=1+<b>,\"x\".wav"), Sounds.music(1, 31_000));
        Files.writeString(corpus.resolve("bad.wav"), "RIFF");
        Path results = folder.resolve("results");
        List<Sweep.Row> first =
                new Sweep(List.of(corpus)).add("c", codec).bitrates(64).run(results);
        List<String> lines = new ArrayList<>();
        List<Sweep.Row> second = new Sweep(List.of(corpus))
                .add("c", codec)
                .bitrates(64, 128)
                .progress(lines::add)
                .run(results);

        assertThat(second).hasSize(4).containsAll(first);
        assertThat(second.get(0).get("odg")).isNotNaN();
        assertThat(second.get(1).get("nmrDb")).isLessThan(second.get(0).get("nmrDb") - 3);
        assertThat(lines).filteredOn(line -> line.endsWith("from before")).hasSize(1);
        assertThat(second)
                .filteredOn(row -> !row.failure().isEmpty())
                .extracting(Sweep.Row::file)
                .containsExactly("bad.wav", "bad.wav");
        assertThat(results.resolve("results.csv"))
                .content()
                .contains(
                        "perceptualEntropy,failure,odg,di,", ",TotalNMRB,", "\r\n\"'=1+<b>,\"\"x\"\".wav\",\"c\",64,");
        assertThat(results.resolve("index.html"))
                .content(StandardCharsets.UTF_8)
                .contains("&lt;b&gt;", "<svg", "Coding gain", "Disturbed, %")
                .doesNotContain("<b>");
        assertThatIOException()
                .isThrownBy(() -> ListeningTest.write(results, folder.resolve("test"), 10))
                .withMessageContaining("--keep");
    }

    @Tag("slow")
    @Test
    void outsideCodecsAreAlignedAndRatedByTheirFilesSizes() throws IOException {
        Needs.tools("ffmpeg");
        Path wav = Sounds.write(folder.resolve("-a b.wav"), 44_100, Sounds.music(2, 44_100));
        Path results = folder.resolve("results");
        Sweep sweep = new Sweep(List.of(wav)).add("adaptive", Codec.adaptive()).bitrates(128);
        ExternalCodec.names().forEach(sweep::addOutside);
        List<Sweep.Row> rows = sweep.keepDecodes().run(results);

        assertThat(sweep.warnings(rows)).allMatch(line -> line.contains("by mp2: the test lacks the last"));
        Path decodes = results.resolve("decodes/-a_b.wav");
        List<String> extensions = List.of("pbc", "opus", "opus", "ogg", "m4a", "mp3", "mp2");
        assertThat(rows).zipSatisfy(extensions, (row, extension) -> {
            assertThat(row.get("snrDb")).isGreaterThan(15);
            assertThat(row.get("kbps"))
                    .isCloseTo(
                            decodes.resolve(row.codec() + "-128." + extension)
                                            .toFile()
                                            .length()
                                    / 125.0,
                            within(1e-9));
        });
        Peaq grade = Objects.requireNonNull(
                Comparison.of(wav, decodes.resolve("mp3-128.wav")).peaq());
        assertThat(rows.get(5).figures())
                .containsEntry("odg", grade.odg())
                .containsEntry("di", grade.di())
                .containsAllEntriesOf(grade.movs());

        assertThat(rows.get(5).get("removedGainDb")).as("LAME's 0.95").isCloseTo(-0.446, within(0.05));
        assertThat(rows.subList(0, 4)).allMatch(row -> row.get("removedGainDb") == 0);
        assertThat(Comparison.of(wav, decodes.resolve("mp3-128.mp3")).overall().snrDb())
                .isCloseTo(rows.get(5).get("snrDb"), within(0.1));
        assertThat(Files.readAllBytes(decodes.resolve("mp2-128.mp2"))[3] >> 6 & 3)
                .as("the header's mode, joint stereo")
                .isOne();
        assertThat(rows.get(3).get("kbps") - rows.get(3).get("payloadKbps"))
                .as("Vorbis's 3 to 5 kB of headers")
                .isBetween(24.0, 40.0);
        assertThat(rows.get(1).get("payloadKbps")).as("51 packets of 320 bytes").isCloseTo(130.56, within(1e-9));

        List<String> lines = new ArrayList<>();
        Files.delete(decodes.resolve("aac-128.wav"));
        assertThat(sweep.progress(lines::add).run(results)).isEqualTo(rows);
        assertThat(lines).allMatch(line -> line.endsWith("from before"));
        assertThat(decodes.resolve("aac-128.wav")).exists();
    }

    @Tag("slow")
    @Test
    void aFarMissIsLeftOutOfAListeningTestAndMonoStaysMono() throws IOException {
        Needs.tools("ffmpeg");
        Path results = folder.resolve("results");
        Sweep sweep = new Sweep(List.of(Sounds.write(folder.resolve("a.wav"), Sounds.music(1, 24_000))))
                .addOutside("mp3")
                .keepDecodes();
        sweep.bitrates(16).run(results);
        assertThatIOException()
                .isThrownBy(() -> ListeningTest.write(results, folder.resolve("test"), 10))
                .withMessageContaining("no decode is near its rate");
        assertThat(folder.resolve("test")).doesNotExist();

        sweep.addOutside("mp2").bitrates(16, 64).run(results);
        assertThat(Sounds.read(results.resolve("decodes/a.wav/mp2-64.wav")).length)
                .isOne();
        ListeningTest test = ListeningTest.write(results, folder.resolve("test"), 10);
        assertThat(test.versions()).isEqualTo(2);
        assertThat(test.warnings())
                .singleElement()
                .asString()
                .matches("a.wav by mp3 is left out, .* 3\\d.\\d kbit/s, not 16");
    }

    @Tag("slow")
    @Test
    void aFailureNamesItsFileAndCodecAndWhatTheMeansLack() throws IOException {
        Needs.tools("ffmpeg");
        Sweep sweep = new Sweep(List.of(
                        Sounds.write(folder.resolve("three.wav"), Sounds.music(3, 9000)),
                        Sounds.write(folder.resolve("two.wav"), Sounds.music(2, 9000))))
                .addOutside("mp3")
                .bitrates(128);
        assertThat(sweep.warnings(sweep.run(folder.resolve("results"))))
                .contains(
                        "three.wav by mp3: the original has 3 channels, but the decode has 2",
                        "the means of all codecs leave out what any failed on: three.wav");
    }

    /** Three of the clips that the codec was not tuned on. */
    @Tag("slow")
    @Test
    void theAdaptiveCodecBeatsOpusByBothJudgesInNoMoreBytes() throws IOException {
        Needs.tools("ffmpeg");
        List<Path> clips = List.of(
                Needs.shared("data/clips/percussion.flac"),
                Needs.shared("data/clips/strings.flac"),
                Needs.shared("data/clips/electronic.flac"));
        List<Sweep.Row> rows = new Sweep(clips)
                .add("adaptive", Codec.adaptive())
                .addOutside("opus")
                .bitrates(64)
                .run(folder);
        double basicLead = 0;
        double advancedLead = 0;
        for (int i = 0; i < rows.size(); i += 2) {
            Sweep.Row ours = rows.get(i);
            Sweep.Row opus = rows.get(i + 1);
            assertThat(ours.get("kbps")).isLessThan(opus.get("kbps"));
            basicLead += ours.get("odg") - opus.get("odg");
            advancedLead += ours.get("advancedOdg") - opus.get("advancedOdg");
        }
        assertThat(basicLead).isPositive();
        assertThat(advancedLead).isPositive();
    }
}
