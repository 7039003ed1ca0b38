package dev.polyband.coding.internal.peaq;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.polyband.coding.internal.Ear;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;

class EarFiltersTest {
    @Test
    void theResonatorsGiveWhatTheStandardsFiltersDo() {
        double[] x = new Random(2).doubles(32 * 151, -1, 1).toArray();
        EarFilters filters = new EarFilters();
        for (int start = 0; start < x.length; start += 32) {
            filters.step(Arrays.copyOfRange(x, start, start + 32));
        }
        for (int k = 0; k < EarFilters.COUNT; k++) {
            int taps = EarFilters.TAPS[k];
            double real = 0;
            double imag = 0;
            for (int n = 0; n < taps; n++) {
                double weighted = 4.0
                        / taps
                        * Math.pow(Math.sin(Math.PI * n / taps), 2)
                        * x[32 * 150 - 1 - (1456 - taps) / 2 - n];
                double phase = 2 * Math.PI * EarFilters.CENTRES_HZ[k] * (n - taps / 2.0) / 48_000;
                real += weighted * Math.cos(phase);
                imag += weighted * Math.sin(phase);
            }
            double gain = Math.sqrt(Ear.power(Ear.gainDb(EarFilters.CENTRES_HZ[k])));
            assertThat(filters.real[k]).isCloseTo(gain * real, within(1e-9));
            assertThat(filters.imag[k]).isCloseTo(gain * imag, within(1e-9));
        }
    }
}
