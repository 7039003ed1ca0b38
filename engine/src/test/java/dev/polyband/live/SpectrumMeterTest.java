package dev.polyband.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SpectrumMeterTest {
    @ParameterizedTest
    @CsvSource({"48000, 61, 240", "48000, 1000, 74", "44100, 15007, 240", "8000, 440, 30", "192000, 97, 240"})
    void aToneHasItsLevelInItsCellAndIsGoneAnOctaveAway(int rate, double hz, int count) {
        SpectrumMeter meter = new SpectrumMeter();
        meter.prepare(rate, 2);
        float[][] block = new float[2][100];
        for (int start = 0; start < rate; start += 100) {
            for (int n = 0; n < 100; n++) {
                block[1][n] = (float) (0.1 * Math.sin(2 * Math.PI * hz * (start + n) / rate));
            }
            meter.input(block, 100);
            meter.output(new float[1][100], 100);
        }
        double[] cells = new double[count];
        meter.inputDb(cells);
        double cellsAnOctave = count / (Math.log(1000) / Math.log(2));
        int cell = (int) (Math.log(hz / 20) / Math.log(1000) * count);
        // A cell takes in at least three bins, which hold all but 0.1 dB of a tone under a Hann window.
        assertThat(cells[cell]).isCloseTo(-20, within(0.15));
        assertThat(cells[(int) (cell - cellsAnOctave)]).isLessThan(-55);
        meter.outputDb(cells);
        assertThat(Arrays.stream(cells).max().orElseThrow()).isEqualTo(-200);
    }
}
