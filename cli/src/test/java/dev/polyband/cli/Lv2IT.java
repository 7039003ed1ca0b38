package dev.polyband.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.polyband.io.Banks;
import dev.polyband.lv2.Bundle;
import dev.polyband.plugin.ChainFile;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Bundles in real hosts. */
class Lv2IT {
    /** As in host.c. */
    private static final int FRAMES = 30_000;

    private static final String HOSTS = "export LV2_PATH=$PWD/lv2 CC='cc -Wall -Wextra -Werror'\n";

    /** Spares a host's JVM the compiling of the vector kernel. */
    private static final String QUICK = HOSTS + "export POLYBAND_OPTS=-XX:TieredStopAtLevel=1\n";

    private static final String OWN_EFFECT = """
            import dev.polyband.*;
            import dev.polyband.plugin.*;
            import java.util.List;
            import java.util.function.Consumer;

            class Tilt implements Plugin {
                public List<Parameter> parameters() {
                    return List.of(Parameter.number("low-end", Unit.NUMBER, 0, 2, 0.5, "A \\"b\\" \\\\ ] .\\n<c> $1 \\u00e9"));
                }

                public SubbandProcessor create(Settings settings, SubbandLayout layout, Consumer<String> warn) {
                    float gain = (float) settings.number("low-end");
                    return block -> {
                        if (gain == 0) throw new IllegalStateException("no low end");
                        for (int band = 0; band < 8; band++) block.scale(band, gain);
                    };
                }
            }
            """;

    @TempDir
    private Path folder;

    private final List<String> warnings = new ArrayList<>();

    @BeforeEach
    void needsTheTools() throws Exception {
        requireTools(folder);
        Files.writeString(folder.resolve("Tilt.java"), OWN_EFFECT);
    }

    static void requireTools(Path folder) throws IOException, InterruptedException {
        Needs.tools("cc", "lv2apply", "lv2info", "ffmpeg");
        Run.require(folder, "the LV2 headers", "echo '#include <lv2/core/lv2.h>' | cc -E -");
    }

    @Test
    void aMovedBundleGivesWhatProcessGivesWithTheHostsControlsFromTheFirstSample() throws Exception {
        Path source = Files.createDirectory(folder.resolve("source"));
        Files.writeString(source.resolve("r\u00e4um, #1.txt"), "Filter: ON PK Fc 2000 Hz Gain -5 dB Q 1\n");
        String chain = """
                eq:100=-6,1k=%s,file=r\u00e4um, \\#1.txt
                tilt:low-end=%s
                compress:%s,lookahead=%s
                gain:db=-3,%s
                limit:ceiling=-9
                """;
        Files.writeString(source.resolve("mine.chain"), chain.formatted(0, 0.7, "ratio=2", 0, "to=2k"));
        Files.writeString(
                source.resolve("turned.chain"),
                chain.formatted(4.1, 1.3, "ratio=6,scale=bark,link=off", 5, "from=3k,to=9k"));
        Path in = Wavs.write(folder.resolve("in.wav"), 44_100, noise(2));
        Path tilt = folder.resolve("Tilt.java");
        float[][] plain = process(in, "--chain", source.resolve("mine.chain"), "--plugin", tilt, "--bank", "live");
        float[][] turned = process(in, "--chain", source.resolve("turned.chain"), "--plugin", tilt, "--bank", "live");

        Run run = Run.shell(folder, QUICK + """
                        ./polyband lv2 source/mine.chain -o made/here --plugin Tilt.java --bank live
                        mkdir lv2; mv made/here/mine.lv2 'lv2/gr\u00fcn 100%!.lv2'; rm -r source made Tilt.java
                        export LC_ALL=C
                        set -- eq_1000 4.1 tilt_low_end 1.3 compress_ratio 6 compress_scale 1 compress_link 0 \\
                          compress_lookahead 5 gain_from 3000 gain_to 9000
                        lv2apply -i in.wav -o apply.wav $(printf -- '-c %s %s ' "$@") urn:polyband:mine
                        ffmpeg -v error -i in.wav -c:a pcm_f32le \\
                          -af "lv2=p='urn\\:polyband\\:mine':c=$(printf '%s=%s|' "$@")" ffmpeg.wav
                        POLYBAND_OPTS= lv2apply -i in.wav -o plain.wav urn:polyband:mine
                        """).succeeded();

        assertThat(run.err()).contains("urn:polyband:mine\n").doesNotContain("urn:polyband:mine:");
        assertSame(turned, Wavs.read(folder.resolve("apply.wav")));
        assertSame(turned, Wavs.read(folder.resolve("ffmpeg.wav")));
        assertSame(plain, Wavs.read(folder.resolve("plain.wav")));
    }

    @Test
    void eightInstancesOfTwoBundlesShareAHostAndSurviveBeingRemovedAndAdded() throws Exception {
        float[][] audio = noise(2);
        Path in = Wavs.write(folder.resolve("in.wav"), 96_000, audio);
        Path silence = Wavs.write(folder.resolve("silence.wav"), 96_000, new float[2][FRAMES]);
        ByteBuffer raw = ByteBuffer.allocate(2 * FRAMES * Float.BYTES).order(ByteOrder.nativeOrder());
        raw.asFloatBuffer().put(audio[0]).put(audio[1]);
        Files.write(folder.resolve("in.f32"), raw.array());
        write(bundle("plain", "compress:threshold=-40,lookahead=3"));
        write(bundle("ducker", "compress:side=on,makeup=-4"));

        Run run = Run.shell(folder, QUICK + """
                        $CC -O1 -pthread "$ROOT/cli/src/test/c/host.c" -ldl -o host
                        index() { lv2info urn:polyband:$1 | awk -v s=$2 '$1 == "Port" { n = $2 + 0 } $1 $2 == "Symbol:" s { print n }'; }
                        ./host 96000 $(for p in plain ducker; do echo $(ls lv2/$p.lv2/*.so):$(index $p out1):$(index $p latency); done)
                        """).succeeded();

        assertThat(run.err()).doesNotContain("urn:polyband");
        List<float[][]> expected = List.of(
                process(in, "--fx", "compress:threshold=-40,lookahead=3"),
                process(in, "--fx", "compress:side=on,makeup=-4", "--side", silence));
        for (int i = 0; i < 2; i++) {
            FloatBuffer played = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(i + ".f32")))
                    .order(ByteOrder.nativeOrder())
                    .asFloatBuffer();
            played.get(audio[0]).get(audio[1]);
            assertThat(assertSame(expected.get(i), audio))
                    .as("the reported latency")
                    .hasToString(run.out().lines().toList().get(i));
        }
    }

    @Test
    void theSideChainIsHeardAndEffectsBehindALinearPhaseCurveMeetTheSameFrames() throws Exception {
        float[][] audio = noise(2);
        Wavs.write(folder.resolve("both.wav"), 22_050, audio);
        Path in = Wavs.write(folder.resolve("in.wav"), 22_050, audio[0]);
        Path side = Wavs.write(folder.resolve("side.wav"), 22_050, audio[1]);
        write(bundle("talk", "eq:100=-6,1k=0,phase=linear\nvocode\nquantize")
                .channels(1)
                .bank(Banks.preset("default")));

        Run.shell(folder, QUICK + "lv2apply -i both.wav -o out.wav urn:polyband:talk")
                .succeeded();

        assertSame(
                process(in, "--chain", folder.resolve("some.chain"), "--side", side, "--bank", "default"),
                Wavs.read(folder.resolve("out.wav")));
    }

    @Test
    void withoutJavaOrWithAFailingEffectTheSoundIsDryAndOneLineSaysWhy() throws Exception {
        float[][] audio = noise(2);
        Wavs.write(folder.resolve("in.wav"), 48_000, audio);
        write(bundle("broken", "tilt:low-end=0\ngain:db=-6").plugin(folder.resolve("Tilt.java")));
        assertThat(warnings).singleElement().asString().contains("dry", "no low end");

        for (List<String> trouble : List.of(
                List.of("JAVA_HOME=$PWD/nowhere", "Java was not found"),
                List.of("POLYBAND_OPTS=-Xmx1k", "did not start"),
                List.of("", "no low end"))) {
            Run run = Run.shell(folder, QUICK + trouble.get(0) + " lv2apply -i in.wav -o out.wav urn:polyband:broken");

            assertThat(run.succeeded().err().lines().filter(line -> line.contains("urn:polyband:broken")))
                    .singleElement()
                    .asString()
                    .contains("dry", trouble.get(1));
            assertThat(Wavs.read(folder.resolve("out.wav"))).isDeepEqualTo(audio);
        }
    }

    @Test
    void portsHaveUnitsRangesAndTheChainsValuesAndTextStaysText() throws Exception {
        Needs.tools("sordi");
        write(bundle("a \"b\" <\u00e9>\\", "tilt\ngain:db=-inf\ngain:from=30k\ndehum\nmix 0.25")
                .plugin(folder.resolve("Tilt.java")));

        String info =
                Run.shell(folder, HOSTS + "lv2info $(lv2ls)").succeeded().out().replaceAll("[ \t]+", " ");
        String facts = Run.shell(folder, "sordi lv2/*/plugin.ttl").succeeded().out();

        assertThat(info)
                .startsWith("urn:polyband:a%20%22b%22%20%3C%C3%A9%3E%5C\n")
                .contains("Name: a \"b\" <\u00e9>\\\n");
        assertThat(info).contains("Has latency: yes").doesNotContain("isSideChain");
        for (String port : List.of(
                "tilt_low_end 0 2 0.5",
                "gain_db -120 120 -120",
                "gain_to 0 24000 24000",
                "gain2_from 0 60000 30000",
                "dehum_hz 0 70 0",
                "mix 0 1 0.25")) {
            assertThat(info)
                    .containsPattern(" Symbol: %s\n.*\n Minimum: %s\\.0*\n Maximum: %s\\.0*\n Default: %s\\.?0*\n"
                            .formatted((Object[]) port.split(" ", -1)));
        }
        assertThat(facts).contains("\"A \\\"b\\\" \\\\ ] .\\n<c> $1 \\u00E9\"", "units#db>", "units#hz>");
    }

    @Test
    void itReplacesOnlyABundleOfItsOwn() throws Exception {
        write(bundle("mine", "gain").bank(Banks.preset("live")));
        Path made = write(bundle("mine", "gain:db=-1"));
        assertThat(made.resolve("effects.chain")).content().contains("gain:db=-1");
        assertThat(made.resolve("bank.json")).doesNotExist();

        Files.writeString(made.resolve("preset.ttl"), "");
        assertThatIOException().isThrownBy(() -> write(bundle("mine", "gain"))).withMessageContaining("would be lost");
        Files.move(
                made.resolve("preset.ttl"),
                Files.createDirectory(folder.resolve("lv2/other.lv2")).resolve("manifest.ttl"));
        assertThatIOException().isThrownBy(() -> write(bundle("other", "gain"))).withMessageContaining("no bundle of");
        assertThat(made.resolve("effects.chain")).content().contains("gain:db=-1");
        assertThat(made.resolveSibling("").toFile().list()).containsExactlyInAnyOrder("mine.lv2", "other.lv2");
    }

    @Test
    void itRefusesWithOneLineBeforeItWritesAnything() throws Exception {
        Files.writeString(folder.resolve("wrong.chain"), "gain:channel=3");
        Files.writeString(folder.resolve("outer.txt"), "Include: inner.txt");
        Files.writeString(folder.resolve("inner.txt"), "Preamp: -3 dB");

        Run wrong = Run.shell(folder, QUICK + "./polyband lv2 wrong.chain -o lv2");
        Run lacking = Run.shell(folder, QUICK + "CC=no-such-compiler ./polyband lv2 vocoder -o lv2");

        assertThat(wrong.code()).isEqualTo(2);
        assertThat(wrong.err()).hasLineCount(1).contains("gain:channel=3");
        assertThat(lacking.code()).isEqualTo(1);
        assertThat(lacking.err()).hasLineCount(1).contains("needs a C compiler");
        assertThatIOException()
                .isThrownBy(() -> write(bundle("room", "eq:file=outer.txt")))
                .withMessageContaining("inner.txt");
        try (Stream<Path> left = Files.list(folder)) {
            assertThat(left.filter(Files::isDirectory)).isEmpty();
        }
    }

    private Bundle bundle(String name, String effects) throws IOException {
        ChainFile chain = ChainFile.read(Files.writeString(folder.resolve("some.chain"), effects));
        return new Bundle(name, chain, Path.of(System.getProperty("polyband.jar")));
    }

    private Path write(Bundle bundle) throws IOException {
        return bundle.write(folder.resolve("lv2"), warnings::add);
    }

    private float[][] process(Path in, Object... options) throws IOException {
        Path out = folder.resolve("processed.wav");
        Run.inProcess(Stream.concat(Stream.of("process", in, out, "-y"), Arrays.stream(options))
                        .toArray())
                .succeeded();
        return Wavs.read(out);
    }

    /** Returns the lag at which the two agree. */
    private static int assertSame(float[][] expected, float[][] played) {
        float[] start = Arrays.copyOf(expected[0], 500);
        int lag = IntStream.range(0, FRAMES / 2)
                .mapToObj(at -> new double[] {at, Wavs.snrDb(start, played[0], at)})
                .max(Comparator.comparingDouble(found -> found[1]))
                .map(found -> (int) found[0])
                .orElseThrow();
        assertThat(played).hasDimensions(expected.length, FRAMES);
        for (int c = 0; c < expected.length; c++) {
            assertThat(Wavs.snrDb(expected[c], played[c], lag)).isGreaterThan(90);
        }
        return lag;
    }

    /** Its level swells, so that a compressor has work to do. */
    private static float[][] noise(int channels) {
        SplittableRandom random = new SplittableRandom(1);
        float[][] audio = new float[channels][FRAMES];
        for (int c = 0; c < channels; c++) {
            for (int n = 0; n < FRAMES; n++) {
                audio[c][n] = (float) (random.nextDouble(-0.4, 0.4) * (1.1 + Math.cos(n / (900.0 + 400 * c))));
            }
        }
        return audio;
    }
}
