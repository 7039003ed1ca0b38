package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.polyband.io.Banks;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("NullAway.Init")
class GroupQuantizerTest {
    private static final GroupQuantizer NEAREST = (group, values, threshold) ->
            IntStream.range(0, values.length).map(i -> Math.round(values[i])).toArray();

    @SuppressWarnings("ArrayRecordComponent")
    private record Result(float[][] audio, double bytes, Decode.Size size) {}

    /** Half a second, which at 128 kbit/s is 8000 bytes. */
    private final float[][] music = Sounds.music(2, 24_000);

    @TempDir
    Path folder;

    private Path wav;

    @BeforeEach
    void writeAClip() throws IOException {
        wav = Sounds.write(folder.resolve("a.wav"), music);
    }

    private static Codec codec(String bank) {
        return (bank.equals("adaptive") ? Codec.adaptive() : Codec.of(Banks.preset(bank))).withoutNoiseFilling();
    }

    private static float[] floats(int length, IntToDoubleFunction value) {
        float[] values = new float[length];
        for (int i = 0; i < length; i++) {
            values[i] = (float) value.applyAsDouble(i);
        }
        return values;
    }

    private Result run(Codec codec, double kbps) throws IOException {
        try (Clip clip = Clip.of(wav)) {
            Decode decode = codec.code(clip, kbps);
            return new Result(Sounds.read(decode.audio(clip)), decode.bytes(), decode.size());
        }
    }

    private double snrDb(Result result) {
        return Sounds.snrDb(music[0], result.audio[0]);
    }

    /** The range coder spends the same on either sign, so the two must agree in every sample. */
    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "cosine-32"})
    void anInverseUndoesItsQuantiserAndGivesWhatAFileWould(String bank) throws IOException {
        Path pbc = folder.resolve("a.pbc");
        codec(bank).withQuantizer(NEAREST).encode(wav, pbc, 128);
        Codec.decode(pbc, folder.resolve("b.wav"), null);
        Result own = run(
                codec(bank)
                        .withQuantizer(
                                (group, values, threshold) -> Arrays.stream(NEAREST.quantize(group, values, threshold))
                                        .map(symbol -> -symbol)
                                        .toArray())
                        .withInverse((group, symbols) -> floats(group.length(), i -> -symbols[i])),
                128);

        assertThat(own.audio).isDeepEqualTo(Sounds.read(folder.resolve("b.wav")));
        assertThat(own.bytes).isEqualTo((double) Files.size(pbc));
        assertThat(own.size).isEqualTo(Decode.Size.COUNTED);
        assertThat(snrDb(own)).isCloseTo(snrDb(run(codec(bank), 128)), within(1.5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "cosine-32"})
    void aCompandedQuantiserNeedsItsInverse(String bank) throws IOException {
        Codec companded =
                codec(bank).withQuantizer(steps -> (int) Math.copySign(Math.pow(Math.abs(steps), 0.75) + 0.4, steps));
        Result restored = run(
                companded.withInverse((group, symbols) ->
                        floats(symbols.length, i -> symbols[i] * Math.cbrt(Math.abs(symbols[i])))),
                128);

        assertThat(snrDb(restored)).isGreaterThan(snrDb(run(companded, 128)) + 10);
        assertThat(restored.bytes).isCloseTo(8000, withinPercentage(2));
    }

    /** Twice the cost at twice the rate must give the same sound. */
    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "cosine-32"})
    void anEstimateSetsTheRateAndIsCalledOne(String bank) throws IOException {
        Codec plain = codec(bank).withQuantizer(NEAREST);
        GroupQuantizer.Cost golomb = (group, symbols) -> Arrays.stream(symbols)
                .map(symbol -> 2 * (32 - Integer.numberOfLeadingZeros(Math.abs(symbol))) + 1)
                .sum();
        Result once = run(plain.withCost(golomb), 256);
        Result twice = run(plain.withCost((group, symbols) -> 2 * golomb.bits(group, symbols)), 512);

        assertThat(once.size).isEqualTo(Decode.Size.ESTIMATED);
        assertThat(once.bytes).isCloseTo(16_000, withinPercentage(2));
        assertThat(twice.bytes).isCloseTo(32_000, withinPercentage(2));
        assertThat(snrDb(twice)).isCloseTo(snrDb(once), within(1.0));
        assertThat(snrDb(once)).isLessThan(snrDb(run(plain, 256)) - 1);
    }

    /** Rounding that adds noise of the threshold's power gives the noise-to-mask ratio of 0 dB, by the meter's own model. */
    @Test
    void theThresholdIsInSquaredSteps() throws IOException {
        Random random = new Random(1);
        Codec noisy = codec("cosine-32")
                .withQuantizer((group, values, threshold) -> IntStream.range(0, values.length)
                        .map(i -> (int) Math.round(values[i] + Math.sqrt(threshold) * random.nextGaussian()))
                        .toArray());
        noisy.encode(wav, folder.resolve("a.pbc"), 900);

        assertThat(Comparison.of(wav, folder.resolve("a.pbc"), Comparison.Option.NO_PEAQ)
                        .bands()
                        .get(20)
                        .nmrDb())
                .isCloseTo(0, within(2.0));
    }

    @ParameterizedTest
    @ValueSource(strings = {"adaptive", "cosine-32"})
    void aQuantiserKnowsItsBandAndMayMakeFewerSymbols(String bank) throws IOException {
        Codec low = codec(bank)
                .withQuantizer((group, values, threshold) ->
                        group.lowHz() > 6000 ? new int[0] : NEAREST.quantize(group, values, threshold));
        low.encode(wav, folder.resolve("a.pbc"), 128);

        for (Comparison.Figures band : Comparison.of(wav, folder.resolve("a.pbc"), Comparison.Option.NO_PEAQ)
                .bands()) {
            if (band.lowHz() > 8000) {
                assertThat(band.snrDb()).isCloseTo(0, within(0.1));
            } else if (band.highHz() < 5000) {
                assertThat(band.snrDb()).isGreaterThan(10);
            }
        }
    }

    @Test
    void noFileIsWrittenThatWouldDecodeWrongly() throws IOException {
        Codec own = codec("cosine-32").withInverse((group, symbols) -> floats(symbols.length, i -> symbols[i]));
        for (Codec codec : List.of(own, codec("adaptive").withCost((group, symbols) -> 1))) {
            assertThatIllegalStateException().isThrownBy(() -> codec.encode(wav, folder.resolve("a.pbc"), 128));
        }
        List<Sweep.Row> rows = new Sweep(List.of(wav))
                .add("own", own)
                .add("short", own.withInverse((group, symbols) -> new float[1]))
                .add("huge", own.withQuantizer((group, values, threshold) -> new int[] {1 << 25}))
                .add("unpriced", own.withCost((group, symbols) -> Double.NaN))
                .bitrates(128)
                .keepDecodes()
                .run(folder.resolve("results"));

        assertThat(rows)
                .zipSatisfy(
                        List.of("", ".*made 1 values.*", ".*beyond 2\\^24", ".*not NaN"),
                        (row, cause) -> assertThat(row.failure()).matches(cause));
        try (Stream<Path> files = Files.walk(folder)) {
            assertThat(files.map(Path::toString))
                    .anyMatch(name -> name.endsWith("own-128.wav"))
                    .noneMatch(name -> name.endsWith(".pbc"));
        }
    }
}
