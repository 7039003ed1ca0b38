package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.polyband.io.Banks;
import dev.polyband.plugin.EffectChain;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class FaultsTest {
    private static final Bank BANK = Banks.preset("live");

    private static float[] run(Engine engine, float[] input) {
        float[][] audio = {input.clone()};
        for (int n = 0; n < input.length; n += 100) {
            engine.process(audio, audio, n, 100);
        }
        return audio[0];
    }

    @ParameterizedTest
    @EnumSource(names = {"VECTOR", "SCALAR"})
    void badInputIsHeardAsSilenceAndCounted(Kernel kernel) {
        float[] input = Signals.noise(1, 3000, 1)[0];
        float[] clean = input.clone();
        float[] bad = {Float.NaN, Float.POSITIVE_INFINITY, Float.NEGATIVE_INFINITY, Float.MAX_VALUE};
        for (int i = 0; i < bad.length; i++) {
            input[499 + 333 * i] = bad[i];
            clean[499 + 333 * i] = 0;
        }
        Engine engine = new Engine(BANK, Signals.settings(1, kernel));

        assertThat(run(engine, input)).isEqualTo(run(new Engine(BANK, engine.settings()), clean));
        assertThat(engine.faults()).isEqualTo(new Faults(4, 0, 0, null));
    }

    @ParameterizedTest
    @EnumSource(names = {"VECTOR", "SCALAR"})
    void aHooksNanAndExceptionAreContainedAndTheSoundRecovers(Kernel kernel) {
        Error thrown = new StackOverflowError();
        SubbandProcessor faulty = block -> {
            if (block.audioPosition() == 500) {
                block.samples(0, 63).set(0, 0, Float.NaN);
            }
            if (block.audioPosition() == 1000) {
                throw thrown;
            }
        };
        SubbandProcessor later =
                block -> assertThat(block.samples(0, 63).imag(0)).isFinite();
        Engine engine = new Engine(BANK, Signals.settings(1, kernel), faulty, later);
        float[] input = Signals.noise(1, 3000, 2)[0];

        float[] output = run(engine, input);

        float[] expected = run(new Engine(BANK, engine.settings()), input);
        assertThat(Signals.worstDifference(expected, output)).isLessThan(0.1);
        assertThat(Arrays.copyOfRange(output, 800, 3000)).isEqualTo(Arrays.copyOfRange(expected, 800, 3000));
        assertThat(engine.faults()).isEqualTo(new Faults(0, 1, 1, thrown));
    }

    @Test
    void runningOutOfMemoryInAHookEndsTheRun() {
        Error thrown = new OutOfMemoryError();
        SubbandProcessor starved = block -> {
            throw thrown;
        };
        for (SubbandProcessor host : List.of(starved, EffectChain.of().add("starved", starved))) {
            Engine engine = new Engine(BANK, Signals.settings(1, Kernel.SCALAR), host);
            assertThatThrownBy(() -> engine.process(new float[100])).isSameAs(thrown);
        }
    }

    @Test
    void renderLeavesItsOwnFaultsToBeRead() {
        Engine engine = new Engine(BANK, Signals.settings(1, Kernel.SCALAR));
        float[] audio = new float[500];
        audio[7] = Float.NaN;
        for (int i = 0; i < 2; i++) {
            engine.render(audio);
            assertThat(engine.faults()).isEqualTo(new Faults(1, 0, 0, null));
        }
        engine.reset();
        assertThat(engine.faults().total()).isZero();
    }

    @Test
    void soDoesARenderThatFails() {
        Engine engine = new Engine(BANK, Signals.settings(1, Kernel.SCALAR), block -> {
            throw new ArithmeticException("my fault");
        });
        assertThatThrownBy(() -> engine.render(new float[500])).hasMessageContaining("my fault");
        assertThat(engine.faults().firstException()).hasMessage("my fault");
    }

    static List<Bank> families() {
        return List.of(Signals.allpassOctaves(), BANK, Banks.preset("mdft-64"), Signals.randomPartition(6, 3, 2));
    }

    @ParameterizedTest
    @MethodSource("families")
    void aLoneAnalyzerTakesBadInputAsSilence(Bank bank) {
        StreamSettings settings = Signals.settings(1, Kernel.AUTO);
        float[][] input = Signals.noise(1, 1000, 3);
        input[0][110] = 0;
        BandSamples expected = bank.analyzer(settings).analyze(input, 10, 990).samples(0, 1);
        input[0][110] = Float.NaN;
        Analyzer analyzer = bank.analyzer(settings);
        BandSamples band = analyzer.analyze(input, 10, 990).samples(0, 1);

        for (int i = 0; i < expected.length(); i++) {
            assertThat(band.real(i)).isEqualTo(expected.real(i));
        }
        assertThat(input[0][110]).isNaN();
        assertThat(analyzer.faults()).isEqualTo(new Faults(1, 0, 0, null));
    }

    @ParameterizedTest
    @MethodSource("families")
    void aLoneSynthesizerTakesBadValuesAsSilence(Bank bank) {
        StreamSettings settings = Signals.settings(1, Kernel.AUTO);
        float[] values = {0, Float.NaN, Float.NEGATIVE_INFINITY};
        float[][][] outputs = new float[values.length][1][1000];
        for (int i = 0; i < values.length; i++) {
            Subbands block = bank.analyzer(settings).analyze(Signals.noise(1, 1000, 4), 0, 1000);
            block.samples(0, 0).set(2, values[i]);
            Synthesizer synthesizer = bank.synthesizer(settings);
            synthesizer.synthesize(block, outputs[i], 0);

            assertThat(outputs[i][0]).isEqualTo(outputs[0][0]);
            assertThat(synthesizer.faults().badBlocks()).isEqualTo(Math.min(i, 1));
        }
    }
}
