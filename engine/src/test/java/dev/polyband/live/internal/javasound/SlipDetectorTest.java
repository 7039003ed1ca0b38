package dev.polyband.live.internal.javasound;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SlipDetectorTest {
    private final SlipDetector detector = new SlipDetector(512);
    private final SplittableRandom random = new SplittableRandom(1);

    private List<Integer> slips(int windows, IntToDoubleFunction offset) {
        return IntStream.range(0, windows)
                .filter(window -> detector.slipped(offset.applyAsDouble(window)))
                .boxed()
                .toList();
    }

    @Test
    void eachGapOfAMillisecondIsFoundOnce() {
        assertThat(slips(300, window -> -48 * Math.floorDiv(window, 100) - random.nextDouble(8)))
                .containsExactly(101, 201);
    }

    @Test
    void aLateReadingIsNoGap() {
        assertThat(slips(300, window -> window % 10 == 5 ? -400 : 0)).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"0, 8", "-20, 8", "20, 8", "0, 60"})
    void anHourOfDriftOrJitterIsNoGap(double drift, double jitter) {
        assertThat(slips(18_000, window -> drift * window - random.nextDouble(jitter)))
                .isEmpty();
    }

    @Test
    void aKnownDropoutIsNotCountedAgain() {
        slips(20, window -> 0);
        detector.explain();
        assertThat(slips(20, window -> window == 0 ? 0 : -500)).isEmpty();
    }
}
