package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tags that state a loudness or a peak go when an effect makes them false, and only then. */
class MeasurementsTest {
    private static final String TAG = """
        import mutagen
        from mutagen import apev2, id3, mp4
        f = mutagen.File(name)
        if f.tags is None: f.add_tags()
        FIELDS = dict(replaygain_track_gain="-7.25 dB", REPLAYGAIN_ALBUM_PEAK="7.25", R128_TRACK_GAIN="7.25", SPEAKER="Kept")
        if isinstance(f.tags, id3.ID3):
            for key in FIELDS: f.tags.add(id3.TXXX(1, key, FIELDS[key]))
            f.tags.add(id3.COMM(0, "eng", "iTunNORM", "7.25"))
            f.tags.add(id3.RVA2("track", 1, -7.25, 0.5))
            f.save(v2_version=version)
        else:
            for key in FIELDS:
                if isinstance(f, mp4.MP4): f["----:com.apple.iTunes:" + key] = FIELDS[key].encode()
                else: f[key] = FIELDS[key]
            f.save()
        if name.endswith("mp3"):
            ape = apev2.APEv2(); ape.update(MP3GAIN_MINMAX="7.25", Mood="Calm"); ape.save(name)
        """;

    private static final String SHOW = """
        import mutagen
        from mutagen import apev2
        for name in names:
            print(repr(mutagen.File(name).tags.pprint() + (apev2.APEv2(name).pprint() if name.endswith("mp3") else "")))
        """;

    private Shop shop;

    @BeforeEach
    void open(@TempDir Path folder) throws IOException {
        Needs.tools("ffmpeg", "ffprobe");
        shop = new Shop(folder);
        shop.sound("sound.wav", 48_000, 1, 3000);
    }

    private void filter(String input, String output) throws IOException {
        assertThat(shop.job(input, output)
                        .add(block -> block.scale(0, 0.5f))
                        .run()
                        .warnings())
                .isEmpty();
    }

    private String bytes(String name) throws IOException {
        return Files.readString(shop.file(name), StandardCharsets.ISO_8859_1);
    }

    @ParameterizedTest
    @CsvSource({"wav,4", "aiff,4", "flac,0", "mp3,3", "mp3,4", "ogg,0", "opus,0", "m4a,0"})
    void replayGainAndItsKin(String format, int id3Version) throws IOException {
        shop.run("ff -i sound.wav a." + format);
        shop.python("name, version = 'a." + format + "', " + id3Version + "\n" + TAG);
        shop.job("a." + format, "same." + format).run();
        filter("a." + format, "new." + format);
        filter("a." + format, "other.flac");

        String[] tags = shop.python("names = 'same.%s new.%s other.flac'.split()\n".formatted(format, format) + SHOW)
                .split("\n", -1);
        assertThat(tags[0]).contains("-7.25 dB", "R128", "Kept");
        for (int i = 1; i <= 2; i++) {
            assertThat(tags[i]).doesNotContain("7.25", "RVA2").contains("Kept", format.equals("mp3") ? "Calm" : "");
        }
    }

    @Test
    void quickTimesKeyedItems() throws IOException {
        shop.run("ff -i sound.wav -movflags use_metadata_tags -metadata replaygain_track_gain=7.25 -metadata mood=Calm"
                + " a.m4a");
        filter("a.m4a", "b.m4a");
        assertThat(shop.run("ffprobe -v error -show_entries format_tags b.m4a"))
                .contains("Calm")
                .doesNotContain("7.25");
    }

    @Test
    void broadcastWavAndItsXml() throws IOException {
        shop.python("""
            import struct
            bext = b"Scene 1".ljust(346, b"\\0") + struct.pack("<H64x5h180x", 2, -2300, 500, -100, -1800, -2000)
            xml = b"<BWFXML><TAKE>3</TAKE><LOUDNESS><LOUDNESS_VALUE>-23</LOUDNESS_VALUE></LOUDNESS>"
            xml += b"<BEXT take='3'><BWF_MAX_TRUE_PEAK_LEVEL>-1</BWF_MAX_TRUE_PEAK_LEVEL></BEXT><NOTE>loudness</NOTE></BWFXML>"
            data = open("sound.wav", "rb").read()[8:]
            for id, body in (b"bext", bext), (b"iXML", xml): data += id + struct.pack("<I", len(body)) + body + bytes(len(body) % 2)
            open("a.wav", "wb").write(b"RIFF" + struct.pack("<I", len(data)) + data)
            """);
        shop.job("a.wav", "same.wav").run();
        assertThat(bytes("same.wav"))
                .contains(bytes("a.wav").substring(bytes("a.wav").indexOf("bext")));

        filter("a.wav", "b.wav");
        assertThat(bytes("b.wav"))
                .contains("<BWFXML><TAKE>3</TAKE><BEXT take='3'></BEXT><NOTE>loudness</NOTE></BWFXML>");
        short[] figures = new short[5];
        ByteBuffer.wrap(Files.readAllBytes(shop.file("b.wav")))
                .order(ByteOrder.LITTLE_ENDIAN)
                .position(bytes("b.wav").indexOf("Scene 1") + 412)
                .asShortBuffer()
                .get(figures);
        assertThat(figures).containsOnly(0x7fff);
    }
}
