package dev.polyband.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.io.AudioReader;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** MPEG audio as people have it: tagged, joined and cut out of broadcasts. */
class MpegTest {
    private Shop shop;

    @BeforeEach
    void open(@TempDir Path folder) {
        Needs.tools("lame", "mpg123", "ffmpeg", "sox");
        shop = new Shop(folder);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-t", "--freeformat -b 100"})
    void tagsOnEitherSideCostNoFrame(String options) throws IOException {
        shop.sound("in.wav", 44_100, 2, 20_000);
        shop.run("lame --quiet " + options + " in.wav bare.mp3; cp bare.mp3 a.mp3");
        shop.python("""
                from mutagen import apev2, id3
                ape = apev2.APEv2(); ape["Title"] = "x"; ape.save("a.mp3")
                tag = id3.ID3(); tag.add(id3.APIC(3, "image/png", 3, "", b"\\xff\\xfb\\x90\\x00" * 5000))
                tag.add(id3.TIT2(3, "x")); tag.save("a.mp3", v1=2)
                """);
        for (Shop.Audio audio : List.of(shop.read("a.mp3"), shop.readAsStream("a.mp3"))) {
            assertThat(audio.warnings()).isEmpty();
            assertThat(audio.differenceFrom(shop.decode(Shop.MPG123, "bare.mp3")))
                    .isLessThan(1e-4);
        }
    }

    @ParameterizedTest
    @CsvSource({"44100, 1 2 1", "44100, 2 1 2", "22050, 1 2", "8000, 2 2"})
    void joinedFilesAreAllThereWithoutGaps(int rate, String parts) throws IOException {
        FloatBuffer expected = FloatBuffer.allocate(100_000);
        int frames = 5000;
        for (String channels : parts.split(" ", -1)) {
            shop.sound("in.wav", rate, Integer.parseInt(channels), frames++);
            shop.run("lame --quiet -b 64 --resample " + rate / 1000.0 + " in.wav part.mp3; cat part.mp3 >>all.mp3");
            expected.put(shop.decode(Shop.MPG123.replace("-q", "-q --stereo"), "part.mp3"));
        }
        Shop.Audio audio = shop.read("all.mp3");
        assertThat(audio.warnings()).isEmpty();
        assertThat(audio.differenceFrom(expected.flip())).isLessThan(1e-4);
    }

    @Test
    void aRecordingThatStartsAnywhereIsReadWithAWarning() throws IOException {
        shop.sound("in.wav", 44_100, 2, 100_000);
        shop.run("lame --quiet -t in.wav a.mp3; tail -c +5001 a.mp3 >b.mp3");
        float[] whole = shop.read("a.mp3").samples()[0];
        Shop.Audio rest = shop.read("b.mp3");
        assertThat(rest.warnings()).isNotEmpty();
        assertThat(Arrays.copyOfRange(rest.samples()[0], 5000, rest.frames()))
                .containsExactly(
                        Arrays.copyOfRange(whole, whole.length - rest.frames() + 5000, whole.length), within(1e-6f));
    }

    @Test
    void at24KilohertzTheHighBandsAreRight() throws IOException {
        shop.run(
                "sox -R -n -r 24000 -c 2 -b 16 in.wav synth 2 pinknoise synth 2 square amod 3 gain -9; lame --quiet -b 96 in.wav a.mp3");
        shop.assertReads("a.mp3", Shop.MPG123, 1e-4);
    }

    @Test
    void intensityStereoAtTheLowerRatesIsRefusedByName() throws IOException {
        shop.sound("in.wav", 22_050, 2, 5000);
        shop.run("lame --quiet -t -m j in.wav a.mp3");
        byte[] bytes = Files.readAllBytes(shop.file("a.mp3"));
        bytes[3] |= 0x10;
        Files.write(shop.file("a.mp3"), bytes);
        assertThatThrownBy(() -> shop.read("a.mp3")).hasMessageContaining("intensity stereo");
    }

    /** A new class loader gives JLayer empty tables, as a new JVM does. */
    @Tag("slow")
    @Test
    void threadsThatStartTogetherAllGetTheAudio() throws Exception {
        shop.sound("in.wav", 44_100, 2, 3000);
        shop.run("lame --quiet in.wav a.mp3");
        float[][] expected = shop.read("a.mp3").samples();
        List<URL> jars = new ArrayList<>();
        for (String type :
                List.of("dev.polyband.Engine", "dev.polyband.formats.internal.Crc", "javazoom.jl.decoder.Decoder")) {
            jars.add(Class.forName(type).getProtectionDomain().getCodeSource().getLocation());
        }
        for (int start = 0; start < 30; start++) {
            try (var loader = new URLClassLoader(jars.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
                Class<?> reader = loader.loadClass(AudioReader.class.getName());
                CyclicBarrier together = new CyclicBarrier(4);
                List<FutureTask<Object>> reads = Stream.generate(() -> new FutureTask<Object>(() -> {
                            Thread.currentThread().setContextClassLoader(loader);
                            try (var opened = (AutoCloseable)
                                    reader.getMethod("open", Path.class).invoke(null, shop.file("a.mp3"))) {
                                together.await(1, TimeUnit.MINUTES);
                                return reader.getMethod("readAll").invoke(opened);
                            }
                        }))
                        .limit(together.getParties())
                        .toList();
                reads.forEach(read -> new Thread(read).start());
                for (var read : reads) {
                    assertThat((float[][]) read.get()).isDeepEqualTo(expected);
                }
            }
        }
    }
}
