package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.internal.kernel.Floats;
import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveCodecTest {
    private static final int PACKET = 32_768;

    @TempDir
    Path folder;

    private final Codec codec = Codec.adaptive();
    private final Random random = new Random(6);

    private Path pbc() {
        return folder.resolve("a.pbc");
    }

    private float[][] coded(Codec variant, int rateHz, double kbps, float[]... audio) throws IOException {
        variant.encode(Sounds.write(folder.resolve("in.wav"), rateHz, audio), pbc(), kbps);
        assertThat(Codec.decode(pbc(), folder.resolve("out.wav"), null).warnings())
                .isEmpty();
        return Sounds.read(folder.resolve("out.wav"));
    }

    private static double db(float[] audio, int from, int to) {
        return 10
                * Math.log10(IntStream.range(from, to)
                        .mapToDouble(n -> audio[n] * audio[n])
                        .average()
                        .orElseThrow());
    }

    @ParameterizedTest
    @CsvSource({"48000, 2, 6, 2", "48000, 2, 64, 17", "44100, 1, 320, 50", "8000, 3, 48, 20", "192000, 2, 4000, 70"})
    void theWholeFileMeetsTheRate(int rateHz, int channels, double kbps, double leastSnrDb) throws IOException {
        float[][] music = Sounds.music(channels, 70_001);
        float[][] decoded = coded(codec, rateHz, kbps, music);
        assertThat(Files.size(pbc()) / 125.0 * rateHz / 70_001).isBetween(0.97 * kbps, kbps);
        assertThat(Sounds.snrDb(music[0], decoded[0])).isGreaterThan(leastSnrDb);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 151, 2048, 4096, 4097, PACKET - 1, PACKET, PACKET + 1})
    void anyLengthComesBackToItsLastSample(int length) throws IOException {
        float[][] music = Sounds.music(1, length);
        float[][] decoded = coded(codec, Sounds.RATE, 50_000, music);
        assertThat(decoded).hasDimensions(1, length);
        assertThat(decoded[0]).containsExactly(music[0], within(length == 1 ? 1f : 1e-5f));
    }

    @Test
    void aRateThatTheHeadersExceedIsTold() throws IOException {
        assertThat(codec.encode(Sounds.write(folder.resolve("in.wav"), Sounds.music(1, 100)), pbc(), 8)
                        .warnings())
                .singleElement()
                .asString()
                .contains("not 8");
    }

    @Test
    void steadyTonesGetLongBlocksAndAttacksShortOnes() throws IOException {
        float[] tones = Floats.of(
                PACKET,
                n -> IntStream.range(1, 30)
                        .mapToDouble(i -> 0.02 * Math.sin(0.0171 * i * n + i * i))
                        .sum());
        Codec shortBlocks = Codec.of(Banks.preset("cosine-32"));
        Codec longBlocks = Codec.of(Banks.preset("mdct-1024"));
        assertThat(Sounds.snrDb(tones, coded(codec, Sounds.RATE, 24, tones)[0]))
                .isGreaterThan(Sounds.snrDb(tones, coded(shortBlocks, Sounds.RATE, 24, tones)[0]) + 10);

        float[] clicks = Floats.of(PACKET, n -> 0.3 * Math.exp(-((n + 1000) % 7000) / 150.0) * random.nextGaussian());
        double ahead = db(coded(codec, Sounds.RATE, 32, clicks)[0], 12_000, 12_750);
        assertThat(ahead).as("the noise from 21 to 5 ms before an attack").isLessThan(-80);
        assertThat(db(coded(longBlocks, Sounds.RATE, 32, clicks)[0], 12_000, 12_750))
                .isGreaterThan(ahead + 20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "cosine-32"})
    void whatIsRoundedAwayComesBackAsNoiseOfItsEnergy(String name) throws IOException {
        Codec own = name.equals("adaptive") ? codec : Codec.of(Banks.preset(name));
        float[] white = Floats.of(PACKET + 8, n -> 0.003 * random.nextGaussian());
        float[] hiss = Floats.of(PACKET, n -> white[n] + 2 * white[n + 1] + white[n + 2]);
        float[] sound = Floats.of(PACKET, n -> hiss[n] + 0.3 * Math.sin(0.02 * n + 3 * Math.sin(0.001 * n)));
        assertThat(trebleDb(coded(own, Sounds.RATE, 12, sound)[0])).isCloseTo(trebleDb(sound), within(1.2));
        assertThat(trebleDb(coded(own.withoutNoiseFilling(), Sounds.RATE, 12, sound)[0]))
                .isLessThan(trebleDb(sound) - 3);
    }

    private static double trebleDb(float[] x) {
        return db(Floats.of(x.length - 3, n -> x[n] - 3 * x[n + 1] + 3 * x[n + 2] - x[n + 3]), 2000, x.length - 2000);
    }

    @Test
    void aPannedSourceCostsLittleMoreThanMonoAndASilentChannelStaysSilent() throws IOException {
        float[] mono = Sounds.music(1, PACKET)[0];
        double alone = Sounds.snrDb(mono, coded(codec, Sounds.RATE, 48, mono)[0]);
        assertThat(Sounds.snrDb(mono, coded(codec, Sounds.RATE, 48, mono, Floats.of(PACKET, n -> -0.41 * mono[n]))[0]))
                .isGreaterThan(alone - 1.5);
        assertThat(coded(codec, Sounds.RATE, 48, new float[PACKET], mono)[0])
                .containsOnly(new float[] {0}, within(1e-6f));
    }

    @Tag("slow")
    @Test
    void aLongFileWithSilenceInItStaysWithinItsRate() throws IOException {
        float[][] music = Sounds.music(1, 40 * 8000);
        Arrays.fill(music[0], 8000, 5 * 8000, 0);
        float[] decoded = coded(codec, 8000, 16, music)[0];
        assertThat(Files.size(pbc()) / 125.0 / 40).isBetween(15.8, 16.0);
        assertThat(Arrays.copyOfRange(decoded, 2 * 8000, 4 * 8000)).containsOnly(new float[] {0}, within(1e-9f));
        assertThat(Sounds.snrDb(
                        Arrays.copyOfRange(music[0], 39 * 8000, 40 * 8000),
                        Arrays.copyOfRange(decoded, 39 * 8000, 40 * 8000)))
                .isGreaterThan(15);
    }

    @Test
    void damageCostsOnePacketAndACutFileGivesItsStart() throws IOException {
        float[] whole = coded(codec, Sounds.RATE, 48, Sounds.music(1, 3 * PACKET - 99))[0];
        Path out = folder.resolve("out.wav");
        byte[] bytes = Files.readAllBytes(pbc());
        Files.write(pbc(), Arrays.copyOf(bytes, bytes.length / 2));
        assertThat(Codec.decode(pbc(), out, null).warnings())
                .singleElement()
                .asString()
                .contains("cut short");
        assertThat(Sounds.read(out)[0]).containsExactly(Arrays.copyOf(whole, PACKET - 2048));

        bytes[bytes.length / 2] ^= 1;
        Files.write(pbc(), bytes);
        assertThat(Codec.decode(pbc(), out, null).warnings())
                .singleElement()
                .asString()
                .contains("0.64 s to 1.32 s");
        float[] damaged = Sounds.read(out)[0];
        assertThat(damaged).hasSameSizeAs(whole);
        assertThat(IntStream.range(0, whole.length).filter(n -> whole[n] != damaged[n]))
                .allMatch(n -> n >= PACKET - 2048 && n < 2 * PACKET + 2048);
    }

    @Test
    void aSecondFileAfterTheEndIsTold() throws IOException {
        coded(codec, Sounds.RATE, 48, Sounds.music(1, 5000));
        Files.write(pbc(), Files.readAllBytes(pbc()), StandardOpenOption.APPEND);
        assertThat(Codec.decode(pbc(), folder.resolve("out.wav"), null).warnings())
                .singleElement()
                .asString()
                .contains("more after its end");
    }

    @Test
    void eachPartCanBeSwapped() throws IOException {
        float[] music = Sounds.music(1, PACKET)[0];
        Codec plain = codec.withoutNoiseFilling();
        double usual = Sounds.snrDb(music, coded(plain, Sounds.RATE, 64, music)[0]);
        double white = Sounds.snrDb(music, coded(plain.withAllocator(Allocator.shaping(0)), Sounds.RATE, 64, music)[0]);
        assertThat(white).isGreaterThan(usual + 0.5);
        Codec deaf = plain.withModel((bins, binHz, hop) -> (powers, hidden) -> Arrays.fill(hidden, 1e-7f));
        assertThat(Sounds.snrDb(music, coded(deaf, Sounds.RATE, 64, music)[0])).isCloseTo(white, within(1.5));
        assertThat(Sounds.snrDb(music, coded(plain.withQuantizer(Quantizer.rounding(0)), Sounds.RATE, 64, music)[0]))
                .isLessThan(usual - 0.5);
    }
}
