package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TapersTest {
    /** Bessel's function is also the mean of {@code exp(x·cos θ)} around a circle. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1, 10, 62.8})
    void kaisersWindowAgreesWithTheIntegral(double beta) {
        double mean = IntStream.range(0, 256)
                .mapToDouble(i -> Math.exp(0.8 * beta * Math.cos(2 * Math.PI * i / 256)))
                .average()
                .orElseThrow();
        assertThat(Tapers.kaiser(beta, -0.6)).isCloseTo(mean, withinPercentage(1e-10));
    }

    @Test
    void hannsWindowIsASquaredSine() {
        for (int n = 0; n <= 12; n++) {
            assertThat(Tapers.hann(n / 12.0)).isCloseTo(Math.pow(Math.sin(Math.PI * n / 12), 2), within(1e-15));
        }
    }
}
