package dev.polyband.reports.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NumbersTest {
    @ParameterizedTest
    @CsvSource({"48000, 48000", "0.586, 0.586", "1e-5, 1e-5", "-2.5e10, -2.5e10", "100.05, 100.05"})
    void textIsShortAndParsesBack(double value, String text) {
        assertThat(Numbers.text(value)).isEqualTo(text);
    }

    @Test
    void zeroHasNoLevel() {
        assertThat(Numbers.amplitude(0)).isEqualTo("0");
    }

    @Test
    void aGermanLocaleStillGetsAPoint() {
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.GERMANY);
        try {
            assertThat(Numbers.amplitude(1e-5)).isEqualTo("1.00e-05 (-100.0 dB)");
        } finally {
            Locale.setDefault(before);
        }
    }
}
