package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Tags as other programs write and read them. */
class TagsTest {
    private Shop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        Needs.tools("ffmpeg", "ffprobe", "metaflac", "lame", "sox");
        shop = new Shop(folder);
    }

    /** Functions that tag a file in its format's own way, and show the common fields of any. */
    private static final String MUTAGEN = """
        import base64, hashlib, mutagen, struct
        from mutagen import apev2, flac, id3, mp4
        COVER = open("cover.png", "rb").read()
        TEXT = dict(title="Días ☃", artist="A & B", album="Nº 1", date="1999", genre="Jazz", composer="C")
        ID3 = dict(title="TIT2", artist="TPE1", album="TALB", date="TDRC", genre="TCON", composer="TCOM")
        MP4 = dict(title="©nam", artist="©ART", album="©alb", date="©day", genre="©gen", composer="©wrt")
        def tag(name):
            f = mutagen.File(name)
            if f.tags is None: f.add_tags()
            if isinstance(f.tags, id3.ID3):
                for key in TEXT: f.tags.add(getattr(id3, ID3[key])(1, TEXT[key]))
                for frame in (id3.TRCK(0, "3/12"), id3.COMM(3, "eng", "", "one\\ntwo"), id3.TXXX(3, "MINE", ["x", "y"]),
                              id3.APIC(3, "image/png", 3, "", COVER)): f.tags.add(frame)
            elif isinstance(f, mp4.MP4):
                f.update({MP4[key]: TEXT[key] for key in TEXT})
                f.update({"trkn": [(3, 12)], "©cmt": "one\\ntwo", "----:com.apple.iTunes:MINE": [b"x", b"y"],
                          "covr": [mp4.MP4Cover(COVER, 14)]})
            elif isinstance(f.tags, apev2.APEv2):
                f.update(dict(TEXT, Track="3/12", Comment="one\\ntwo", MINE=["x", "y"]))
                f["Cover Art (Front)"] = b"c.png\\0" + COVER
            else:
                f.update(dict(TEXT, tracknumber="3/12", comment="one\\ntwo", MINE=["x", "y"]))
                p = flac.Picture(); p.type = 3; p.mime = "image/png"; p.data = COVER
                if isinstance(f, flac.FLAC): f.add_picture(p)
                else: f["metadata_block_picture"] = base64.b64encode(p.write()).decode()
            f.save()
        def check(name):
            f = mutagen.File(name); t = f.tags
            if isinstance(t, id3.ID3):
                got = [str(t[ID3[k]]) for k in TEXT] + [str(t["TRCK"]), str(t.getall("COMM")[0]), t["TXXX:MINE"].text, t["APIC:"].data]
            elif isinstance(f, mp4.MP4):
                got = [t[MP4[k]][0] for k in TEXT] + ["%d/%d" % t["trkn"][0], t["©cmt"][0],
                       [v.decode() for v in t["----:com.apple.iTunes:MINE"]], t["covr"][0]]
            else:
                p = f.pictures[0] if isinstance(f, flac.FLAC) else flac.Picture(base64.b64decode(t["metadata_block_picture"][0]))
                got = [t[k][0] for k in TEXT] + [t["tracknumber"][0], t["comment"][0], t["mine"], p.data]
            assert got == list(TEXT.values()) + ["3/12", "one\\ntwo", ["x", "y"], COVER], (name, got[:-1])
            print(name)
        def chunks(name):
            data = open(name, "rb").read(); at = 12; order = "<I" if data[0] == 82 else ">I"
            assert struct.unpack_from(order, data, 4)[0] + 8 == len(data)
            while at < len(data):
                size, = struct.unpack_from(order, data, at + 4)
                yield data[at:at + 4], data[at + 8:at + 8 + size]
                at += 8 + size + size % 2
        def append(name, *more):
            data = open(name, "rb").read()
            for id, body in more: data += id + struct.pack("<I", len(body)) + body + bytes(len(body) % 2)
            open(name, "wb").write(data[:4] + struct.pack("<I", len(data) - 8) + data[8:])
        """;

    private static final List<String> WRITTEN = List.of("wav", "aiff", "flac", "mp3", "ogg", "opus", "m4a");

    /** The picture takes several Ogg pages. */
    private String python(String program) throws IOException {
        shop.run("test -f cover.png || ff -f lavfi -i 'nullsrc=s=400x400,geq=random(1)*255:128:128' -frames 1"
                + " cover.png");
        return shop.python(MUTAGEN + program);
    }

    private void makeTagged(String name) throws IOException {
        shop.run("ff -i \"$CHORD\" -t 0.2 " + name);
        python("tag('" + name + "')");
    }

    private String probe(String name) {
        return shop.run(
                "ffprobe -v error -show_entries format_tags:stream_tags:stream=codec_name -show_chapters " + name);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"wav", "aiff", "flac", "mp3", "ogg", "opus", "m4a", "wv"})
    void theCommonFieldsGoFromEveryFormatToEveryOther(String from) throws IOException {
        makeTagged("a." + from);
        for (String to : WRITTEN) {
            assertThat(shop.job("a." + from, "b." + to).run().warnings()).as(to).isEmpty();
            assertThat(probe("b." + to)).as(to).contains(to.equals(from) ? "png" : "Días ☃");
        }
        assertThat(python("for to in '" + String.join(" ", WRITTEN) + "'.split(): check('b.' + to)"))
                .hasLineCount(WRITTEN.size());
    }

    @Tag("slow")
    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        wav  | [c for c in chunks(name) if c[0] != b"data"]
        aiff | [c for c in chunks(name) if c[0] != b"SSND"]
        flac | [b.write() for b in mutagen.File(name).metadata_blocks[1:]]
        mp3  | open(name, "rb").read()[:mutagen.File(name).tags.size]
        ogg  | mutagen.File(name).tags.write()
        opus | mutagen.File(name).tags.write()
        m4a  | open(name, "rb").read().partition(b"udta")[2]
        """)
    void withinAFormatEveryByteIsKeptInPlaceUnlessStripped(String format, String tags) throws IOException {
        String name = "a." + format;
        String show = "name = '" + name + "'; print(len(repr(" + tags + ")) > 100000, hashlib.md5(repr(" + tags
                + ").encode()).hexdigest())";
        makeTagged(name);
        String before = python(show);
        assertThat(shop.job(name, name).acceptLoss().run().warnings()).isEmpty();
        assertThat(python(show)).startsWith("True").isEqualTo(before);
        assertThat(shop.job(name, name).acceptLoss().strip().run().warnings()).isEmpty();
        assertThat(probe(name)).doesNotContain("Días", "png");
    }

    @Test
    void olderAndTrailingTagsAreReadAndKept() throws IOException {
        shop.run("lame --quiet --id3v1-only --tt Old --tg Jazz --tn 7 --ty 1999 \"$CHORD\" a.mp3; head -c -128 a.mp3"
                + " >bare; tail -c 128 a.mp3 >v1");
        python("""
            ape = apev2.APEv2(); ape["Artist"] = "Ape"; ape.save("bare")
            open("a.mp3", "wb").write(b"ID3\\2\\0\\0\\0\\0\\0\\x0cTAL\\0\\0\\6\\0Caf\\xe9!" + open("bare", "rb").read() + open("v1", "rb").read())
            """);
        assertThat(shop.job("a.mp3", "b.flac").run().warnings()).isEmpty();
        assertThat(shop.run("metaflac --export-tags-to=- b.flac").lines())
                .containsExactlyInAnyOrder(
                        "ALBUM=Café!", "ARTIST=Ape", "TITLE=Old", "DATE=1999", "TRACKNUMBER=7", "GENRE=Jazz");
        shop.job("a.mp3", "b.mp3").run();
        assertThat(python("""
            a, b = (open(name, "rb").read() for name in ("a.mp3", "b.mp3"))
            print(a[:6] == b[:6] and a[10:22] in b[:100], a[a.index(b"APETAGEX"):] == b[b.index(b"APETAGEX"):])
            """)).isEqualTo("True True\n");
    }

    private void makeBroadcastWav() throws IOException {
        shop.run("ff -i \"$CHORD\" -write_bext 1 -metadata time_reference=5000000000 -metadata originator=Desk a.wav");
        python("""
            append("a.wav", (b"cue ", struct.pack("<I" + "II4sIII" * 2, 2, 7, 0, b"data", 0, 0, 0, 9, 0, b"data", 0, 0, 12345)),
                   (b"LIST", b"adtllabl" + struct.pack("<II", 11, 9) + b"Chorus\\0\\0"),
                   (b"smpl", struct.pack("<15I", 0, 0, 20833, 60, 0, 0, 0, 1, 0, 0, 0, 100, 40000, 0, 0)))
            """);
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"wav", "aiff", "flac", "ogg"})
    void timecodeCuesAndLoopsComeBackToTheSample(String through) throws IOException {
        makeBroadcastWav();
        assertThat(shop.job("a.wav", "b." + through).run().warnings()).isEmpty();
        assertThat(shop.job("b." + through, "c.wav").run().warnings()).isEmpty();
        assertThat(probe("b." + through)).containsIgnoringCase("time_reference=5000000000");
        assertThat(probe("c.wav"))
                .contains("time_reference=5000000000", "encoded_by=Desk", "start=12345", "title=Chorus");
        assertThat(python("print(struct.unpack('<2I', dict(chunks('c.wav'))[b'smpl'][44:52]))"))
                .isEqualTo("(100, 40000)\n");
    }

    @Tag("slow")
    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"flac", "mp3", "opus", "m4a"})
    void cuesAreChaptersElsewhere(String format) throws IOException {
        makeBroadcastWav();
        shop.job("a.wav", "b." + format).run();
        assertThat(probe("b." + format)).contains("start_time=0.257", "title=Chorus");
        shop.job("b." + format, "c.wav").run();
        assertThat(probe("c.wav")).contains("start_time=0.257", "title=Chorus");
    }

    @Test
    void aFlacFileKeepsItsCueSheetAndLosesItsSeekTable() throws IOException {
        shop.sound("a.wav", 44_100, 2, 588 * 150);
        Files.writeString(
                shop.file("a.cue"),
                "FILE \"a.wav\" WAVE\nTRACK 01 AUDIO\nINDEX 01 00:00:00\nTRACK 02 AUDIO\nINDEX 01 00:01:00\n");
        shop.run("flac -s --cuesheet=a.cue a.wav");
        String list = "metaflac --list --block-type=CUESHEET,VORBIS_COMMENT b.flac | grep -vE 'block #|length|vendor'";
        shop.job("a.flac", "b.flac").run();
        assertThat(shop.run(list)).contains("track[1]").isEqualTo(shop.run(list.replace("b.flac", "a.flac")));
        assertThat(shop.run("flac -stw b.flac; metaflac --list b.flac")).doesNotContain("SEEKTABLE");
        shop.job("a.flac", "b.wav").run();
        assertThat(probe("b.wav")).contains("start=44100", "Track 2");
    }

    @Test
    void whatCannotBeCarriedIsNamed() throws IOException {
        shop.run("cp \"$CHORD\" a.wav; lame --quiet a.wav a.mp3");
        python("""
            append("a.wav", (b"iXML", b"<BWFXML/>"), (b"smpl", struct.pack("<9I", 0, 0, 0, 45, 0, 0, 0, 0, 0)))
            tag = id3.ID3(); tag.add(id3.POPM("me", 200)); tag.save("a.mp3")
            """);
        assertThat(shop.job("a.wav", "b.flac").run().warnings())
                .singleElement()
                .asString()
                .contains("iXML", "root note");
        assertThat(shop.job("a.mp3", "b.flac").run().warnings())
                .singleElement()
                .asString()
                .contains("POPM");
        assertThat(shop.job("a.wav", "b.flac").strip().run().warnings()).isEmpty();
        assertThat(shop.job("a.wav", "b.wav").run().warnings()).isEmpty();
    }

    @Test
    void aSecondTagThatSaysSomethingElseIsNamed() throws IOException {
        shop.run("lame --quiet --add-id3v2 --tt 'A title that is too long for the oldest kind of tag' --tc One"
                + " \"$CHORD\" a.mp3");
        assertThat(shop.job("a.mp3", "b.flac").run().warnings()).isEmpty();
        shop.run("head -c -31 a.mp3 >b.mp3; printf 'Another' >>b.mp3; tail -c 24 a.mp3 >>b.mp3");
        assertThat(shop.job("b.mp3", "b.flac").run().warnings())
                .singleElement()
                .asString()
                .contains("second COMMENT");
    }

    @Test
    void theTagsOfAChainsLaterStreamsAreNeverLostInSilence() throws IOException {
        shop.run("for title in a b; do ff -i \"$CHORD\" -metadata title=$title -f ogg -; done >a.ogg");
        assertThat(shop.job("a.ogg", "b.wav").run().warnings())
                .singleElement()
                .asString()
                .contains("chain");
        assertThatThrownBy(shop.job("a.ogg", "a.ogg")::run).hasMessageContaining("left as it is");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-movflags use_metadata_tags"})
    void anM4aFileKeepsItsDateAndLanguage(String options) throws IOException {
        shop.run("ff -i \"$CHORD\" -metadata title=Memo -metadata creation_time=2020-01-02T03:04:05Z -metadata:s"
                + " language=deu "
                + options + " a.m4a");
        for (String output : List.of("b.m4a", "b.flac")) {
            assertThat(shop.job("a.m4a", output).run().warnings()).isEmpty();
            assertThat(probe(output)).contains("=Memo", "=2020-01-02T03:04:05", "=deu");
        }
    }
}
