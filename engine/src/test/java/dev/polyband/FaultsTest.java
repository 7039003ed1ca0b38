package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.io.Banks;
import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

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
}
