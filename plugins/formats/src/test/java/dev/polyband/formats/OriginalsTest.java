package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.Encoding;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.FileJob;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which files a job replaces unasked. */
class OriginalsTest {
    private Shop shop;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        Needs.tools("ffmpeg", "ffprobe");
        shop = new Shop(folder);
        shop.sound("a.wav", 48_000, 2, 4000);
    }

    private void assertRefused(FileJob job, String name, String reason) throws IOException {
        byte[] before = Files.readAllBytes(shop.file(name));
        assertThatThrownBy(job::run).hasMessageContainingAll(name, reason, "-y");
        assertThat(shop.file(name)).hasBinaryContent(before);
    }

    private void assertOriginal(String name) throws IOException {
        assertRefused(shop.job("a.wav", name), name, "only copy");
    }

    @ParameterizedTest
    @ValueSource(strings = {"wav", "aiff", "flac", "mp3", "ogg", "opus", "m4a"})
    void anOutputIsReplacedUntilSomethingElseHasMadeOrChangedIt(String format) throws IOException {
        String name = "b." + format;
        shop.job("a.wav", name).strip().run();
        assertThat(shop.run("ff -err_detect crccheck -i " + name + " -f null - 2>&1"))
                .isEmpty();
        shop.job(name, "c." + format).run();
        AudioWriter.checkReplaceable(shop.file("c." + format));
        AudioWriter.checkReplaceable(Files.copy(shop.file(name), shop.file("copy")));

        try (AudioReader reader = AudioReader.open(shop.file(name));
                AudioWriter writer = AudioWriter.create(
                        shop.file("live." + format), shop.read("a.wav").info(), reader.tags())) {
            writer.write(new float[2][4000], 0, 4000);
            writer.commit();
            assertThat(reader.warnings()).isEmpty();
        }
        assertOriginal("live." + format);

        shop.damage(name, 0.6);
        assertOriginal(name);
        shop.job("a.wav", name).overwrite().run();
        AudioWriter.checkReplaceable(shop.file(name));
    }

    @ParameterizedTest
    @ValueSource(strings = {"mp3", "flac"})
    void theMarkIsFoundBesideALargeTagAheadOfTheFile(String format) throws IOException {
        shop.run("ff -i a.wav b." + format);
        shop.python("""
            from mutagen import id3
            tag = id3.ID3(); tag.add(id3.APIC(3, "image/png", 3, "", b"x" * 200000)); tag.save("b.%s", v2_version=3)
            """.formatted(format));
        shop.job("b." + format, "c." + format).run();
        AudioWriter.checkReplaceable(shop.file("c." + format));
        assertThat(shop.python("from mutagen import id3; print(len(id3.ID3('c." + format + "')['APIC:'].data))"))
                .isEqualTo("200000\n");
    }

    @Test
    void aFileOfAnotherKindIsKeptAndAnEmptyOneIsNot() throws IOException {
        Files.writeString(shop.file("notes.txt"), "Take 3 is the good one.");
        assertOriginal("notes.txt");
        Files.createFile(shop.file("empty"));
        shop.job("a.wav", "empty").run();
    }

    @Test
    void aPipeOfNoStatedLengthMayBeALiveRecording() throws IOException {
        shop.run("ff -i a.wav -f wav - | cat >open.wav; mkfifo pipe");
        for (String source : List.of("a.wav", "open.wav")) {
            shop.run("timeout 60 sh -c 'cat " + source + " >pipe' &");
            shop.job("pipe", "b.wav").run();
        }
        assertOriginal("b.wav");
    }

    @Test
    void aFileProcessedInPlaceStaysWhatItWas() throws IOException {
        shop.sound("take.wav", 48_000, 1, 3000);
        shop.job("take.wav", "take.wav").overwrite().run();
        assertOriginal("take.wav");

        shop.job("a.wav", "b.wav").run();
        shop.job("b.wav", "b.wav").run();
        shop.job("a.wav", "b.wav").run();
    }

    @ParameterizedTest
    @ValueSource(strings = {"mp3", "ogg", "opus", "m4a"})
    void aLossyFileIsCodedAgainInPlaceOnlyByConsent(String format) throws IOException {
        String name = "b." + format;
        shop.run("ff -i a.wav " + name);
        assertRefused(shop.job(name, name).overwrite(), name, "once more");
        shop.job(name, name).acceptLoss().run();
    }

    @Test
    void clippingOrFewerBitsInPlaceNeedConsent() throws IOException {
        float[] gains = new float[32];
        Arrays.fill(gains, 8);
        FileJob loud = shop.job("a.wav", "a.wav").add(block -> block.scale(gains));
        assertRefused(loud, "a.wav", "clipped");
        assertRefused(shop.job("a.wav", "a.wav").encoding(Encoding.U8), "a.wav", "16 bits to 8");
        assertThat(loud.acceptLoss().run().overDb()).isPositive();
    }
}
