package dev.polyband.onnx.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.assertj.core.api.Assertions.within;

import ai.onnxruntime.OrtSession;
import com.sun.management.ThreadMXBean;
import dev.polyband.Engine;
import dev.polyband.Kernel;
import dev.polyband.StreamSettings;
import dev.polyband.io.AudioReader;
import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import dev.polyband.testing.Await;
import dev.polyband.testing.Needs;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OnnxTest {
    private static final int[] FRAME = {1, 257, 1, 2};

    @TempDir
    Path folder;

    private static float[] floats(int length, IntToDoubleFunction value) {
        float[] values = new float[length];
        for (int n = 0; n < length; n++) {
            values[n] = (float) value.applyAsDouble(n);
        }
        return values;
    }

    private static float[] noise(int length, int seed) {
        Random random = new Random(seed);
        return floats(length, n -> 0.1 * random.nextGaussian());
    }

    private static float[] tone(int rate, double hz) {
        return floats(rate / 2, n -> 0.25 * Math.sin(2 * Math.PI * hz * n / rate));
    }

    /** The power of the middle half, in dB. */
    private static double db(int length, IntToDoubleFunction value) {
        double sum = 0;
        for (int n = length / 4; n < 3 * length / 4; n++) {
            sum += Math.pow(value.applyAsDouble(n), 2);
        }
        return 10 * Math.log10(sum / (length / 2.0));
    }

    private static double gainDb(float[] in, float[] out) {
        return db(in.length, n -> out[n]) - db(in.length, n -> in[n]);
    }

    private static Engine engine(int rate, int channels, String... effects) {
        return new Engine(Banks.preset("live"), StreamSettings.of(rate, channels), EffectChain.of(effects));
    }

    private String effect(Graph graph) throws IOException {
        return "onnx:model=" + graph.write(Files.createTempFile(folder, "model", ".onnx"));
    }

    private static Graph gains(int bins, IntToDoubleFunction gain) {
        return new Graph()
                .input("in", -1, bins, 1, 2)
                .constant("gains", floats(bins, gain), bins, 1, 1)
                .node("out", "Mul", "in", "gains")
                .output("out", -1, bins, 1, 2);
    }

    /** Hands each frame through three states. */
    private static Graph threeFramesLate() {
        Graph graph = new Graph();
        for (int i = 0; i < 4; i++) {
            graph.input("in" + i, FRAME)
                    .node("out" + i, "Identity", "in" + (i + 3) % 4)
                    .output("out" + i, FRAME);
        }
        return graph;
    }

    @ParameterizedTest
    @CsvSource({"8000, sine, 2", "16000, hann, 2", "44100, sine, 2", "48000, vorbis, 2", "22050, hann, 3"})
    void aModelThatHalvesHalvesAllOfEachChannelInTime(int rate, String window, int overlap) throws IOException {
        String halve = effect(gains(257, k -> 0.5)) + ",window=" + window + ",overlap=" + overlap;
        float[][] in = {noise(rate / 4, 1), noise(rate / 4, 2)};

        float[][] out = engine(rate, 2, halve, halve + ",channel=2,mix=0.5").render(in);

        assertThat(db(rate / 4, n -> out[0][n] - 0.5 * in[0][n])).isLessThan(-90);
        assertThat(db(rate / 4, n -> out[1][n] - 0.375 * in[1][n])).isLessThan(-90);
    }

    @ParameterizedTest
    @ValueSource(ints = {16_000, 44_100, 48_000, 96_000})
    void binsKeepTheirFrequenciesAtEveryRate(int rate) throws IOException {
        Engine engine = engine(rate, 1, effect(gains(257, k -> k < 32 ? 1 : k < 128 ? 0.1 : 0.5)));
        double[][] gains = {{900, 0}, {1100, -20}, {3850, -20}, {4150, -6}};

        for (double[] gain : gains) {
            float[] in = tone(rate, gain[0]);
            assertThat(gainDb(in, engine.render(in)[0])).isCloseTo(gain[1], within(0.2));
        }
    }

    @Test
    void theRateIsTheGivenOrTheStatedOrTheUsualOne() throws IOException {
        float[] in = tone(48_000, 1500);
        IntToDoubleFunction lowPass = k -> k < 40 ? 1 : 0.1;
        String usual = effect(gains(257, lowPass));
        String stated = effect(gains(257, lowPass).states("sample_rate", "48000"));

        for (String passes : new String[] {usual + ",rate=48k", stated, effect(gains(481, lowPass))}) {
            assertThat(gainDb(in, engine(48_000, 1, passes).render(in)[0])).isCloseTo(0, within(0.1));
        }
        for (String cuts : new String[] {usual, stated + ",rate=16k"}) {
            assertThat(gainDb(in, engine(48_000, 1, cuts).render(in)[0])).isCloseTo(-20, within(0.1));
        }
    }

    /** A sine's bin is its amplitude times half the window's sum, as in the transforms that models are trained on. */
    @ParameterizedTest
    @ValueSource(doubles = {1, 44.1 / 16, 3})
    void aToneHasTheHeightThatItHasInTraining(double ratio) {
        Framing framing = new Framing(257, ratio, 2, Window.SINE);
        float[] spectrum = new float[2 * 257];

        framing.analyze(floats(framing.size, n -> Math.cos(2 * Math.PI * 100 * n / framing.size + 1)), spectrum);

        assertThat((double) spectrum[200]).isCloseTo(512 / Math.PI * Math.cos(1), within(0.01));
        assertThat((double) spectrum[201]).isCloseTo(512 / Math.PI * Math.sin(1), within(0.01));
    }

    @Test
    void eachChannelHasItsOwnStatesAtAnyBlockSizeAndResetClearsThem() throws IOException {
        Engine engine = engine(16_000, 2, effect(threeFramesLate()));
        float[][] in = {noise(8000, 1), noise(8000, 2)};
        float[][] whole = new float[2][8000];
        float[][] pieces = new float[2][8000];

        engine.process(in, whole, 0, 8000);
        engine.reset();
        for (int at = 0; at < 8000; at += 25) {
            engine.process(in, pieces, at, 25);
        }

        int late = engine.latencySamples() + 3 * 256;
        assertThat(db(8000, n -> n < late ? 0 : whole[1][n] - in[1][n - late])).isLessThan(-80);
        assertThat(pieces).isDeepEqualTo(whole);
    }

    @Test
    void aModelThatGivesNanIsCounted() throws IOException {
        Engine engine = engine(16_000, 1, effect(gains(257, k -> Double.NaN)));

        engine.process(noise(4000, 1));

        assertThat(engine.faults().badBlocks()).isPositive();
    }

    @Test
    void aFrameAllocatesUnderAKilobyte() throws IOException {
        Model model = Model.load(threeFramesLate().write(folder.resolve("late.onnx")));
        Engine engine = new Engine(
                Banks.preset("live"),
                StreamSettings.of(48_000, 1).withKernel(Kernel.SCALAR),
                new ModelStage(model, new Framing(257, 3, 2, Window.SINE), 1));
        float[][] audio = {noise(100 * 768, 1)};
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        engine.process(audio);

        long before = threads.getCurrentThreadAllocatedBytes();
        engine.process(audio);

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100 * 1000);
    }

    @Test
    void hooksShareAModelUntilItsFileChangesAndTheLastFreesIt() throws Exception {
        Path file = gains(257, k -> 1).write(folder.resolve("shared.onnx"));
        Model first = Model.load(file);
        assertThat(Model.load(file)).isSameAs(first);
        gains(129, k -> 1).write(file);
        assertThat(Model.load(file).bins).isEqualTo(129);

        OrtSession session = Model.load(file).session;
        engine(16_000, 2, "onnx:model=" + file).process(new float[2][1000]);

        Await.until("the session to close", () -> {
            System.gc();
            return catchThrowable(session::getInputNames) instanceof IllegalStateException;
        });
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void theUnpackedLibraryIsDeletedOnceItIsLoaded() throws IOException {
        engine(16_000, 1, effect(gains(257, k -> 1)));

        assertThat(Files.readAllLines(Path.of("/proc/self/maps")))
                .filteredOn(line -> line.contains("libonnxruntime"))
                .isNotEmpty()
                .allMatch(line -> line.endsWith("(deleted)"));
    }

    @Test
    void anotherShapeIsRefusedWithTheExpectedOne() throws IOException {
        int[][] shapes = {{1, 512}, {1, 257, 4, 2}, {1, 2, 1, 257}, {1, -1, 1, 2}, {1, 257, 1, 3}};
        for (int[] shape : shapes) {
            refused(new Graph().input("in", shape).node("out", "Neg", "in").output("out", shape));
        }
        refused(gains(257, k -> 1).input("forgotten", 4));
        refused(gains(257, k -> 1).input("state", 4).node("next", "Neg", "in").output("next", -1, -1, -1, -1));
        refused(new Graph().input("in", FRAME).node("out", "ReduceSum", "in").output("out", 1, 1, 1, 1));
    }

    private void refused(Graph graph) throws IOException {
        String effect = effect(graph);
        assertThatThrownBy(() -> engine(16_000, 1, effect))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(" takes (", "(1, 257, 1, 2)", "expected")
                .hasMessageNotContaining("\n");
    }

    @Test
    void whatIsNoModelIsNamed() throws IOException {
        Path text = Files.writeString(folder.resolve("text.onnx"), "version 1");
        String fit = effect(gains(257, k -> 1));

        assertThatThrownBy(() -> engine(16_000, 1, "onnx")).hasMessageContaining("needs a model");
        assertThatThrownBy(() -> engine(16_000, 1, "onnx:model=" + folder)).hasMessageContaining("no such file");
        assertThatThrownBy(() -> engine(16_000, 1, "onnx:model=" + text))
                .hasMessageContaining("text.onnx as an ONNX model");
        assertThatThrownBy(
                        () -> new Engine(Banks.preset("cosine-32"), StreamSettings.of(16_000, 1), EffectChain.of(fit)))
                .hasMessageContaining("oversampled bank");
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 3})
    void gtcrnGainsTenDecibelsOnHardNoise(int factor) throws IOException {
        Engine engine = engine(16_000 * factor, 1, "onnx:model=" + Needs.shared("data/models/gtcrn.onnx"));
        double gain = 0;

        for (String clip : new String[] {"dns-44", "dns-170"}) {
            float[] clean = raised(clip + ".clean", factor);
            float[] noisy = raised(clip + ".noisy", factor);
            gain += (siSdr(clean, engine.render(noisy)[0]) - siSdr(clean, noisy)) / 2;
        }

        assertThat(gain).isGreaterThan(10);
    }

    /** Reads a clip, and raises its rate with a windowed sinc. */
    private static float[] raised(String name, int factor) throws IOException {
        try (AudioReader reader = AudioReader.open(Needs.shared("data/voice/noisy/" + name + ".wav"))) {
            float[] x = reader.readAll()[0];
            float[] taps = floats(32 * factor, i -> {
                double t = Math.PI * ((double) i / factor - 16) + 1e-9;
                return Math.sin(t) / t * Math.pow(Math.cos(t / 32), 2);
            });
            float[] y = new float[x.length * factor + taps.length];
            for (int n = 0; n < x.length; n++) {
                for (int i = 0; i < taps.length; i++) {
                    y[n * factor + i] += x[n] * taps[i];
                }
            }
            return Arrays.copyOf(y, x.length * factor);
        }
    }

    private static double siSdr(float[] clean, float[] heard) {
        double cross = 0;
        double wanted = 0;
        double all = 0;
        for (int n = 0; n < clean.length; n++) {
            cross += clean[n] * heard[n];
            wanted += clean[n] * clean[n];
            all += heard[n] * heard[n];
        }
        return 10 * Math.log10(cross * cross / (wanted * all - cross * cross));
    }
}
