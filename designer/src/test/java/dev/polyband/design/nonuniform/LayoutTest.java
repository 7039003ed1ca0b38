package dev.polyband.design.nonuniform;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.design.internal.nonuniform.EarLayout;
import dev.polyband.design.internal.nonuniform.Ruler;
import dev.polyband.internal.math.Partition;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LayoutTest {
    @ParameterizedTest
    @CsvSource({"BARK, 25", "ERB, 40", "ERB, 64", "MEL, 80", "THIRD_OCTAVE, 28", "OCTAVE, 11"})
    void everyBandIsWithinAFactorOfTwoOfItsStep(Ruler ruler, int bands) {
        for (double rate : new double[] {16_000, 44_100, 96_000}) {
            Partition partition = EarLayout.of(ruler, bands, rate, EarLayout.Bands.HALVED);
            DoubleUnaryOperator scale =
                    switch (ruler) {
                        case BARK -> hz -> 26.81 * hz / (1960 + hz);
                        case ERB -> hz -> Math.log(1 + 0.00437 * hz);
                        case MEL -> hz -> Math.log(1 + hz / 700);
                        case OCTAVE -> hz -> Math.log(hz) / Math.log(2);
                        case THIRD_OCTAVE -> hz -> 3 * Math.log(hz) / Math.log(2);
                    };
            boolean fromZero = Double.isFinite(scale.applyAsDouble(0));
            double step = fromZero ? scale.applyAsDouble(rate / 2) / bands : 1;
            // The highest third ends at half the sample rate, wherever the standard's does.
            for (int k = fromZero ? 0 : 1; k < (ruler == Ruler.THIRD_OCTAVE ? bands - 1 : bands); k++) {
                double width = scale.applyAsDouble(partition.edge(k + 1) * rate / 2)
                        - scale.applyAsDouble(partition.edge(k) * rate / 2);
                assertThat(width / step)
                        .as("band %d of %s at %s Hz", k, partition, rate)
                        .isBetween(0.5, 2.0);
            }
        }
    }

    @ParameterizedTest
    @CsvSource({"16000, 8000", "44100, 20000", "48000, 20000", "96000, 40000"})
    void eachThirdOctaveHoldsOneCentreOfTheStandard(double rate, double highestHz) {
        int bands = NonuniformDesign.Layout.THIRD_OCTAVE.usualBandCount(rate);
        Partition partition = EarLayout.of(Ruler.THIRD_OCTAVE, bands, rate, EarLayout.Bands.HALVED);
        double centreHz = Math.pow(10, Math.round(10 * Math.log10(highestHz)) / 10.0);
        for (int k = bands - 1; k > 0; k--, centreHz /= Math.pow(10, 0.1)) {
            // The nominal centres are rounded by up to 1%, and at 16 kHz, that of 4 kHz lies on an edge.
            assertThat(centreHz)
                    .as("band %d of %s", k, partition)
                    .isBetween(0.99 * partition.edge(k) * rate / 2, 1.01 * partition.edge(k + 1) * rate / 2);
        }
    }
}
