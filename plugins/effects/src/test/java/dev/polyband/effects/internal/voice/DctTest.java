package dev.polyband.effects.internal.voice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DctTest {
    @ParameterizedTest
    @ValueSource(ints = {4, 16, 256})
    void itFollowsItsDefinitionAndComesBack(int size) {
        Random random = new Random(size);
        float[] input = new float[size];
        for (int n = 0; n < size; n++) {
            input[n] = (float) random.nextGaussian();
        }
        float[] expected = new float[size];
        for (int q = 0; q < size; q++) {
            for (int n = 0; n < size; n++) {
                expected[q] += (float) (input[n] * Math.cos(Math.PI * q * (n + 0.5) / size) / size);
            }
        }
        Dct dct = new Dct(size);
        float[] values = input.clone();

        dct.forward(values);
        assertThat(values).containsExactly(expected, within(1e-6f));
        dct.inverse(values);
        assertThat(values).containsExactly(input, within(1e-5f));
    }
}
