package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.io.AudioReader;
import dev.polyband.io.AudioWriter;
import dev.polyband.io.FileJob;
import dev.polyband.io.Tags;
import dev.polyband.testing.Needs;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is written opens in other programs, as it was meant. */
class WritingTest {
    private Shop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        Needs.tools("ffmpeg", "ffprobe", "flac", "sox", "mpg123", "oggdec", "opusdec");
        shop = new Shop(folder);
    }

    private String stream(String name, String entries) {
        return shop.run("ffprobe -v error -select_streams a -of csv=p=0 -show_entries stream=" + entries + " " + name)
                .strip();
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "wav, U8",
        "wav, F32",
        "aiff, U8",
        "aiff, S24",
        "aiff, F32",
        "flac, U8",
        "flac, S16",
        "flac, S24",
        "flac, S32"
    })
    void losslessFilesAreExact(String format, Encoding encoding) throws IOException {
        for (int channels : new int[] {1, 2, 6}) {
            AudioInfo info = new AudioInfo(44_100, channels, encoding, channels == 6 ? 0x3f : 0);
            shop.sound("a.wav", info, 9001, 1);
            shop.sound("b." + format, info, 9001, 1);
            Shop.Audio audio = shop.assertReads("b." + format, format.equals("flac") ? Shop.FLAC : Shop.FFMPEG, 1e-7);
            assertThat(audio.info()).isEqualTo(info);
            assertThat(audio.samples()).isDeepEqualTo(shop.read("a.wav").samples());
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"clips/pop.flac", "clips/tabla.flac", "formats/flac/14-wasted-bits.flac"})
    void flacIsAsSmallAsTheReferenceEncodersDefault(String name) throws IOException {
        try (AudioReader reader = AudioReader.open(Needs.shared("data/" + name))) {
            float[][] audio = reader.readAll();
            assertAsSmallAsTheReference(audio, reader.info());
            assertAsSmallAsTheReference(
                    new float[][] {audio[0]},
                    new AudioInfo(48_000, 1, reader.info().encoding()));
        }
    }

    @ParameterizedTest
    @CsvSource({"U8", "S16"})
    void flacOfLoudNoiseIsNoLargerForItsStereoForm(Encoding encoding) throws IOException {
        Random random = new Random(1);
        float[][] audio = new float[2][50_000];
        for (int n = 0; n < 2 * audio[0].length; n++) {
            audio[n % 2][n / 2] = random.nextFloat(-0.99f, 0.99f);
        }
        assertAsSmallAsTheReference(audio, new AudioInfo(48_000, 2, encoding));
    }

    private void assertAsSmallAsTheReference(float[][] audio, AudioInfo info) throws IOException {
        try (AudioWriter writer = AudioWriter.create(shop.file("a.flac"), info)) {
            writer.write(audio, 0, audio[0].length);
            writer.commit();
        }
        shop.run("flac -sf -5 --no-padding --no-seektable a.flac -o b.flac"); // It checks the MD5 as it reads.
        assertThat((double) Files.size(shop.file("a.flac")) / Files.size(shop.file("b.flac")))
                .isLessThan(1.015);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ogg", "opus", "m4a"})
    void aFullChannelNeverBecomesAnLfe(String format) throws IOException {
        shop.sound("hexagon.wav", new AudioInfo(48_000, 6, Encoding.S16, 0x137), 2000, 1);
        assertThatThrownBy(shop.job("hexagon.wav", "b." + format)::run).hasMessageContaining("channel 4");
        assertThat(shop.file("b." + format)).doesNotExist();
    }

    @Test
    void flacOfEveryShortLengthAndKindOfSoundIsExact() throws IOException {
        Random random = new Random(2);
        for (int length : new int[] {1, 2, 4, 5, 16, 17, 32, 64, 100, 256, 4097}) {
            for (Encoding encoding : new Encoding[] {Encoding.U8, Encoding.S24, Encoding.S32}) {
                float[][] audio = new float[2][length];
                double pitch = random.nextDouble(0.001, 3);
                for (int n = 0;
                        n < length;
                        n++) { // A pure tone, and clicks in silence; both are whole steps of 8 bits.
                    audio[0][n] = Math.round(127 * Math.sin(pitch * n)) / 128f;
                    audio[1][n] = random.nextInt(40) == 0 ? -1 : 0;
                }
                ByteArrayOutputStream bytes = new ByteArrayOutputStream();
                try (AudioWriter writer =
                        AudioWriter.create(bytes, "flac", new AudioInfo(8000, 2, encoding), Tags.NONE)) {
                    writer.write(audio, 0, length);
                    writer.commit();
                }
                try (AudioReader reader = AudioReader.open(new ByteArrayInputStream(bytes.toByteArray()))) {
                    assertThat(reader.readAll()).isDeepEqualTo(audio);
                }
            }
        }
    }

    @Test
    void fullScaleNoiseFits32BitFlac() throws IOException {
        Random random = new Random(1);
        float[][] audio = new float[2][9000];
        for (int n = 0; n < 9000; n++) {
            audio[0][n] = n < 4096 ? random.nextFloat(-1, 1) : n % 500 == 0 ? -1 : 0.999f;
            audio[1][n] = -0.999f * audio[0][n];
        }
        try (AudioWriter writer = AudioWriter.create(shop.file("a.flac"), new AudioInfo(8000, 2, Encoding.S32))) {
            writer.write(audio, 0, 9000);
            writer.commit();
        }
        assertThat(shop.assertReads("a.flac", Shop.FLAC, 1e-7).samples()[1]).containsExactly(audio[1], within(1e-9f));
    }

    @Tag("slow")
    @ParameterizedTest
    @ValueSource(strings = {"3.0", "2.1", "4.0", "3.1", "5.0", "5.1", "6.1", "7.1"})
    void theSpeakersOfAnAiffFileSurvive(String layout) throws IOException {
        shop.run("ff -f lavfi -i anullsrc=cl=" + layout + " -t 0.01 a.aiff");
        assertThat(shop.job("a.aiff", "b.aiff").run().warnings()).isEmpty();
        assertThat(stream("b.aiff", "channel_layout")).isEqualTo(stream("a.aiff", "channel_layout"));
        for (String output : List.of("b.wav", "b.flac")) {
            assertThat(shop.job("a.aiff", output).run().warnings()).isEmpty();
            assertThat(stream(output, "channel_layout")).as(output).isEqualTo(layout);
        }
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        -c:a alac a.m4a                    | S16
        -c:a alac -sample_fmt s32p a.m4a   | S24
        a.wv                               | S16
        -sample_fmt fltp a.wv              | F32
        a.caf                              | S16
        -c:a pcm_s24be a.caf               | S24
        -c:a pcm_s32le a.w64               | S32
        a.w64                              | S16
        -c:a pcm_u8 a.w64                  | U8
        a.tta                              | S16
        -c:a flac a.mka                    | S16
        """)
    void aForeignFileKeepsItsEncoding(String options, Encoding encoding) throws IOException {
        shop.run("ff -i \"$CHORD\" " + options);
        FileJob.Result result = shop.job(options.substring(options.lastIndexOf(' ') + 1), "b.wav")
                .run();
        assertThat(result.info()).isEqualTo(new AudioInfo(48_000, 2, encoding));
        assertThat(result.warnings()).isEmpty();
    }

    @Tag("slow")
    @ParameterizedTest
    @CsvSource({
        "mp3, mp3, 1",
        "mp3, mp3, 2",
        "ogg, vorbis, 2",
        "ogg, vorbis, 6",
        "opus, opus, 1",
        "opus, opus, 6",
        "m4a, aac, 2",
        "m4a, aac, 6"
    })
    void lossyFilesLineUpAndKeepTheirChannels(String format, String codec, int channels) throws IOException {
        shop.run("sox -n -r 48000 -b 16 -c " + channels
                + " a.wav synth 1.2 sine 300 sine 500 sine 700 sine 60 sine 900 sine 1100 gain -12"
                        .replaceFirst("((?: sine \\d+){" + channels + "})(?: sine \\d+)*", "$1"));
        assertThat(shop.job("a.wav", "b." + format).run().warnings()).isEmpty();
        assertThat(stream("b." + format, "codec_name,channels")).isEqualTo(codec + "," + channels);
        float[][] original = shop.read("a.wav").samples();
        FloatBuffer decoded = shop.decode(Shop.FFMPEG, "b." + format);
        assertThat(decoded.limit() / channels - 57_600).isBetween(0, format.equals("m4a") ? 1023 : 0);
        assertThat(IntStream.range(5000 * channels, 50_000 * channels)
                        .mapToDouble(i -> Math.abs(decoded.get(i) - original[i % channels][i / channels]))
                        .max()
                        .orElseThrow())
                .isLessThan(0.1);
        assertThat(shop.read("b." + format).warnings()).isEmpty();
    }

    @Test
    void aTrackThatWouldBecomeTheBassChannelIsTold() throws IOException {
        shop.sound("a.wav", 48_000, 6, 5000);
        assertThat(shop.job("a.wav", "b.ogg").run().warnings())
                .singleElement()
                .asString()
                .contains("channel 4");
    }

    @Test
    void aRateThatTheFormatLacksIsTold() throws IOException {
        shop.sound("a.wav", 44_100, 2, 44_100);
        assertThat(shop.job("a.wav", "b.opus").run().warnings())
                .singleElement()
                .asString()
                .contains("resampled to 48000 Hz");
        assertThat(shop.read("b.opus").frames()).isEqualTo(48_000);
    }

    @Test
    void theBitRateIsAsAskedOrRefused() throws IOException {
        shop.sound("a.wav", 44_100, 2, 20_000);
        shop.job("a.wav", "b.mp3").bitrate(160).run();
        assertThat(stream("b.mp3", "bit_rate")).isEqualTo("160000");
        assertThatThrownBy(shop.job("a.wav", "c.mp3").bitrate(150)::run).hasMessageContaining("128, 160");
        assertThatThrownBy(shop.job("a.wav", "c.opus").bitrate(5000)::run).hasMessageContaining("ffmpeg failed");
        assertThatThrownBy(shop.job("a.wav", "c.flac").bitrate(128)::run).hasMessageContaining("lossless");
        assertThatThrownBy(shop.job("a.wav", "c.mp3").encoding(Encoding.S16)::run)
                .hasMessageContaining("bit rate");
        assertThat(shop.run("ls -A")).doesNotContain("c.", "polyband");
    }

    @ParameterizedTest
    @ValueSource(strings = {"wav", "aiff", "flac", "mp3", "ogg"})
    void aStreamHoldsTheSameAsAFile(String format) throws IOException {
        AudioInfo info = new AudioInfo(44_100, 2, Encoding.S16);
        shop.sound("a." + format, info, 5000, 1);
        shop.sound("a.wav", info, 5000, 1);
        Tags tags = Tags.builder().field("title", "Take 2").build();
        try (AudioWriter writer = AudioWriter.create(Files.newOutputStream(shop.file("b")), format, info, tags)) {
            writer.write(shop.read("a.wav").samples(), 0, 5000);
            writer.commit();
        }
        assertThat(shop.readAsStream("b").samples())
                .isDeepEqualTo(shop.read("a." + format).samples());
        try (AudioReader reader = AudioReader.open(Files.newInputStream(shop.file("b")))) {
            assertThat(reader.tags().fields()).isEqualTo(tags.fields());
        }
    }
}
