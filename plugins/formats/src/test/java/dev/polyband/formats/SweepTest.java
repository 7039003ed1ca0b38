package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Encoding;
import dev.polyband.io.AudioInfo;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Files that other programs make, across their options, come out as their reference decoders give them. The properties
 * {@code sweep.seed} and {@code sweep.files} widen it.
 */
class SweepTest {
    /** The script makes {@code made} of {@code in.wav}. */
    private record Case(String script, String decoder, double tolerance) {}

    private record Draw(Random random, int rate, int channels) {
        String of(String choices) {
            String[] all = choices.split("\\|", -1);
            return " " + all[random.nextInt(all.length)] + " ";
        }
    }

    /** It rounds to 16 bits, and leaves the channels in Vorbis's order. */
    private static String oggdec(int channels) {
        String order = List.of(
                        "1", "1 2", "1 3 2", "1 2 3 4", "1 3 2 4 5", "1 3 2 6 4 5", "1 3 2 7 6 4 5", "1 3 2 8 6 7 4 5")
                .get(channels - 1);
        return "oggdec -QR -o - \"$f\" | sox -V1 -t s16 -r 8000 -c " + channels + " - -t f32 - remix " + order;
    }

    /** Frames that are too long for JLayer, and a checksum that FFmpeg's WavPack encoder gets wrong. */
    private static final String REFUSALS = ".*(free-format MP3 of over|Extra bits CRC error).*";

    enum Maker {
        FLAC(8, draw -> {
            String ogg = draw.of("|||--ogg");
            return new Case(
                    "flac -sf --lax --channel-map=none -o made in.wav" + ogg + draw.of("-0|-3|-5|-8|-l 32|-l 0 -m")
                            + draw.of("|-b 16|-b 192|-b 1001|-b 4608|-b 65535") + draw.of("|-r 0|-r 8|-q 5")
                            + draw.of("|-T TITLE=x|--no-padding --no-seektable"),
                    "ogg='" + ogg + "';" + Shop.FLAC,
                    1e-7);
        }),
        LAME(
                2,
                draw -> new Case(
                        "lame --quiet in.wav made"
                                + draw.of("|-V 0|-V 9|-b 32|-b 320|--abr 80|--freeformat -b 77|--freeformat -b 340")
                                + draw.of(draw.channels == 1 ? "" : "|-m s|-m j|-m f|-m m|-m d")
                                + draw.of("||-p|-t|--nores")
                                + draw.of("|--tt x --id3v1-only|--tt x --id3v2-only|--tt x --add-id3v2 --pad-id3v2"),
                        Shop.MPG123,
                        1e-4)),
        TWOLAME(
                2,
                draw -> new Case(
                        "twolame --quiet" + draw.of("|-b 32|-b 48|-b 64|-b 96|-b 160|-b 192|-v")
                                + draw.of("|-m j|-m d|-m m") + draw.of("|-p|-d") + "in.wav made",
                        Shop.MPG123,
                        1e-4)),
        OGGENC(
                8,
                draw -> new Case(
                        "oggenc -Q -o made in.wav" + draw.of("|-q -1|-q 2|-q 10|-b 96|--managed -b 128")
                                + draw.of("|-t x|--skeleton"),
                        oggdec(draw.channels),
                        4e-5)),
        SOX(
                8,
                draw -> new Case(
                        "sox -V1 in.wav"
                                + draw.of("|-b 8|-b 16|-b 24|-b 32|-e float -b 32|-e float -b 64|-e a-law|-e u-law")
                                + draw.of(
                                        "-t wav|-B -t wav|-t wavpcm|-t aiff|-t aifc|-t au|-t flac|-t caf|-t w64|-t wv")
                                + "made",
                        // SoX scales a CAF file of floats up to its peak as it reads.
                        "if head -c 4 \"$f\" | grep -q caff; then " + Shop.FFMPEG + "; else " + Shop.SOX + "; fi",
                        1e-7)),
        FFMPEG_LOSSLESS(
                8,
                draw -> new Case(
                        "ff -i in.wav" + draw.of("|-metadata title=x")
                                + draw.of(
                                        "-f flac|-f flac -compression_level 12|-f flac -frame_size 333|-f ogg -c:a flac|-f ipod -c:a alac|-f wv"
                                                + "|-f tta|-f caf|-f caf -c:a alac|-f w64 -c:a pcm_s24le|-f matroska -c:a flac|-f aiff -c:a pcm_f32be"
                                                + "|-f aiff -c:a pcm_s16le -write_id3v2 1|-f au -c:a pcm_alaw|-f wav -c:a pcm_alaw -write_bext 1"
                                                + "|-f wav -c:a pcm_s24le -rf64 always|-f wav -c:a pcm_u8 -write_peak on")
                                + "made",
                        Shop.FFMPEG,
                        1e-7)),
        FFMPEG_MPEG(
                2,
                draw -> new Case(
                        "ff -i in.wav" + draw.of("-f mp3|-f mp3 -q:a 4|-f mp3 -write_xing 0|-f mp3 -reservoir 0|-f mp2")
                                + draw.of("|-metadata title=x|-metadata title=x -write_id3v1 1|-id3v2_version 0")
                                + "made",
                        Shop.MPG123,
                        1e-4)),
        FFMPEG_VORBIS(
                8,
                draw -> new Case(
                        "ff -i in.wav -f ogg"
                                + draw.of("-c:a libvorbis|-c:a libvorbis -q:a 9"
                                        + (draw.channels == 2 ? "|-c:a vorbis -strict -2" : ""))
                                + draw.of("|-page_duration 20000") + "made",
                        oggdec(draw.channels),
                        4e-5)),
        FFMPEG_OTHER(
                2,
                draw -> new Case(
                        "ff -i in.wav"
                                + draw.of(
                                        "-f opus|-f ipod|-f adts|-f webm|-f asf|-f ac3|-f wav -c:a adpcm_ima_wav|-f spx")
                                + "made",
                        Shop.FFMPEG,
                        4e-5));

        @SuppressWarnings("ImmutableEnumChecker")
        final Function<Draw, Case> cases;

        final int mostChannels;

        Maker(int mostChannels, Function<Draw, Case> cases) {
            this.mostChannels = mostChannels;
            this.cases = cases;
        }
    }

    @TempDir
    Path folder;

    @ParameterizedTest
    @EnumSource(names = {"FLAC", "LAME", "OGGENC"})
    void aFewFiles(Maker maker) throws IOException {
        sweep(maker, 1, 6);
    }

    @Tag("slow")
    @ParameterizedTest
    @EnumSource
    void manyFiles(Maker maker) throws IOException {
        sweep(maker, Long.getLong("sweep.seed", 2), Integer.getInteger("sweep.files", 30));
    }

    private void sweep(Maker maker, long seed, int files) throws IOException {
        Needs.tools("ffmpeg", "sox", "flac", "lame", "twolame", "mpg123", "oggenc", "oggdec");
        Shop shop = new Shop(folder);
        Random random = new Random(100 * seed + maker.name().hashCode());
        int[] rates = {8000, 11_025, 12_000, 16_000, 22_050, 24_000, 32_000, 44_100, 44_100, 48_000, 48_000, 96_000};
        int[] lengths = {1, 2, 17, 575, 576, 1152, 1153, 4096, 4097, 9000, 13_230, 30_001, 70_000};
        List<String> wrong = new ArrayList<>();
        int compared = 0;
        for (int i = 0; i < files; i++) {
            int channels = 1 + random.nextInt(random.nextBoolean() ? 2 : maker.mostChannels);
            Draw draw = new Draw(random, rates[random.nextInt(rates.length)], channels);
            Encoding encoding = List.of(Encoding.U8, Encoding.S16, Encoding.S16, Encoding.S24, Encoding.S32)
                    .get(random.nextInt(5));
            int frames = lengths[random.nextInt(lengths.length)];
            shop.sound("in.wav", new AudioInfo(draw.rate, channels, encoding), frames, i);
            Case made = maker.cases.apply(draw);
            // Not every program takes every choice, or reads all that it writes.
            if (!shop.tries("rm -f made && " + made.script + " && f=made && { " + made.decoder
                    + "; } >ref.raw && test -s ref.raw")) {
                continue;
            }
            try {
                Shop.Audio audio = shop.assertReads("made", "cat ref.raw", made.tolerance);
                if (i % 3 == 0) {
                    assertThat(shop.readAsStream("made").samples()).isDeepEqualTo(audio.samples());
                }
            } catch (IOException | AssertionError e) {
                if (e instanceof IOException && e.getMessage().matches(REFUSALS)) {
                    continue;
                }
                wrong.add(String.format(
                        "%d frames, %d ch, %d Hz, %s; %s: %s",
                        frames,
                        channels,
                        draw.rate,
                        encoding,
                        made.script,
                        e.getMessage().replaceAll("\\s+", " ")));
            }
            compared++;
        }
        assertThat(String.join("\n", wrong)).isEmpty();
        assertThat(compared).isGreaterThan(files / 4);
    }
}
