package dev.polyband.coding;

import static org.assertj.core.api.Assertions.assertThat;

import dev.polyband.Band;
import dev.polyband.internal.kernel.Floats;
import dev.polyband.io.Banks;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The facts of the textbooks, on bands of 47 Hz. */
class MaskingModelTest {
    private static final int LENGTH = 24_000;
    private static final int HOP = 480;
    private final List<Band> bands = Banks.preset("default").bands(Sounds.RATE);

    private double[][] thresholds(float[] audio) {
        return MaskingModel.standard().thresholds(bands, audio, HOP);
    }

    private double db(double[] frame, double hz) {
        return 10 * Math.log10(frame[(int) (hz / 24_000 * bands.size())]);
    }

    private static float[] tone() {
        return Floats.of(LENGTH, n -> 0.1 * Math.sin(2 * Math.PI * 2000 * n / Sounds.RATE));
    }

    @Test
    void theThresholdInQuietIsLowestFromThreeToFourKilohertz() {
        double[] quiet = thresholds(new float[LENGTH])[25];
        int lowest = IntStream.range(0, quiet.length)
                .boxed()
                .min(Comparator.comparingDouble(k -> quiet[k]))
                .orElseThrow();
        assertThat(bands.get(lowest).centerHz()).isBetween(3000.0, 4000.0);
        assertThat(Math.min(db(quiet, 100), db(quiet, 16_000))).isGreaterThan(db(quiet, 3500) + 20);
    }

    /** 1270 and 3150 Hz are each three Bark from the tone. */
    @Test
    void maskingSpreadsFurtherUpThanDown() {
        double[] masked = thresholds(tone())[25];
        assertThat(db(masked, 3150)).isBetween(db(masked, 1270) + 15, db(masked, 2000) - 10);
    }

    @Test
    void noiseMasksMoreThanAToneOfItsPower() {
        double[] phases = new Random(1).doubles(150, 0, 2 * Math.PI).toArray();
        float[] noise = Floats.of(
                LENGTH,
                n -> IntStream.range(0, 150)
                        .mapToDouble(i -> 0.1
                                / Math.sqrt(150)
                                * Math.sin(2 * Math.PI * (1850 + 2 * i) * n / Sounds.RATE + phases[i]))
                        .sum());
        double byNoise = Arrays.stream(thresholds(noise), 10, 40)
                .mapToDouble(frame -> db(frame, 2000))
                .average()
                .orElseThrow();
        assertThat(byNoise).isGreaterThan(db(thresholds(tone())[25], 2000) + 6);
    }

    @Test
    void maskingOutlastsTheSound() {
        double[][] frames = thresholds(Arrays.copyOf(tone(), 2 * LENGTH));
        assertThat(db(frames[54], 2000)).isBetween(db(frames[99], 2000) + 15, db(frames[40], 2000) - 3);
    }
}
