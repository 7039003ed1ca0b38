package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.io.FileJob;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No damage goes untold, and none costs the user the file. */
class DamageTest {
    private Shop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        Needs.tools("ffmpeg", "flac", "lame", "oggenc", "wavpack", "opusenc");
        shop = new Shop(folder);
    }

    private void make(String name) throws IOException {
        shop.sound("in.wav", 48_000, 2, 200_000);
        shop.run(switch (name) {
                    case "flac.flac" -> "flac -s --no-padding in.wav -o ";
                    case "ogg-flac.oga" -> "flac -s --ogg --no-padding in.wav -o ";
                    case "lame.mp3" -> "lame --quiet in.wav ";
                    case "oggenc.ogg" -> "oggenc -Q in.wav -o ";
                    case "opusenc.opus" -> "opusenc --quiet in.wav ";
                    case "wavpack.wv" -> "wavpack -q in.wav -o ";
                    case "alac.m4a" -> "ff -i in.wav -c:a alac -movflags faststart ";
                    case "aac.m4a" -> "ff -i in.wav -movflags faststart ";
                    case "adpcm.wav" -> "ff -i in.wav -c:a adpcm_ms ";
                    default -> "ff -i in.wav ";
                }
                + name);
    }

    /** Returns the frames that another output gets, or -1 if the file is refused. */
    private long assertToldAndKept(String name, String words) throws IOException {
        byte[] before = Files.readAllBytes(shop.file(name));
        assertThatThrownBy(shop.job(name, name)::run)
                .isInstanceOfAny(IOException.class, IllegalArgumentException.class);
        assertThat(shop.file(name)).hasBinaryContent(before);
        try {
            FileJob.Result result = shop.job(name, "out.wav").run();
            assertThat(result.warnings().toString()).containsPattern(words);
            return result.frames();
        } catch (IOException refused) {
            assertThat(refused.getMessage()).containsPattern(words + "|ffmpeg");
            assertThat(shop.file("out.wav")).doesNotExist();
            return -1;
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "flac.flac",
                "ogg-flac.oga",
                "lame.mp3",
                "a.mp3",
                "oggenc.ogg",
                "opusenc.opus",
                "wavpack.wv",
                "alac.m4a",
                "aac.m4a",
                "adpcm.wav",
                "a.wav",
                "a.aiff",
                "a.au",
                "a.caf",
                "a.w64",
                "a.mka",
                "a.webm",
                "a.tta",
                "a.wma"
            })
    void aCutFileGivesWhatItHolds(String name) throws IOException {
        make(name);
        shop.cut(name, 0.7);
        assertThat(assertToldAndKept(name, "cut short|damaged")).isBetween(90_000L, 160_000L);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "flac.flac",
                "ogg-flac.oga",
                "lame.mp3",
                "a.mp3",
                "oggenc.ogg",
                "opusenc.opus",
                "wavpack.wv",
                "a.tta"
            })
    void aChangedBitIsToldWhereThereIsAChecksum(String name) throws IOException {
        make(name);
        shop.damage(name, 0.5013);
        long frames = assertToldAndKept(name, "damaged|cut short");
        if (name.matches(".*(flac|mp3|ogg|oga)")) {
            assertThat(frames).as("the rest keeps its time").isEqualTo(200_000);
        }
    }

    @Test
    void noChangedByteOfAFlacFrameGoesUnnoticed() throws IOException {
        byte[] whole = Files.readAllBytes(Needs.ROOT.resolve("testdata/fuzz/s16.flac"));
        for (int at = whole.length - 140; at < whole.length; at++) {
            byte[] bytes = whole.clone();
            bytes[at] ^= 16;
            Files.write(shop.file("a.flac"), bytes);
            try {
                assertThat(shop.read("a.flac").warnings()).as("byte %d", at).isNotEmpty();
            } catch (IOException e) {
                assertThat(e).hasMessageContaining("none of its audio is left");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"30, MD5", "25, cut short|holds more"})
    void aFlacFileIsHeldToItsHeader(int at, String words) throws IOException {
        make("flac.flac");
        byte[] bytes = Files.readAllBytes(shop.file("flac.flac"));
        bytes[at] ^= 1;
        Files.write(shop.file("flac.flac"), bytes);
        assertThat(assertToldAndKept("flac.flac", words)).isEqualTo(200_000);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"flac.flac", "a.wav", "a.aiff", "a.au", "a.m4a", "a.caf", "a.w64", "a.tta", "a.wma"})
    void aSecondFileJoinedOnIsTold(String name) throws IOException {
        make(name);
        shop.run("cat " + name + " " + name + " >two; mv two " + name);
        assertToldAndKept(name, "not read|holds more");
    }

    @ParameterizedTest
    @CsvSource({"flac.flac, 300", "a.wav, 78", "lame.mp3, 417", "oggenc.ogg, 4500"})
    void aFileWithNoAudioLeftMakesNoOutput(String name, int bytes) throws IOException {
        make(name);
        shop.run("truncate -s " + bytes + " " + name);
        assertThatThrownBy(shop.job(name, "out.wav")::run).isInstanceOf(IOException.class);
        assertThat(shop.file("out.wav")).doesNotExist();
    }

    /** FFmpeg notices a cut in these only if it parts one of its own packets. */
    @ParameterizedTest
    @ValueSource(strings = {"a.caf", "a.w64"})
    void aCutBetweenPacketsIsTold(String name) throws IOException {
        shop.sound("in.wav", 48_000, 2, 8192);
        shop.run("ff -i in.wav " + name + "; truncate -s -16384 " + name);
        assertThat(assertToldAndKept(name, "cut short")).isEqualTo(4096);
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 1000})
    void zerosInPlaceOfMp3FramesAreTold(int blocks) throws IOException {
        shop.sound("in.wav", 48_000, 2, 200_000);
        shop.run("lame --quiet -t --nores in.wav a.mp3; dd if=/dev/zero of=a.mp3 bs=384 seek=20 conv=notrunc count="
                + blocks);
        assertToldAndKept("a.mp3", "damaged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"oggenc.ogg", "opusenc.opus"})
    void aMissingFirstPageIsTold(String name) throws IOException {
        make(name);
        String[] pages =
                Files.readString(shop.file(name), StandardCharsets.ISO_8859_1).split("(?=OggS)", -1);
        pages[2] = "";
        Files.writeString(shop.file(name), String.join("", pages), StandardCharsets.ISO_8859_1);
        assertThat(assertToldAndKept(name, "damaged")).isBetween(name.endsWith("ogg") ? 200_000L : 100_000L, 200_000L);
    }

    @Test
    void aTagThatIsCutShortIsRefused() {
        shop.run("lame --quiet --tt x --pad-id3v2-size 5000 \"$CHORD\" a.mp3; truncate -s 3000 a.mp3");
        assertThatThrownBy(() -> shop.read("a.mp3")).hasMessageContaining("cut short within a tag");
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        -c:a alac a.m4a                                  | lossless
        -c:a flac a.ogg                                  | lossless
        -map 0 -map 0 a.m4a                              | 2 audio tracks
        -f lavfi -i color=d=1:s=16x16 -f mp4 a.m4a       | the video
        -f lavfi -i color=d=1:s=16x16 a.mkv              | name it .wav
        """)
    void whatTheOutputWouldLackIsNeverLostInPlace(String options, String words) throws IOException {
        String name = options.substring(options.lastIndexOf(' ') + 1);
        shop.run("ff -i \"$CHORD\" " + options + "; cp " + name + " before");
        assertThatThrownBy(shop.job(name, name).acceptLoss()::run).hasMessageContaining(words);
        assertThat(shop.file(name)).hasSameBinaryContentAs(shop.file("before"));
    }
}
