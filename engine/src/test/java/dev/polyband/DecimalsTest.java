package dev.polyband;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalsTest {
    @ParameterizedTest
    @ValueSource(strings = {"0.5", ".5", "+.50", "5.E-1", "50e-02", " 0.5\t"})
    void aHalfHasManySpellings(String text) {
        assertThat(Decimals.parse(text)).hasValue(0.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ".", "-", "1e", "1.2.3", "0,5", "NaN", "Infinity", "0x1p3", "5d", "5f", "1e999"})
    void anythingElseIsNoNumber(String text) {
        assertThat(Decimals.parse(text)).isEmpty();
    }
}
